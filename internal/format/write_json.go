package format

import (
	"math"
	"strconv"
	"unicode/utf8"

	"assignq/internal/format/decimal"
	"assignq/internal/model"
	"assignq/internal/solver"
)

// AppendResult appends a result's JSON, without a newline.
func AppendResult(dst []byte, r *model.Result) []byte {
	dst = appendString(append(dst, `{"id":`...), r.ID)
	dst = append(append(dst, `,"status":"`...), r.Status.String()...)
	dst = append(append(dst, `","objective":"`...), r.Objective.String()...)
	dst = append(append(dst, `","method":"`...), r.Method.String()...)
	dst = appendInt(append(dst, `","rows":`...), r.Rows)
	dst = appendInt(append(dst, `,"columns":`...), r.Columns)
	dst = appendOptional(append(dst, `,"value":`...), r.Value)
	dst = appendNumber(append(dst, `,"total":`...), r.Total)
	if r.Bound.Valid {
		dst = appendNumber(append(dst, `,"bound":`...), r.Bound.Number)
	}
	if r.Durations {
		dst = append(dst, `,"durations":true`...)
	}
	dst = appendPairs(dst, r)
	dst = appendCertificate(append(dst, `,"certificate":`...), &r.Certificate)
	dst = appendCovering(append(dst, `,"covering":`...), r.Covering)
	if r.Message != "" {
		dst = appendString(append(dst, `,"message":`...), r.Message)
	}
	if r.Error != "" {
		dst = appendString(append(dst, `,"error":`...), r.Error)
	}
	dst = appendTags(dst, r.Tags)
	dst = appendNumber(append(dst, `,"solve_ms":`...), r.SolveMS)
	dst = appendList(append(dst, `,"warnings":`...), r.Warnings, appendString)
	return append(dst, '}')
}

func appendPairs(dst []byte, r *model.Result) []byte {
	dst = append(dst, `,"pairs":[`...)
	for k, pair := range r.Pairs {
		dst = appendInt(append(dst, `{"row":`...), pair.Row)
		dst = appendInt(append(dst, `,"column":`...), pair.Column)
		dst = appendNumber(append(dst, `,"cost":`...), pair.Cost)
		dst = appendName(dst, `,"row_name":`, r.PairRowNames, k)
		dst = appendName(dst, `,"column_name":`, r.PairColumnNames, k)
		dst = append(dst, "},"...)
	}
	dst = closeWith(dst, ']')
	for k, row := range r.Unassigned() {
		if k == 0 {
			dst = append(dst, `,"unassigned_rows":[`...)
		}
		dst = appendInt(append(dst, `{"row":`...), row)
		dst = append(appendName(dst, `,"row_name":`, r.UnassignedNames, k), "},"...)
	}
	if dst[len(dst)-1] == ',' {
		dst = closeWith(dst, ']')
	}
	return dst
}

func appendName(dst []byte, key string, names []string, k int) []byte {
	if names == nil || names[k] == "" {
		return dst
	}
	return appendString(append(dst, key...), names[k])
}

func appendCertificate(dst []byte, c *solver.Certificate) []byte {
	if *c == (solver.Certificate{}) {
		return append(dst, "null"...)
	}
	dst = append(dst, '{')
	dst = appendBlocking(dst, `"blocking":{"side":"`, c.Blocking)
	dst = appendBlocking(dst, `"shortfall":{"side":"`, c.Shortfall)
	if c.Duals != nil {
		dst = appendList(append(dst, `"duals":{"rows":`...), c.Duals.Rows, appendNumber)
		dst = appendList(append(dst, `,"columns":`...), c.Duals.Columns, appendNumber)
		if c.Duals.PerPair != 0 {
			dst = appendNumber(append(dst, `,"per_pair":`...), c.Duals.PerPair)
		}
		dst = append(dst, '}')
	}
	return closeWith(dst, '}')
}

func appendBlocking(dst []byte, opening string, b *solver.Blocking) []byte {
	if b == nil {
		return dst
	}
	dst = append(append(dst, opening...), b.Side.String()...)
	return append(appendList(append(dst, `","members":`...), b.Members, appendInt), "},"...)
}

func appendCovering(dst []byte, c *solver.Covering) []byte {
	if c == nil {
		return append(dst, "null"...)
	}
	dst = appendOptional(append(dst, `{"basic_level":`...), c.BasicLevel)
	dst = appendOptional(append(dst, `,"final_level":`...), c.FinalLevel)
	dst = appendOptional(append(dst, `,"levels":`...), c.Levels)
	dst = appendInt(append(dst, `,"circles":`...), c.Circles)
	dst = appendOptional(append(dst, `,"uncovered_basic":`...), c.UncoveredBasic)
	dst = appendOptional(append(dst, `,"uncovered_final":`...), c.UncoveredFinal)
	dst = appendInt(append(dst, `,"forced_steps":`...), c.ForcedSteps)
	dst = appendInt(append(dst, `,"choice_steps":`...), c.ChoiceSteps)
	dst = appendInt(append(dst, `,"modifications":`...), c.Modifications)
	dst = appendInt(append(dst, `,"repairs":`...), c.Repairs)
	dst = append(append(dst, `,"resolved_by":"`...), c.ResolvedBy.String()...)
	return append(dst, `"}`...)
}

