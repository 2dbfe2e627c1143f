package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
)

// movesShown is how many of a job's moves a table lists.
const movesShown = 200

var differenceColumns = []string{"id", "status_before", "status_after", "value_before", "value_after", "row", "kind",
	"from", "to"}

// Differences returns a writer of the jobs that differ, which passes over the others.
func (f *Format) Differences(w io.Writer) (Writer[*Difference], error) {
	out := buffered(w)
	switch f.View {
	case InWords, InSummary:
		return flushing[*Difference](&differenceWords{out: out, brief: f.View == InSummary}, out), nil
	case AsJSON:
		return writer[*Difference]{ifChanged(func(d *Difference) error { return writeLine(out, AppendDifference(nil, d)) }),
			out.Flush}, nil
	}
	rows, err := f.Rows(w, differenceColumns)
	if err != nil {
		return nil, err
	}
	return writer[*Difference]{ifChanged(func(d *Difference) error { return d.writeRows(rows) }), rows.Close}, nil
}

func ifChanged(write func(*Difference) error) func(*Difference) error {
	return func(d *Difference) error {
		if !d.Changed() {
			return nil
		}
		return write(d)
	}
}

func (d *Difference) writeRows(rows RowWriter) (err error) {
	job := []Cell{{Text: d.ID()}, null, null, null, null}
	for k, r := range []*model.Result{d.Before, d.After} {
		if r != nil {
			job[1+k], job[3+k] = Cell{Text: r.Status.String()}, costCell(r.Value, false)
		}
	}
	if len(d.Moves) == 0 {
		return rows.Write(append(job, null, null, null, null))
	}
	for _, move := range d.Moves {
		from, to := Cell{Text: strings.Join(move.From, "; ")}, Cell{Text: strings.Join(move.To, "; ")}
		err = cmp.Or(err, rows.Write(append(job, Cell{Text: move.Row}, Cell{Text: move.Kind}, from, to)))
	}
	return err
}

// differenceWords tells of each job that differs, unless it is brief, and ends with a count of them all.
type differenceWords struct {
	out   *bufio.Writer
	brief bool

	same, changed, onlyBefore, onlyAfter int
}

func (w *differenceWords) Write(d *Difference) (err error) {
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
	if !w.brief && (d.Before != nil && d.After != nil || w.onlyBefore+w.onlyAfter <= detailedJobs) {
		WriteDifference(w.out, d)
		_, err = fmt.Fprintln(w.out)
	}
	return err
}

func (w *differenceWords) Close() error {
	fmt.Fprintf(w.out, "%s changed, %s the same", phrase.Plural(w.changed, "job"), phrase.Count(w.same))
	if w.onlyBefore+w.onlyAfter > 0 {
		fmt.Fprintf(w.out, ", %s only in the first batch, %s only in the second; jobs are matched by id",
			phrase.Count(w.onlyBefore), phrase.Count(w.onlyAfter))
	}
	_, err := fmt.Fprintln(w.out, ".")
	return err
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
		rows = append(rows, []string{FitName(move.Row), FitName(from), FitName(to)})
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
