package paper

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"

	"assignq/internal/problem"
)

// reference follows the rules of docs/method.md word for word, in exact fractions and with no shortcut.
type reference struct {
	n             int
	costs, ranked [][]*big.Rat
	stats         problem.Covering
}

func newReference(p *problem.Problem) *reference {
	f := &reference{n: p.Rows}
	for row := range f.n {
		f.costs, f.ranked = append(f.costs, nil), append(f.ranked, nil)
		for column := range f.n {
			cost, _ := new(big.Rat).SetString(strconv.FormatFloat(p.At(row, column), 'e', -1, 64))
			if p.Objective.Maximises() {
				cost.Neg(cost)
			}
			f.costs[row], f.ranked[row] = append(f.costs[row], cost), append(f.ranked[row], new(big.Rat).Set(cost))
		}
	}
	if !p.Objective.Bottleneck() {
		for _, line := range f.lines() {
			least := new(big.Rat).Set(slices.MinFunc(line, (*big.Rat).Cmp))
			for _, cost := range line {
				cost.Sub(cost, least)
			}
		}
	}
	return f
}

// lines lists the rows and then the columns.
func (f *reference) lines() [][]*big.Rat {
	lines := slices.Clone(f.ranked)
	for column := range f.n {
		var line []*big.Rat
		for row := range f.n {
			line = append(line, f.ranked[row][column])
		}
		lines = append(lines, line)
	}
	return lines
}

// levels lists the distinct costs from the basic level up.
func (f *reference) levels() []*big.Rat {
	levels := slices.Concat(f.ranked...)
	for _, line := range f.lines() {
		least := slices.MinFunc(line, (*big.Rat).Cmp)
		levels = slices.DeleteFunc(levels, func(level *big.Rat) bool { return level.Cmp(least) < 0 })
	}
	slices.SortFunc(levels, (*big.Rat).Cmp)
	return slices.CompactFunc(levels, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

func (f *reference) minimax() []cell {
	for _, level := range f.levels() {
		f.stats.Circles++
		var uncovered []cell
		for k, cost := range slices.Concat(f.ranked...) {
			if cost.Cmp(level) <= 0 {
				uncovered = append(uncovered, cell{int32(k / f.n), int32(k % f.n)})
			}
		}
		for f.stats.ResolvedBy = problem.ByDeflation; ; f.stats.ResolvedBy = problem.ByModification {
			recorded, choices := f.deflate(slices.Clone(uncovered))
			if len(recorded) == f.n {
				return recorded
			}
			if len(choices) == 0 {
				break
			}
			f.stats.Modifications++
			uncovered = slices.DeleteFunc(uncovered, func(c cell) bool { return c == choices[len(choices)-1] })
		}
	}
	return nil
}

func (f *reference) deflate(uncovered []cell) (recorded, choices []cell) {
	for len(recorded) < f.n {
		inRow, inColumn := map[int32]int{}, map[int32]int{}
		for _, c := range uncovered {
			inRow[c.row]++
			inColumn[c.column]++
		}
		if min(len(inRow), len(inColumn)) < f.n-len(recorded) {
			break
		}
		s := f.n
		for _, c := range uncovered {
			s = min(s, inRow[c.row], inColumn[c.column])
		}
		candidates := slices.DeleteFunc(slices.Clone(uncovered), func(c cell) bool { return inRow[c.row] != s && inColumn[c.column] != s })
		best := slices.MinFunc(candidates, func(a, b cell) int {
			crowding := inRow[a.row] + inColumn[a.column] - inRow[b.row] - inColumn[b.column]
			if s == 1 {
				crowding = 0
			}
			return cmp.Or(crowding, f.ranked[a.row][a.column].Cmp(f.ranked[b.row][b.column]), int(a.column-b.column), int(a.row-b.row))
		})
		if recorded = append(recorded, best); s == 1 {
			f.stats.ForcedSteps++
		} else {
			f.stats.ChoiceSteps++
			choices = append(choices, best)
		}
		uncovered = slices.DeleteFunc(uncovered, func(c cell) bool { return c.row == best.row || c.column == best.column })
	}
	return recorded, choices
}

func (f *reference) swapLastTwo(recorded []cell) {
	if f.n < 2 {
		return
	}
	a, b := &recorded[f.n-2], &recorded[f.n-1]
	kept := new(big.Rat).Add(f.costs[a.row][a.column], f.costs[b.row][b.column])
	if new(big.Rat).Add(f.costs[a.row][b.column], f.costs[b.row][a.column]).Cmp(kept) < 0 {
		a.column, b.column = b.column, a.column
	}
}
