package report

import (
	"bufio"
	"encoding/json"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// JSON Lines has a line for each item. Its compact form differs only in results.
var (
	jsonlFormat   = jsonLines("jsonl", "ndjson", AppendResult)
	compactFormat = jsonLines("compact", "", AppendCompactResult)
)

func jsonLines(name, otherEnding string, appendResult func([]byte, *model.Result) []byte) *Format {
	return &Format{
		Name: name, OtherEnding: otherEnding, MediaType: "application/x-ndjson", Extension: ".jsonl", View: AsJSON,
		rows: jsonRows,
		results: func(out *bufio.Writer) ResultWriter {
			return writer[*model.Result]{write: func(r *model.Result) error {
				return writeLine(out, appendResult(out.AvailableBuffer(), r))
			}}
		},
	}
}

func writeLine(out *bufio.Writer, line []byte) error {
	_, err := out.Write(append(line, '\n'))
	return err
}

func jsonRows(out *bufio.Writer, columns []string) (RowWriter, error) {
	return writer[[]Cell]{write: func(row []Cell) error {
		line := append(out.AvailableBuffer(), '{')
		for k, cell := range row {
			line = append(phrase.AppendJSONString(line, columns[k]), ':')
			switch {
			case cell.Kind == CellNull:
				line = append(line, "null"...)
			case cell.Kind != CellText && json.Valid([]byte(cell.Text)): // not so a number such as NaN
				line = appendCompact(line, []byte(cell.Text))
			default:
				line = phrase.AppendJSONString(line, cell.Text)
			}
			line = append(line, ',')
		}
		return writeLine(out, closeWith(line, '}'))
	}}, nil
}

// AppendCompactResult appends a result's JSON without its proof, names and statistics. "assignment" has
// each row's column or null, or each row's list of columns if the problem lets any row take several.
func AppendCompactResult(dst []byte, r *model.Result) []byte {
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), r.ID)
	dst = phrase.AppendJSONString(append(dst, `,"status":`...), r.Status.String())
	dst = appendOptional(append(dst, `,"value":`...), r.Value)
	dst = appendAssignment(append(dst, `,"assignment":`...), r)
	if r.Message != "" {
		dst = phrase.AppendJSONString(append(dst, `,"message":`...), r.Message)
	}
	if r.Error != "" {
		dst = phrase.AppendJSONString(append(dst, `,"error":`...), r.Error)
	}
	if len(r.Warnings) > 0 {
		dst = appendList(append(dst, `,"warnings":`...), r.Warnings, phrase.AppendJSONString)
	}
	return append(appendTags(dst, r.Tags), '}')
}

func appendAssignment(dst []byte, r *model.Result) []byte {
	if !r.Status.Assigned() {
		return append(dst, "null"...)
	}
	appendColumn := func(dst []byte, pair problem.Pair) []byte { return appendInt(dst, pair.Column) }
	lists, rest := rowsTakeSeveral(r), r.Pairs
	dst = append(dst, '[')
	for row := range int32(r.Rows) {
		taken := 0
		for taken < len(rest) && rest[taken].Row == row {
			taken++
		}
		switch {
		case lists:
			dst = appendList(dst, rest[:taken], appendColumn)
		case taken == 0:
			dst = append(dst, "null"...)
		default:
			dst = appendColumn(dst, rest[0])
		}
		dst, rest = append(dst, ','), rest[taken:]
	}
	return closeWith(dst, ']')
}

func rowsTakeSeveral(r *model.Result) bool {
	for row := range r.Rows {
		if r.Bounds[problem.RowSide].Max(row) > 1 {
			return true
		}
	}
	return false
}
