package flow

import (
	"slices"

	"assignq/internal/solver/work"
)

// basicLevel is the paper's basic covering: the least level at which each line that must take a pair has
// a cell. Where rows take one pair at most, as many rows as there are pairs must have one, too.
func (e *engine) basicLevel() float64 {
	best := slices.Repeat([]float64{infinity}, int(e.source))
	var places, needs [2]int64
	for row := range e.rows {
		for _, a := range e.cellsOf(row) {
			best[row], best[a.head] = min(best[row], a.cost), min(best[a.head], a.cost)
		}
	}
	single := true
	for line := range e.source {
		places[e.side(line)] += int64(e.maximum(line))
		needs[e.side(line)] += int64(e.minimum(line))
		single = single && (line >= e.rows || e.maximum(line) <= 1)
	}
	pairs, fewestPairs := e.countPairs(), max(needs[0], needs[1])
	if e.p.Partial {
		fewestPairs = int64(pairs)
	}
	must := func(line int32) bool {
		return e.minimum(line) > 0 || e.maximum(line) > 0 && places[e.side(line)] == fewestPairs
	}
	level := -infinity
	for row := range e.rows {
		if must(row) {
			level = max(level, best[row])
		}
	}
	if single && e.p.Partial && pairs > 0 && pairs < int(e.rows) {
		level = max(level, work.Ranked(best[:e.rows], pairs-1))
	}
	// A row's best cell is listed, but a column's may not be.
	best = best[e.rows:]
	for column := range e.columns {
		if !must(e.rows + column) {
			best[column] = -infinity
		}
	}
	e.findColumnMinima(best, level)
	return slices.Max(append(best, level))
}

// findColumnMinima lowers each column's best cost to its least, as far as that is over a level.
func (e *engine) findColumnMinima(best []float64, level float64) {
	if !slices.ContainsFunc(best, func(cost float64) bool { return cost > level }) {
		return
	}
	e.pricer.Start(e.limit, func(column int32) float64 {
		if best[column] <= level {
			return -infinity
		}
		return best[column]
	})
	for row := range e.rows {
		if e.class[row] == closed {
			continue
		}
		e.pricer.Cheapest(row, int(e.columns)+1, justUnder(0))
		for column, cost := range e.pricer.Picked {
			best[column] = cost
		}
	}
}
