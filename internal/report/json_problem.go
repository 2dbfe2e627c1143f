package report

import (
	"slices"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// AppendProblem appends a job's problem as JSON that reads back the same, without a newline.
func AppendProblem(dst []byte, j *model.Job) []byte {
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), j.ID)
	dst = phrase.AppendJSONString(append(dst, `,"objective":`...), j.Objective.String())
	if j.Method != model.MethodMatrix {
		dst = phrase.AppendJSONString(append(dst, `,"method":`...), j.Method.String())
	}
	if j.TimeLimit > 0 {
		dst = phrase.AppendJSONString(append(dst, `,"time_limit":`...), j.TimeLimit.String())
	}
	dst = appendQuestionFields(appendRoster(dst, &j.Problem), &j.Problem)
	if j.Durations {
		dst = append(dst, `,"durations":true`...)
	}
	if j.Ranked {
		dst = append(dst, `,"ranked":true`...)
	}
	if j.RowNames != nil {
		dst = appendList(append(dst, `,"row_names":`...), j.RowNames, phrase.AppendJSONString)
	}
	if j.ColumnNames != nil {
		dst = appendList(append(dst, `,"column_names":`...), j.ColumnNames, phrase.AppendJSONString)
	}
	dst = appendTags(dst, j.Tags)
	if j.Points != nil {
		return append(appendPoints(dst, j.Points), '}')
	}
	return append(appendMatrix(dst, &j.Matrix), '}')
}

func appendRoster(dst []byte, p *problem.Problem) []byte {
	if p.Partial {
		dst = append(dst, `,"partial":true`...)
	}
	if p.UnassignedCost != nil {
		dst = phrase.AppendNumber(append(dst, `,"unassigned_cost":`...), *p.UnassignedCost)
	}
	if p.MaxCost != nil {
		dst = phrase.AppendNumber(append(dst, `,"max_cost":`...), *p.MaxCost)
	}
	for k, loads := range [...][]int32{p.RowMin, p.RowMax, p.ColumnMin, p.ColumnMax} {
		if loads != nil {
			dst = appendList(appendKey(dst, [...]string{"row_min", "row_max", "column_min", "column_max"}[k]), loads, appendLimit)
		}
	}
	for k, cells := range [...][]problem.Cell{p.Pinned, p.ForbiddenPairs, p.Previous} {
		if cells != nil {
			dst = appendList(appendKey(dst, [...]string{"pinned", "forbidden", "previous"}[k]), cells, appendCell)
		}
	}
	if p.Prefer != problem.PreferValue {
		dst = phrase.AppendJSONString(appendKey(dst, "prefer"), p.Prefer.String())
	}
	return dst
}

func appendQuestionFields(dst []byte, p *problem.Problem) []byte {
	if p.Explain {
		dst = append(dst, `,"explain":true`...)
	}
	if p.Alternatives > 0 {
		dst = appendInt(appendKey(dst, "alternatives"), p.Alternatives)
	}
	return dst
}

func appendKey(dst []byte, key string) []byte {
	return append(append(append(dst, `,"`...), key...), `":`...)
}

func appendLimit(dst []byte, load int32) []byte {
	if load == problem.NoLimit {
		return append(dst, "null"...)
	}
	return appendInt(dst, load)
}

func appendCell(dst []byte, cell problem.Cell) []byte {
	return append(appendInt(append(appendInt(append(dst, '['), cell.Row), ','), cell.Column), ']')
}

func appendPoints(dst []byte, points *problem.Points) []byte {
	dst = phrase.AppendJSONString(appendKey(dst, "metric"), points.Metric.String())
	for _, side := range problem.Sides {
		dst = append(appendKey(dst, side.Noun()+"_points"), '[')
		for point := range slices.Chunk(points.Coordinates[side], max(points.Dimensions, 1)) {
			dst = append(appendList(dst, point, phrase.AppendNumber), ',')
		}
		dst = closeWith(dst, ']')
	}
	return dst
}

func appendMatrix(dst []byte, m *problem.Matrix) []byte {
	if m.Sparse() || m.Rows == 0 && m.Columns > 0 {
		dst = appendInt(append(dst, `,"rows":`...), m.Rows)
		dst = appendInt(append(dst, `,"columns":`...), m.Columns)
	}
	if !m.Sparse() {
		dst = append(dst, `,"costs":[`...)
		for row := range m.Rows {
			dst = append(appendList(dst, m.Cells[row*m.Columns:][:m.Columns], phrase.AppendNumber), ',')
		}
		return closeWith(dst, ']')
	}
	dst = append(dst, `,"entries":[`...)
	for row := range m.Rows {
		for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
			dst = appendInt(append(dst, '['), row)
			dst = appendInt(append(dst, ','), m.ColumnIndex[k])
			dst = append(phrase.AppendNumber(append(dst, ','), m.Cells[k]), "],"...)
		}
	}
	return closeWith(dst, ']')
}
