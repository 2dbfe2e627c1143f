package report

import (
	"bufio"
	"math"
	"strconv"

	"assignq/internal/format/xlsx"
	"assignq/internal/model"
	"assignq/internal/problem"
)

var xlsxFormat = &Format{
	Name: "xlsx", MediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", Extension: ".xlsx",
	Binary: "a workbook", rows: workbookRows, results: newWorkbookWriter,
}

func workbookRows(out *bufio.Writer, columns []string) (RowWriter, error) {
	book := xlsx.NewWriter(out)
	sheet, values := book.AddSheet("Report", columns), make([]xlsx.Value, len(columns))
	return writer[[]Cell]{func(row []Cell) error {
		for k, cell := range row {
			x, err := strconv.ParseFloat(cell.Text, 64)
			switch {
			case cell.Kind == CellNull:
				values[k] = blank
			case cell.Kind == CellNumber && err == nil && !math.IsInf(x, 0) && !math.IsNaN(x):
				values[k] = xlsx.Number(x)
			default:
				values[k] = xlsx.Text(cell.Text)
			}
		}
		return sheet.Add(values...)
	}, book.Close}, nil
}

// sheetHeaders has the titles of each sheet. Summary and Pairs are always written, and the others
// once a job has something for them.
var sheetHeaders = map[string][]string{
	"Summary": {"id", "status", "objective", "method", "rows", "columns", "value", "total", "pairs", "left out",
		"note", "tags", "moves"},
	"Pairs":        {"id", "row", "column", "cost", "note"},
	"Groups":       {"id", "column", "load", "minimum", "maximum", "row", "cost"},
	"Choices":      {"id", "choice", "pairs"},
	"What if":      {"id", "row", "column", "cost", "assigned", "value if flipped"},
	"Alternatives": {"id", "alternative", "value", "total", "row", "column", "cost"},
}

// workbookWriter writes results as sheets.
type workbookWriter struct {
	book   *xlsx.Writer
	sheets map[string]*xlsx.Sheet
	// r is the result being written, and err the first failure.
	r   *model.Result
	err error
}

func newWorkbookWriter(out *bufio.Writer) ResultWriter {
	w := &workbookWriter{book: xlsx.NewWriter(out), sheets: map[string]*xlsx.Sheet{}}
	w.sheet("Summary")
	w.sheet("Pairs")
	return w
}

func (w *workbookWriter) sheet(name string) *xlsx.Sheet {
	if w.sheets[name] == nil {
		w.sheets[name] = w.book.AddSheet(name, sheetHeaders[name])
	}
	return w.sheets[name]
}

// add adds a row that starts with the job's id.
func (w *workbookWriter) add(sheet string, values ...xlsx.Value) {
	if w.err == nil {
		w.err = w.sheet(sheet).Add(append([]xlsx.Value{xlsx.Text(w.r.ID)}, values...)...)
	}
}

func (w *workbookWriter) Write(r *model.Result) error {
	w.r = r
	w.addSummary()
	w.addPairs()
	if IsRoster(r) {
		w.addRoster(NewRoster(r))
	}
	w.addQuestions()
	w.r = nil
	return w.err
}

func (w *workbookWriter) Close() error { return w.book.Close() }

var blank xlsx.Value

func whole[N int | int32 | int64](n N) xlsx.Value { return xlsx.Number(float64(n)) }

func (w *workbookWriter) cost(x float64) xlsx.Value {
	switch {
	case math.IsInf(x, 0):
		return blank
	case w.r.Durations:
		return xlsx.Seconds(x)
	}
	return xlsx.Number(x)
}

func (w *workbookWriter) optional(x problem.Optional[float64]) xlsx.Value {
	if !x.Valid {
		return blank
	}
	return w.cost(x.Number)
}

func (w *workbookWriter) row(row int32) xlsx.Value       { return xlsx.Text(w.r.RowLabel(row)) }
func (w *workbookWriter) column(column int32) xlsx.Value { return xlsx.Text(w.r.ColumnLabel(column)) }

func (w *workbookWriter) addSummary() {
	r := w.r
	var total, pairs, unassigned, moves xlsx.Value
	if r.Status.Assigned() {
		total, pairs, unassigned = w.cost(r.Total), whole(len(r.Pairs)), whole(r.UnassignedCount(problem.RowSide))
	}
	if r.Moves.Valid {
		moves = whole(r.Moves.Number)
	}
	w.add("Summary", xlsx.Text(r.Status.String()), xlsx.Text(r.Objective.String()), xlsx.Text(r.Method.String()),
		whole(r.Rows), whole(r.Columns), w.optional(r.Value), total, pairs, unassigned,
		xlsx.Text(remarks(r)), xlsx.Text(string(appendCompact(nil, r.Tags))), moves)
}

func (w *workbookWriter) addPairs() {
	for _, pair := range w.r.Pairs {
		note := blank
		if IsBottleneck(w.r, pair) {
			note = xlsx.Text("bottleneck")
		}
		w.add("Pairs", w.row(pair.Row), w.column(pair.Column), w.cost(pair.Cost), note)
	}
	for _, row := range w.r.Unassigned(problem.RowSide) {
		w.add("Pairs", w.row(row), blank, blank, xlsx.Text("left out"))
	}
}

func (w *workbookWriter) addRoster(roster Roster) {
	for _, group := range roster.Groups {
		column, load, least, most := w.column(group.Column), whole(len(group.Members)), whole(group.Min), blank
		if group.Max != problem.NoLimit {
			most = whole(group.Max)
		}
		if len(group.Members) == 0 {
			w.add("Groups", column, load, least, most)
		}
		for _, pair := range group.Members {
			w.add("Groups", column, load, least, most, w.row(pair.Row), w.cost(pair.Cost))
		}
	}
	for k, count := range roster.Choices {
		w.add("Choices", whole(k+1), whole(count))
	}
}

func (w *workbookWriter) addQuestions() {
	for _, flip := range w.r.WhatIf {
		assigned := blank
		if problem.Makes(w.r.Pairs, flip.Cell()) {
			assigned = xlsx.Text("yes")
		}
		w.add("What if", w.row(flip.Row), w.column(flip.Column), w.cost(flip.Cost), assigned, w.optional(flip.Value))
	}
	for k, other := range w.r.Alternatives {
		number, value, total := whole(k+1), w.optional(other.Value), w.cost(other.Total)
		if len(other.Pairs) == 0 {
			w.add("Alternatives", number, value, total)
		}
		for _, pair := range other.Pairs {
			w.add("Alternatives", number, value, total, w.row(pair.Row), w.column(pair.Column), w.cost(pair.Cost))
		}
	}
}
