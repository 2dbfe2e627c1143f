package trace

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// What stands in a drawing for a cost that is not shown.
const covered, forbidden, modified = "·", "x", "#"

const nameWidth = 24

func shorten(name string) string { return runewidth.Truncate(phrase.Printable(name), nameWidth, "…") }

// drawChanges draws the matrix, unless it is as last drawn.
func (t *Tracer) drawChanges() {
	if !t.changed {
		return
	}
	t.changed = false
	grid := [][]string{{""}}
	for column := range int32(t.job.Columns) {
		grid[0] = append(grid[0], t.columnName(column)+" ")
	}
	for row := range int32(t.job.Rows) {
		line := []string{t.rowName(row)}
		for column := range int32(t.job.Columns) {
			line = append(line, t.cell(row, column))
		}
		grid = append(grid, line)
	}
	widths := make([]int, t.job.Columns+1)
	for _, line := range grid {
		for k, text := range line {
			// Room for the brackets keeps a column as wide whether or not it holds a pair yet.
			widths[k] = max(widths[k], runewidth.StringWidth(strings.TrimPrefix(text, "["))+2)
		}
	}
	for _, line := range grid {
		text := runewidth.FillRight(line[0], widths[0]-1)
		for k := 1; k < len(line); k++ {
			text += runewidth.FillLeft(line[k], widths[k])
		}
		t.printf("      %s", strings.TrimRight(text, " "))
	}
}

func (t *Tracer) cell(row, column int32) string {
	e, cost := &t.state, t.job.At(int(row), int(column))
	here := func(pair problem.Pair) bool { return pair.Row == row && pair.Column == column }
	shown, noise := cost, 0.0
	if e.RowPrices != nil && cost != problem.Forbidden {
		shown, noise = relativeCost(cost, e.RowPrices[row], e.ColumnPrices[column])
	}
	sign := t.job.Objective.Sign()
	beyond := sign * (shown - e.Level)
	switch {
	case slices.ContainsFunc(e.Pairs, here):
		return "[" + t.cost(shown) + "]"
	case cost == problem.Forbidden:
		return forbidden + " "
	case slices.ContainsFunc(e.Modified, here):
		return modified + " "
	case beyond > noise || e.Ceiling.Valid && sign*cost > sign*e.Ceiling.Number:
		return covered + " "
	}
	return t.cost(shown) + " "
}

// relativeCost subtracts the prices, and rounds away the digits that are only the noise of doing so.
func relativeCost(cost, rowPrice, columnPrice float64) (relative, noise float64) {
	relative = cost - rowPrice - columnPrice
	largest := max(math.Abs(cost), math.Abs(rowPrice), math.Abs(columnPrice))
	if largest < 1<<51 && !slices.ContainsFunc([]float64{cost, rowPrice, columnPrice}, func(x float64) bool {
		return x != math.Trunc(x)
	}) {
		return relative, 0
	}
	const trustedDigits = 14
	noise = largest * math.Pow10(-trustedDigits)
	if math.IsInf(relative, 0) || math.IsNaN(relative) {
		return relative, 0
	}
	if math.Abs(relative) <= noise {
		return 0, noise
	}
	digits := max(1, int(math.Log10(math.Abs(relative))-math.Log10(largest)+trustedDigits))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(relative, 'g', digits, 64), 64)
	return rounded, 10 * noise
}
