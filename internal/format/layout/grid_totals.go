package layout

import (
	"math"
	"slices"
	"strings"

	"assignq/internal/format/lexicon"
	"assignq/internal/phrase"
)

// dropTotals removes the rows and columns that are totals, or fails the job if it cannot tell.
func (g *grid) dropTotals() {
	g.costs = g.t.Costs(g.body, g.columns)
	if g.d.Options.Totals == "keep" {
		return
	}
	sides, j := g.sides(), &g.d.Job
	rows, columns := g.findTotals(sides[0]), g.findTotals(sides[1])
	for k, totals := range [][]int{rows, columns} {
		for _, line := range totals {
			g.d.LeaveOut(sides[k].show(line))
		}
	}
	g.body, g.columns = withoutIndices(g.body, rows), withoutIndices(g.columns, columns)
	j.RowNames, j.ColumnNames = withoutIndices(j.RowNames, rows), withoutIndices(j.ColumnNames, columns)
	if len(g.body) == 0 || len(g.columns) == 0 {
		g.d.Fail("the table has nothing but totals; {totals keep} reads them as costs")
	}
}

// without removes the items at some rising indices.
func withoutIndices[T any](items []T, indices []int) []T {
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

const totalAdvice = "say {totals drop} to leave it out, or {totals keep} to read it as costs"

func (g *grid) findTotals(s side) []int {
	totals := g.namedTotals(s)
	for k, line := range totals {
		if g.d.Options.Totals == "drop" || g.d.Failed() {
			break
		}
		if adds, _ := s.addsUp(line, 0, s.lines, totals, shownTolerance); adds && k < maxTotals {
			g.d.Warn("%s is a total and was left out; {totals keep} reads it as costs", s.show(line))
		} else {
			g.d.FailIn(s.place(line), "%s looks like a total, but is not the sum of the other %ss: "+totalAdvice,
				phrase.Quote(s.label(line)), s.name)
		}
	}
	if len(totals) > 0 || s.lines < 3 {
		return totals
	}
	return g.unnamedTotal(s)
}

// namedTotals returns the lines that have the name of a total. In mid-table, one such as "Total (Ring Road)"
// is a place, unless it adds up the lines since the last total or those up to the next.
func (g *grid) namedTotals(s side) (totals []int) {
	last := s.lines - 1
	for line := range s.lines {
		if label := s.label(line); lexicon.IsTotal(label) ||
			(line == 0 || line == last) && g.d.Options.Totals == "drop" && lexicon.IsSuspect(label) {
			totals = append(totals, line)
		}
	}
	if len(totals) > maxTotals {
		return totals
	}
	var kept []int
	bounds := slices.Concat([]int{0}, totals, []int{s.lines})
	for k, line := range totals {
		closes, _ := s.addsUp(line, bounds[k], line, totals, shownTolerance)
		opens, _ := s.addsUp(line, line, bounds[k+2], totals, shownTolerance)
		overall, _ := s.addsUp(line, 0, s.lines, totals, shownTolerance)
		atEdge := line == k || last-line == len(totals)-1-k
		switch {
		case closes || opens || overall || atEdge || !lexicon.IsQualifiedTotal(s.label(line)):
			kept = append(kept, line)
		case strings.HasSuffix(s.label(line), ")"): // a place, such as "Total (Ring Road)"
		case g.d.Options.Totals == "drop":
			kept = append(kept, line)
		default:
			g.d.Warn("%s adds up no other %ss, so it was read as costs like them; {totals drop} leaves it out",
				s.show(line), s.name)
		}
	}
	return kept
}

// unnamedTotal looks at the first line and the last for a total that does not say so.
func (g *grid) unnamedTotal(s side) []int {
	edge, drop := s.lines-1, g.d.Options.Totals == "drop"
	if s.holdsExtremes(edge) {
		if drop {
			return []int{edge}
		}
		g.d.Warn("%s has the least or the largest of each of the other %ss' costs, and was read as costs; "+
			"{totals drop} leaves it out", s.place(edge), s.name)
	}
	adds, telling := s.addsUp(edge, 0, s.lines, []int{edge}, exactTolerance)
	if !adds && s.lines > 3 && s.length > 2 { // some reports put the total first
		edge = 0
		adds, telling = s.addsUp(edge, 0, s.lines, []int{edge}, exactTolerance)
	}
	switch {
	case !adds || telling < 2:
	case drop:
		return []int{edge}
	case s.named && s.label(edge) == "":
		g.d.Warn("%s is the sum of the other %ss and has no name, so it was left out as a total", s.place(edge), s.name)
		return []int{edge}
	case s.lines > 3 && telling > 2:
		g.d.FailIn(s.place(edge), "this %s is the sum of the others, so it may be a total: "+totalAdvice, s.name)
	default: // so few numbers may add up by chance
		g.d.Warn("%s is the sum of the other %ss, and was read as costs; {totals drop} leaves it out", s.place(edge), s.name)
	}
	return nil
}

// holdsExtremes reports whether the last line is what a name such as Max or Best says, and not someone of that name.
func (s side) holdsExtremes(last int) bool {
	if !lexicon.IsExtreme(s.label(last)) {
		return false
	}
	allLeast, allMost := true, true
	for k := 0; k < s.length && (allLeast || allMost); k++ {
		least, most := math.Inf(1), math.Inf(-1)
		for other := range last {
			if x, isNumber := s.number(other, k); isNumber {
				least, most = min(least, x), max(most, x)
			}
		}
		x, _ := s.number(last, k)
		allLeast, allMost = allLeast && x == least, allMost && x == most
	}
	return allLeast || allMost
}

// addsUp reports whether every number of a line is the sum of those in some lines that are not
// totals, and how many of those sums have more than one term.
func (s side) addsUp(total, from, to int, totals []int, tolerance float64) (adds bool, telling int) {
	for k := range s.length {
		want, isNumber := s.number(total, k)
		if !isNumber {
			continue
		}
		sum, size, largest := 0.0, 0.0, 0.0
		for line := from; line < to; line++ {
			if x, isNumber := s.number(line, k); isNumber && x != 0 {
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
