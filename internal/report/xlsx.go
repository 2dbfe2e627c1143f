package report

import (
	"io"

	"assignq/internal/format/xlsx"
	"assignq/internal/model"
	"assignq/internal/problem"
)

// workbookWriter writes a Summary sheet with a row for each job, and a Pairs sheet.
type workbookWriter struct {
	out            io.Writer
	book           *xlsx.Writer
	summary, pairs *xlsx.Sheet
}

func (w *workbookWriter) open() {
	if w.book == nil {
		w.book = xlsx.NewWriter(w.out)
		w.summary = w.book.AddSheet("Summary", []string{"id", "status", "objective", "method", "rows", "columns", "value", "total", "pairs", "left out", "note", "tags"})
		w.pairs = w.book.AddSheet("Pairs", []string{"id", "row", "column", "cost", "note"})
	}
}

func (w *workbookWriter) Write(r *model.Result) error {
	w.open()
	cost := xlsx.Number
	if r.Durations {
		cost = xlsx.Seconds
	}
	var value, total, pairs, unassigned xlsx.Value
	if r.Value.Valid {
		value = cost(r.Value.Number)
	}
	if r.Status.Assigned() {
		total, pairs, unassigned = cost(r.Total), xlsx.Number(float64(len(r.Pairs))), xlsx.Number(float64(r.Rows-len(r.Pairs)))
	}
	id := xlsx.Text(r.ID)
	if err := w.summary.Add(id, xlsx.Text(r.Status.String()), xlsx.Text(r.Objective.String()), xlsx.Text(r.Method.String()),
		xlsx.Number(float64(r.Rows)), xlsx.Number(float64(r.Columns)), value, total, pairs, unassigned,
		xlsx.Text(remarks(r)), xlsx.Text(string(appendCompact(nil, r.Tags)))); err != nil {
		return err
	}
	for k, pair := range r.Pairs {
		var note xlsx.Value
		if isBottleneck(r, k) {
			note = xlsx.Text("bottleneck")
		}
		if err := w.pairs.Add(id, xlsx.Text(r.RowLabel(pair.Row)),
			xlsx.Text(r.ColumnLabel(pair.Column)), cost(pair.Cost), note); err != nil {
			return err
		}
	}
	for _, row := range r.Unassigned(problem.RowSide) {
		if err := w.pairs.Add(id, xlsx.Text(r.RowLabel(row)), xlsx.Value{}, xlsx.Value{}, xlsx.Text("left out")); err != nil {
			return err
		}
	}
	return nil
}

func (w *workbookWriter) Close() error {
	w.open()
	return w.book.Close()
}
