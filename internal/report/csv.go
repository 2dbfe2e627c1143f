package report

import (
	"bufio"
	"io"
	"strings"

	"assignq/internal/format/decimal"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// csvWriter writes a line for each pair and each row left out, or one for a job with neither.
type csvWriter struct {
	out       *bufio.Writer
	job, line []byte
}

func newCSVWriter(w io.Writer) *csvWriter {
	out := buffered(w)
	// Without the mark, Excel reads UTF-8 as a legacy code page. Flush reports any error.
	_, _ = out.WriteString("\ufeff" + "id,status,objective,value,total,row,column,cost,note\r\n")
	return &csvWriter{out: out}
}

func (w *csvWriter) Write(r *model.Result) (err error) {
	w.job = append(appendCSVText(w.job[:0], r.ID), ',')
	w.job = append(append(w.job, r.Status.String()...), ',')
	w.job = append(append(w.job, r.Objective.String()...), ',')
	if r.Value.Valid {
		w.job = appendCSVCost(w.job, r.Value.Number, r.Durations)
	}
	w.job = append(w.job, ',')
	if hasTotal(r) {
		w.job = appendCSVCost(w.job, r.Total, r.Durations)
	}

	note, lines := remarks(r), 0
	start := func(row, column string) {
		w.line = appendCSVText(append(append(w.line[:0], w.job...), ','), row)
		w.line = append(appendCSVText(append(w.line, ','), column), ',')
	}
	end := func(note string) {
		w.line = append(appendCSVText(append(w.line, ','), note), "\r\n"...)
		_, err = w.out.Write(w.line)
		lines++
	}
	for _, pair := range r.Pairs {
		start(r.RowLabel(pair.Row), r.ColumnLabel(pair.Column))
		w.line = appendCSVCost(w.line, pair.Cost, r.Durations)
		end(note)
		note = ""
	}
	for _, row := range r.Unassigned(problem.RowSide) {
		start(r.RowLabel(row), "")
		end(strings.TrimSuffix("left out; "+note, "; "))
		note = ""
	}
	if lines == 0 {
		start("", "")
		end(note)
	}
	return err
}

func (w *csvWriter) Close() error { return w.out.Flush() }

func appendCSVCost(dst []byte, x float64, durations bool) []byte {
	if durations {
		return append(dst, phrase.Cost(x, true)...)
	}
	return phrase.AppendNumber(dst, x)
}

// appendCSVText writes text so that neither a spreadsheet nor a terminal acts on it.
func appendCSVText(dst []byte, s string) []byte {
	if first := strings.TrimLeft(s, " "); first != "" && strings.IndexByte("=+-@", first[0]) >= 0 {
		if _, verdict := decimal.Parse([]byte(s)); verdict == decimal.Missing {
			s = "'" + s
		}
	}
	return appendCSVField(dst, s)
}

func appendCSVField(dst []byte, s string) []byte {
	// A semicolon is quoted too, since it parts the cells wherever Excel uses decimal commas.
	if s = phrase.Printable(s); !strings.ContainsAny(s, `,;"`) {
		return append(dst, s...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
}
