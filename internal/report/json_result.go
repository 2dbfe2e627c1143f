package report

import (
	"math"
	"strconv"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// AppendResult appends a result's JSON, without a newline.
func AppendResult(dst []byte, r *model.Result) []byte {
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), r.ID)
	dst = append(append(dst, `,"status":"`...), r.Status.String()...)
	dst = append(append(dst, `","objective":"`...), r.Objective.String()...)
	dst = append(append(dst, `","method":"`...), r.Method.String()...)
	dst = appendInt(append(dst, `","rows":`...), r.Rows)
	dst = appendInt(append(dst, `,"columns":`...), r.Columns)
	dst = appendOptional(append(dst, `,"value":`...), r.Value)
	dst = appendTotal(dst, r.Total)
	if r.Moves.Valid {
		dst = appendInt(append(dst, `,"moves":`...), r.Moves.Number)
	}
	if r.Bound.Valid {
		dst = phrase.AppendNumber(append(dst, `,"bound":`...), r.Bound.Number)
	}
	if r.Durations {
		dst = append(dst, `,"durations":true`...)
	}
	dst = appendUnassigned(appendPairs(dst, &r.Names, r.Pairs), r)
	dst = appendCertificate(append(dst, `,"certificate":`...), &r.Certificate)
	dst = appendCovering(append(dst, `,"covering":`...), r.Covering)
	dst = appendQuestions(dst, r)
	if r.Message != "" {
		dst = phrase.AppendJSONString(append(dst, `,"message":`...), r.Message)
	}
	if r.Error != "" {
		dst = phrase.AppendJSONString(append(dst, `,"error":`...), r.Error)
	}
	dst = appendTags(dst, r.Tags)
	dst = phrase.AppendNumber(append(dst, `,"solve_ms":`...), r.SolveMS)
	dst = appendList(append(dst, `,"warnings":`...), r.Warnings, phrase.AppendJSONString)
	return append(dst, '}')
}

// appendTotal writes null for a total past float64.
func appendTotal(dst []byte, total float64) []byte {
	return appendOptional(append(dst, `,"total":`...), problem.Optional[float64]{Number: total, Valid: !math.IsInf(total, 0)})
}

func appendPairs(dst []byte, names *problem.Names, pairs []problem.Pair) []byte {
	dst = append(dst, `,"pairs":[`...)
	for _, pair := range pairs {
		dst = appendInt(append(dst, `{"row":`...), pair.Row)
		dst = appendInt(append(dst, `,"column":`...), pair.Column)
		dst = phrase.AppendNumber(append(dst, `,"cost":`...), pair.Cost)
		dst = appendName(dst, `,"row_name":`, names.RowNames, pair.Row)
		dst = appendName(dst, `,"column_name":`, names.ColumnNames, pair.Column)
		dst = append(dst, "},"...)
	}
	return closeWith(dst, ']')
}

func appendUnassigned(dst []byte, r *model.Result) []byte {
	for k, row := range r.Unassigned(problem.RowSide) {
		if k == 0 {
			dst = append(dst, `,"unassigned_rows":[`...)
		}
		dst = appendInt(append(dst, `{"row":`...), row)
		dst = append(appendName(dst, `,"row_name":`, r.RowNames, row), "},"...)
	}
	if dst[len(dst)-1] == ',' {
		dst = closeWith(dst, ']')
	}
	return dst
}

func appendQuestions(dst []byte, r *model.Result) []byte {
	if r.WhatIf != nil {
		dst = appendList(append(dst, `,"what_if":`...), r.WhatIf, func(dst []byte, flip problem.WhatIf) []byte {
			dst = appendInt(append(appendInt(append(dst, '['), flip.Row), ','), flip.Column)
			return append(appendOptional(append(dst, ','), flip.Value), ']')
		})
	}
	if r.Alternatives != nil {
		dst = appendList(append(dst, `,"alternatives":`...), r.Alternatives, func(dst []byte, other problem.Alternative) []byte {
			dst = appendTotal(appendOptional(append(dst, `{"value":`...), other.Value), other.Total)
			return append(appendPairs(dst, &r.Names, other.Pairs), '}')
		})
	}
	return dst
}

func appendName(dst []byte, key string, names []string, line int32) []byte {
	if names == nil || names[line] == "" {
		return dst
	}
	return phrase.AppendJSONString(append(dst, key...), names[line])
}

func appendCovering(dst []byte, c *problem.Covering) []byte {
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
		default:
			dst = phrase.AppendJSONRune(dst, c)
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

func appendOptional[N float64 | int64](dst []byte, x problem.Optional[N]) []byte {
	if !x.Valid {
		return append(dst, "null"...)
	}
	return phrase.AppendNumber(dst, float64(x.Number))
}
