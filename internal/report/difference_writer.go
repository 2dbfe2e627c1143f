package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// movesShown is how many of a job's moves a table lists.
const movesShown = 200

// DifferenceWriter writes the jobs that differ as they come, and passes over the others.
type DifferenceWriter struct {
	out *bufio.Writer
	// rows is nil but for CSV and workbooks.
	rows   RowWriter
	format string

	same, changed, onlyBefore, onlyAfter int
}

// NewDifferenceWriter returns a writer for one of OutputFormats.
func NewDifferenceWriter(w io.Writer, format string) (writer *DifferenceWriter, err error) {
	writer = &DifferenceWriter{out: buffered(w), format: format}
	switch format {
	case "table", "summary", "jsonl", "compact":
	default:
		writer.rows, err = NewRowWriter(w, format, []string{"id", "status_before", "status_after", "value_before", "value_after", "row", "kind", "from", "to"})
	}
	return writer, err
}

// Write does not keep the difference.
func (w *DifferenceWriter) Write(d *Difference) error {
	switch {
	case !d.Changed():
		w.same++
		return nil
	case d.After == nil:
		w.onlyBefore++
	case d.Before == nil:
		w.onlyAfter++
	default:
		w.changed++
	}
	switch {
	case w.rows != nil:
		return w.writeRows(d)
	case w.format == "jsonl" || w.format == "compact":
		_, _ = w.out.Write(append(AppendDifference(nil, d), '\n'))
	case w.format == "table" && (d.Before != nil && d.After != nil || w.onlyBefore+w.onlyAfter <= detailedJobs):
		WriteDifference(w.out, d)
		fmt.Fprintln(w.out)
	}
	_, err := w.out.Write(nil)
	return err
}

// Close writes what is left. It does not close the underlying writer.
func (w *DifferenceWriter) Close() error {
	if w.rows != nil {
		return w.rows.Close()
	}
	if w.format == "table" || w.format == "summary" {
		fmt.Fprintf(w.out, "%s changed, %s the same", phrase.Plural(w.changed, "job"), phrase.Count(w.same))
		if w.onlyBefore+w.onlyAfter > 0 {
			fmt.Fprintf(w.out, ", %s only in the first batch, %s only in the second; jobs are matched by id", phrase.Count(w.onlyBefore), phrase.Count(w.onlyAfter))
		}
		fmt.Fprintln(w.out, ".")
	}
	return w.out.Flush()
}

func (w *DifferenceWriter) writeRows(d *Difference) error {
	null := Cell{Kind: CellNull}
	job := []Cell{{Text: d.ID()}, null, null, null, null}
	for k, r := range []*model.Result{d.Before, d.After} {
		if r != nil {
			job[1+k], job[3+k] = Cell{Text: r.Status.String()}, optionalCell(r.Value)
		}
	}
	if len(d.Moves) == 0 {
		return w.rows.Write(append(job, null, null, null, null))
	}
	for _, move := range d.Moves {
		cells := append(job, Cell{Text: move.Row}, Cell{Text: move.Kind}, Cell{Text: strings.Join(move.From, "; ")}, Cell{Text: strings.Join(move.To, "; ")}) //nolint:gocritic // each row starts anew from the job's cells
		if err := w.rows.Write(cells); err != nil {
			return err
		}
	}
	return nil
}

func optionalCell(x problem.Optional[float64]) Cell {
	if !x.Valid {
		return Cell{Kind: CellNull}
	}
	return Cell{Text: phrase.Cost(x.Number, false), Kind: CellNumber}
}

// WriteDifference tells people who moved in one job.
func WriteDifference(out io.Writer, d *Difference) {
	title := d.ID()
	if d.Before != nil && d.Before.ID != title {
		title = d.Before.ID + " → " + title
	}
	fmt.Fprintf(out, "%s: %s\n", phrase.Printable(title), d.Summary(phrase.Cost))
	if len(d.Moves) == 0 {
		return
	}
	var rows [][]string
	for _, move := range d.Moves[:min(len(d.Moves), movesShown)] {
		from, to := move.Words()
		rows = append(rows, []string{fit(move.Row, nameWidth), fit(from, nameWidth), fit(to, nameWidth)})
	}
	fmt.Fprintln(out)
	layout := columnLayout{indent: "  ", right: make([]bool, 3)}
	layout.writeAll(out, []string{"row", "from", "to"}, rows)
	if rest := len(d.Moves) - len(rows); rest > 0 {
		fmt.Fprintf(out, "  … and %s; a diff as csv, xlsx or jsonl lists all\n", phrase.Plural(rest, "more row"))
	}
}

// AppendDifference appends a difference's JSON, without a newline.
func AppendDifference(dst []byte, d *Difference) []byte {
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), d.ID())
	dst = appendStanding(append(dst, `,"before":`...), d.Before)
	dst = appendStanding(append(dst, `,"after":`...), d.After)
	return append(appendMoves(dst, d.Moves), '}')
}

// AppendRevision appends the later result's JSON, with the moves that led to it.
func AppendRevision(dst []byte, d *Difference) []byte {
	dst = AppendResult(dst, d.After)
	return append(appendMoves(dst[:len(dst)-1], d.Moves), '}')
}

func appendStanding(dst []byte, r *model.Result) []byte {
	if r == nil {
		return append(dst, "null"...)
	}
	dst = phrase.AppendJSONString(append(dst, `{"status":`...), r.Status.String())
	dst = phrase.AppendJSONString(append(dst, `,"objective":`...), r.Objective.String())
	return append(appendTotal(appendOptional(append(dst, `,"value":`...), r.Value), r.Total), '}')
}

func appendMoves(dst []byte, moves []Move) []byte {
	return appendList(append(dst, `,"moved":`...), moves, func(dst []byte, move Move) []byte {
		dst = phrase.AppendJSONString(append(dst, `{"row":`...), move.Row)
		dst = phrase.AppendJSONString(append(dst, `,"kind":`...), move.Kind)
		dst = appendList(append(dst, `,"from":`...), move.From, phrase.AppendJSONString)
		return append(appendList(append(dst, `,"to":`...), move.To, phrase.AppendJSONString), '}')
	})
}
