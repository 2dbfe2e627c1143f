package format

import (
	"math"
	"slices"

	"assignq/internal/phrase"
)

// gridSide lets one piece of code look among the rows and among the columns.
type gridSide struct {
	name          string
	lines, length int
	named         bool
	label         func(line int) string
	place         func(line int) string
	cell          func(line, k int) float64
}

func (g *grid) bothSides() (rows, columns gridSide) {
	rows = gridSide{"row", len(g.body), len(g.columns), g.nameColumns != nil,
		func(line int) string {
			if g.nameColumns == nil {
				return g.firstText(&g.body[line])
			}
			return g.rowName(&g.body[line])
		},
		func(line int) string { return g.rowPlace(&g.body[line]) },
		func(line, k int) float64 { return g.at(&g.body[line], g.columns[k]) }}
	columns = gridSide{"column", len(g.columns), len(g.body), g.header != nil,
		func(line int) string { return g.text(g.title(g.columns[line])) },
		func(line int) string { return g.columnPlace(g.columns[line]) },
		func(line, k int) float64 { return rows.cell(k, line) }}
	return rows, columns
}

// dropTotals removes the rows and columns that are totals, or fails the job if it cannot tell.
func (g *grid) dropTotals(costs *costReader) {
	if g.Totals == "keep" {
		return
	}
	rows, columns := g.bothSides()
	totalRows, totalColumns := g.findTotals(rows, costs), g.findTotals(columns, costs)
	g.body, g.columns = without(g.body, totalRows), without(g.columns, totalColumns)
	g.job.RowNames, g.job.ColumnNames = without(g.job.RowNames, totalRows), without(g.job.ColumnNames, totalColumns)
	if len(g.body) == 0 || len(g.columns) == 0 {
		g.fail("the table has nothing but totals; --totals keep reads them as costs")
	}
}

// without removes the items at some rising indices.
func without[T any](items []T, indices []int) []T {
	kept := items[:0]
	for k, item := range items {
		if len(indices) > 0 && indices[0] == k {
			indices = indices[1:]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}

const (
	// shownTolerance allows for costs and totals that were each rounded for display.
	shownTolerance = 0.01
	exactTolerance = 1e-9
	// maxTotals bounds the work of checking them.
	maxTotals = 8
)

func (g *grid) findTotals(side gridSide, costs *costReader) (totals []int) {
	const advice = "say --totals drop to leave it out, or --totals keep to read it as costs"
	last := side.lines - 1
	for line := range side.lines {
		if label := side.label(line); isTotal(label) || (line == 0 || line == last) && g.Totals == "drop" && suspectWords[plainWord(label)] {
			totals = append(totals, line)
		}
	}
	for k, line := range totals {
		if g.Totals == "drop" {
			if k < maxTotals {
				g.note("%s, %s, is a total", side.place(line), phrase.Quote(side.label(line)))
			}
		} else if adds, _ := side.addsUp(line, totals, costs, shownTolerance); adds && k < maxTotals {
			g.warn("%s, %s, is a total and was left out; --totals keep reads it as costs", side.place(line), phrase.Quote(side.label(line)))
		} else {
			g.failIn(side.place(line), "%s looks like a total, but is not the sum of the other %ss: %s", phrase.Quote(side.label(line)), side.name, advice)
			break
		}
	}
	if totals != nil || side.lines < 3 {
		return totals
	}

	if side.holdsExtremes(last, costs) {
		if g.Totals == "drop" {
			return []int{last}
		}
		g.warn("%s has the least or the largest of each of the other %ss' costs, and was read as costs; --totals drop leaves it out", side.place(last), side.name)
	}
	edge := last
	adds, telling := side.addsUp(edge, []int{edge}, costs, exactTolerance)
	if !adds && side.lines > 3 && side.length > 2 { // some reports put the total first
		edge = 0
		adds, telling = side.addsUp(edge, []int{edge}, costs, exactTolerance)
	}
	switch {
	case !adds || telling < 2:
	case g.Totals == "drop":
		g.note("%s is a total", side.place(edge))
		return []int{edge}
	case side.named && side.label(edge) == "":
		g.warn("%s is the sum of the other %ss and has no name, so it was left out as a total", side.place(edge), side.name)
		return []int{edge}
	case side.lines > 3 && telling > 2:
		g.failIn(side.place(edge), "this %s is the sum of the others, so it may be a total: %s", side.name, advice)
	default: // so few numbers may add up by chance
		g.warn("%s is the sum of the other %ss, and was read as costs; --totals drop leaves it out", side.place(edge), side.name)
	}
	return nil
}

// holdsExtremes reports whether the last line is what a name such as Max or Best says, and not someone of that name.
func (s gridSide) holdsExtremes(last int, costs *costReader) bool {
	if !slices.ContainsFunc(wordsOf(phrase.Shorten(s.label(last), 80)), func(word string) bool { return extremeWords[word] }) {
		return false
	}
	allLeast, allMost := true, true
	for k := 0; k < s.length && (allLeast || allMost); k++ {
		least, most := math.Inf(1), math.Inf(-1)
		for other := range last {
			if x, isNumber := costs.number(s.cell(other, k)); isNumber {
				least, most = min(least, x), max(most, x)
			}
		}
		x, _ := costs.number(s.cell(last, k))
		allLeast, allMost = allLeast && x == least, allMost && x == most
	}
	return allLeast || allMost
}

// addsUp reports whether every number of a line is the sum of those in the lines that are not
// totals, and how many of those sums have more than one term.
func (s gridSide) addsUp(total int, totals []int, costs *costReader, tolerance float64) (adds bool, telling int) {
	for k := range s.length {
		want, isNumber := costs.number(s.cell(total, k))
		if !isNumber {
			continue
		}
		sum, size, largest := 0.0, 0.0, 0.0
		for line := range s.lines {
			if x, isNumber := costs.number(s.cell(line, k)); isNumber && x != 0 {
				if _, isTotal := slices.BinarySearch(totals, line); !isTotal {
					sum, size, largest = sum+x, size+math.Abs(x), max(largest, math.Abs(x))
				}
			}
		}
		if !(math.Abs(sum-want) <= tolerance*size) || math.IsInf(size, 0) {
			return false, 0
		}
		// A stand-in such as 1e18 swallows the other terms, and proves nothing.
		if size-largest > tolerance*size {
			telling++
		}
	}
	return true, telling
}
