package flow

import (
	"cmp"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Lexicographic objectives work down from the worst level, making each one's pairs fewest within the face
// that the levels above have left (Sokkalingam and Aneja 1998). With distinct costs that is one search a level.
//
// Unlike them, while the face has too many cells to list, it skips to the next level that matters by the search of
// level.go. It minimises a count (fewest.go) for each level that has a pair when its turn comes.

// fewestAtEachLevel starts from a roster whose worst pair is at the limit, and as good as can be.
func (e *engine) fewestAtEachLevel() (proof []problem.LevelPrices) {
	settle := func(cells []*arc) {
		level := cells[0].cost
		if !slices.ContainsFunc(cells, (*arc).made) {
			for _, a := range cells {
				e.flag(a, frozen, true)
			}
			return
		}
		prices := e.fewest(cells, func(cost float64, _ flags) int32 {
			if cost == level {
				return 1
			}
			return 0
		})
		if !prices.Zero() {
			proof = append(proof, problem.LevelPrices{Level: e.sign*level + 0, Prices: prices})
		}
	}
	// While the face has too many cells to list, a level's own are listed, and a search finds the next.
	for e.limit > -infinity && !e.listAll() {
		level := e.limit
		e.listAtLimit()
		e.limit = justUnder(level)
		if cells := e.cellsBetween(level, level); len(cells) > 0 {
			settle(cells)
		}
		e.limit, _ = e.leastLevel(infinity, -infinity, level)
		for _, a := range e.liveCells {
			e.freezeIfCovered(a)
		}
	}
	cells := e.cellsBetween(-infinity, e.limit)
	work.Sort(e.meter, cells, func(a, b *arc) int { return cmp.Compare(b.cost, a.cost) })
	for len(cells) > 0 {
		size := 1
		for size < len(cells) && cells[size].cost == cells[0].cost {
			size++
		}
		e.meter.Spend(size)
		if live := slices.DeleteFunc(cells[:size], func(a *arc) bool { return a.has(frozen) }); len(live) > 0 {
			settle(live)
		}
		cells = cells[size:]
	}
	return proof
}

func (e *engine) cellsBetween(low, high float64) (cells []*arc) {
	for _, a := range e.liveCells {
		if low <= a.cost && a.cost <= high {
			cells = append(cells, a)
		}
	}
	return cells
}

// listAll lists every cell of the face, unless there are too many.
func (e *engine) listAll() bool {
	e.startPricingByCost()
	for row := range e.rows {
		e.pick(row, int(e.columns)+1, e.limit)
		if len(e.pending) > e.mostListed {
			e.pending = e.pending[:0]
			return false
		}
	}
	e.list()
	e.complete = true
	return true
}

// listAtLimit lists the face's cells that cost exactly the limit.
func (e *engine) listAtLimit() {
	e.startPricingByCost()
	for row := range e.rows {
		before := len(e.pending)
		e.pick(row, int(e.columns)+1, e.limit)
		kept := slices.DeleteFunc(e.pending[before:], func(c cell) bool { return c.cost < e.limit })
		e.pending = e.pending[:before+len(kept)]
	}
	e.list()
}
