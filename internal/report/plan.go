package report

import (
	"cmp"
	"math"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// planColumns are those of a result as a table. It has a row for each pair and each row left out, or one for a
// job with neither.
var planColumns = []string{"id", "status", "objective", "value", "total", "row", "column", "cost", "note"}

var null = Cell{Kind: CellNull}

// planWriter writes results as rows of planColumns.
func planWriter(rows RowWriter) ResultWriter {
	cells := make([]Cell, 0, len(planColumns))
	write := func(r *model.Result) (err error) {
		cells = append(cells[:0], Cell{Text: r.ID}, Cell{Text: r.Status.String()}, Cell{Text: r.Objective.String()},
			costCell(r.Value, r.Durations), costCell(problem.Optional[float64]{Number: r.Total, Valid: hasTotal(r)}, r.Durations))
		eachLine(r, remarks(r), func(pair problem.Pair, note string) {
			row, column, cost := null, null, null
			if pair.Row != problem.Nowhere {
				row = Cell{Text: r.RowLabel(pair.Row)}
			}
			if pair.Column != problem.Nowhere {
				column, cost = Cell{Text: r.ColumnLabel(pair.Column)}, costCell(problem.Some(pair.Cost), r.Durations)
			}
			err = cmp.Or(err, rows.Write(append(cells, row, column, cost, Cell{Text: note})))
		})
		return err
	}
	return writer[*model.Result]{write, rows.Close}
}

// eachLine visits a result's pairs, then its rows left out, whose column is problem.Nowhere, or for a job with
// neither, one pair that has no row either. The first gets the note.
func eachLine(r *model.Result, note string, visit func(pair problem.Pair, note string)) {
	for _, pair := range r.Pairs {
		visit(pair, note)
		note = ""
	}
	for _, row := range r.Unassigned(problem.RowSide) {
		visit(problem.Pair{Row: row, Column: problem.Nowhere}, strings.TrimSuffix("left out; "+note, "; "))
		note = ""
	}
	if len(r.Pairs) == 0 && r.UnassignedCount(problem.RowSide) == 0 {
		visit(problem.Pair{Row: problem.Nowhere, Column: problem.Nowhere}, note)
	}
}

func costCell(x problem.Optional[float64], durations bool) Cell {
	if !x.Valid {
		return null
	}
	return Cell{Text: phrase.Cost(x.Number, durations), Kind: CellNumber}
}

// remarks gathers what a result says in words.
func remarks(r *model.Result) string {
	parts := make([]string, 0, 3)
	for _, part := range []string{r.Error, r.Message} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	if r.Status == model.Feasible && r.Bound.Valid {
		parts = append(parts, "not proven best: the bound is "+phrase.Cost(r.Bound.Number, r.Durations))
	}
	return strings.Join(append(parts, r.Warnings...), "; ")
}

// leftOut stands where the column of a row without one would be.
const leftOut = "(left out)"

// IsBottleneck reports whether a pair's cost is the value of a bottleneck objective.
func IsBottleneck(r *model.Result, pair problem.Pair) bool {
	return r.Objective.Bottleneck() && r.Value.Valid && pair.Cost == r.Value.Number
}

// hasTotal reports whether a result has pairs whose total float64 can hold.
func hasTotal(r *model.Result) bool { return r.Status.Assigned() && !math.IsInf(r.Total, 0) }
