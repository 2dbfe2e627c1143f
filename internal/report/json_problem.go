package report

import (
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
	if j.Partial {
		dst = append(dst, `,"partial":true`...)
	}
	if j.ColumnMax != nil {
		dst = appendList(append(dst, `,"column_capacity":`...), j.ColumnMax, appendInt)
	}
	if j.UnassignedCost != nil {
		dst = phrase.AppendNumber(append(dst, `,"unassigned_cost":`...), *j.UnassignedCost)
	}
	if j.Durations {
		dst = append(dst, `,"durations":true`...)
	}
	if j.RowNames != nil {
		dst = appendList(append(dst, `,"row_names":`...), j.RowNames, phrase.AppendJSONString)
	}
	if j.ColumnNames != nil {
		dst = appendList(append(dst, `,"column_names":`...), j.ColumnNames, phrase.AppendJSONString)
	}
	return append(appendMatrix(appendTags(dst, j.Tags), &j.Matrix), '}')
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