// AppendProblem appends a job's problem as JSON that reads back the same, without a newline.
func AppendProblem(dst []byte, j *model.Job) []byte {
	dst = appendString(append(dst, `{"id":`...), j.ID)
	dst = appendString(append(dst, `,"objective":`...), j.Objective.String())
	if j.Method != model.MethodMatrix {
		dst = appendString(append(dst, `,"method":`...), j.Method.String())
	}
	if j.TimeLimit > 0 {
		dst = appendString(append(dst, `,"time_limit":`...), j.TimeLimit.String())
	}
	if j.Partial {
		dst = append(dst, `,"partial":true`...)
	}
	if j.ColumnCapacity != nil {
		dst = appendList(append(dst, `,"column_capacity":`...), j.ColumnCapacity, appendInt)
	}
	if j.UnassignedCost != nil {
		dst = appendNumber(append(dst, `,"unassigned_cost":`...), *j.UnassignedCost)
	}
	if j.Durations {
		dst = append(dst, `,"durations":true`...)
	}
	if j.RowNames != nil {
		dst = appendList(append(dst, `,"row_names":`...), j.RowNames, appendString)
	}
	if j.ColumnNames != nil {
		dst = appendList(append(dst, `,"column_names":`...), j.ColumnNames, appendString)
	}
	return append(appendMatrix(appendTags(dst, j.Tags), &j.Matrix), '}')
}

func appendMatrix(dst []byte, m *solver.Matrix) []byte {
	if m.Sparse() || m.Rows == 0 && m.Columns > 0 {
		dst = appendInt(append(dst, `,"rows":`...), m.Rows)
		dst = appendInt(append(dst, `,"columns":`...), m.Columns)
	}
	if !m.Sparse() {
		dst = append(dst, `,"costs":[`...)
		for row := range m.Rows {
			dst = append(appendList(dst, m.Costs[row*m.Columns:][:m.Columns], appendNumber), ',')
		}
		return closeWith(dst, ']')
	}
	dst = append(dst, `,"entries":[`...)
	for row := range m.Rows {
		for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
			dst = appendInt(append(dst, '['), row)
			dst = appendInt(append(dst, ','), m.ColumnIndex[k])
			dst = append(appendNumber(append(dst, ','), m.Costs[k]), "],"...)
		}
	}
	return closeWith(dst, ']')
}

func appendTags(dst, tags []byte) []byte {
	if len(tags) == 0 {
		return dst
	}
	return appendCompact(append(dst, `,"tags":`...), tags)
}

// appendCompact copies valid JSON without its white space, and escapes what a terminal would
// act on. Tags thus look the same whether or not they have been through jsonb's spacing.
func appendCompact(dst, value []byte) []byte {
	inString, escaped := false, false
	for _, c := range string(value) {
		switch {
		case !inString && c <= ' ':
		case unprintable(c):
			dst = appendEscape(dst, c)
		default:
			dst = utf8.AppendRune(dst, c)
		}
		inString = inString != (c == '"' && !escaped)
		escaped = c == '\\' && !escaped
	}
	return dst
}

// closeWith ends a list whose every item was followed by a comma.
func closeWith(dst []byte, closer byte) []byte {
	if dst[len(dst)-1] == ',' {
		dst = dst[:len(dst)-1]
	}
	return append(dst, closer)
}

func appendList[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for _, item := range items {
		dst = append(appendItem(dst, item), ',')
	}
	return closeWith(dst, ']')
}

func appendInt[N int | int32 | int64](dst []byte, n N) []byte {
	if n >= 0 && n < 10 {
		return append(dst, '0'+byte(n))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}

func appendOptional[N float64 | int64](dst []byte, x solver.Optional[N]) []byte {
	if !x.Valid {
		return append(dst, "null"...)
	}
	return appendNumber(dst, float64(x.Number))
}

// appendNumber writes the shortest decimal that reads back as x, or null if x is not finite.
// Past 2^53 it uses an exponent, so that nobody takes the padding zeros for exact digits.
func appendNumber(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size <= decimal.ExactLimit && x == math.Trunc(x):
		return appendInt(dst, int64(x))
	case size >= 1e-6 && size < decimal.ExactLimit:
		return strconv.AppendFloat(dst, x, 'f', -1, 64)
	case size <= math.MaxFloat64:
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return append(dst, "null"...)
}

func appendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, c := range s {
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', byte(c))
		case c >= ' ' && c <= '~':
			dst = append(dst, byte(c))
		case unprintable(c):
			dst = appendEscape(dst, c)
		default:
			dst = utf8.AppendRune(dst, c)
		}
	}
	return append(dst, '"')
}

func appendEscape(dst []byte, c rune) []byte {
	const hex = "0123456789abcdef"
	return append(dst, '\\', 'u', hex[c>>12&15], hex[c>>8&15], hex[c>>4&15], hex[c&15])
}
