package explain

import (
	"cmp"
	"math"
	"slices"

	"assignq/internal/problem"
)

// shortestChainWork is about how many cells a row's explanation may spend on shortening its chains of moves.
const shortestChainWork = 1 << 25

// Row returns what flipping each of a row's allowed pairs would do, by column. Of a row with more than
// problem.MaxChoices, it returns the pairs made and the others that are best by value or by cost.
func (e *Explainer) Row(row int) ([]problem.Choice, error) {
	f := e.newFlipper()
	f.turnTo(int32(row))
	var flips []flip
	for column, cost := range f.g.lines[problem.RowSide].Row(row, new(problem.Buffer)).Allowed() {
		flips = append(flips, f.flipOf(f.g.node(problem.ColumnSide, column), cost))
	}
	if len(flips) > problem.MaxChoices {
		flips = f.best(flips)
	}
	choices := make([]problem.Choice, len(flips))
	for k, x := range flips {
		value, changed, err := f.value(x)
		if err != nil {
			return nil, err
		}
		if value.Valid && changed == nil {
			changed = x.search.flips(x.other)
		}
		choices[k] = problem.Choice{WhatIf: problem.WhatIf{Pair: x.Pair, Value: value}, Assigned: x.made}
		if value.Valid {
			choices[k].Moves = f.moves(x.Pair, changed)
		}
	}
	if f.g.potential == nil {
		f.shorten(flips, choices)
	}
	return choices, nil
}

// best keeps the pairs made, the others of best value, and the cheapest, which are the ones people ask about.
func (f *flipper) best(flips []flip) []flip {
	// A flip's key is at least that of its path, and paths are settled in rising order. It is also at least
	// that of its own arc, so only the cheap flips are worth waiting for.
	ownKey := func(x flip) float64 { return f.g.arcKey(f.line, x.other, f.g.sign*x.Cost, true) }
	waiting := slices.DeleteFunc(slices.Clone(flips), func(x flip) bool { return x.made })
	slices.SortStableFunc(waiting, func(a, b flip) int { return cmp.Compare(ownKey(a), ownKey(b)) })
	var keys []float64
	keyOf := map[int32]float64{}
	for len(waiting) > 0 && ownKey(waiting[0]) < f.to.limit {
		if f.to.labels[waiting[0].other].settled {
			waiting = waiting[1:]
			continue
		}
		node := f.to.settle()
		if node == none {
			break
		}
		at, isFlip := slices.BinarySearchFunc(flips, node, func(x flip, node int32) int { return cmp.Compare(x.other, node) })
		if !isFlip || flips[at].made {
			continue
		}
		keyOf[node] = f.to.keyVia(node, f.line, f.g.sign*flips[at].Cost, true)
		place, _ := slices.BinarySearch(keys, keyOf[node])
		keys = slices.Insert(keys, place, keyOf[node])
		if len(keys) >= problem.BestChoices {
			keys = keys[:problem.BestChoices]
			f.to.limit = keys[problem.BestChoices-1]
		}
	}
	cheapest := slices.SortedStableFunc(slices.Values(flips), func(a, b flip) int { return cmp.Compare(f.g.sign*a.Cost, f.g.sign*b.Cost) })
	limit, kept := f.to.limit, map[int32]bool{}
	for _, x := range cheapest[:problem.BestChoices] {
		kept[x.other] = true
	}
	f.turnTo(f.line) // The limit has cut off paths that the cheapest may need.
	return slices.DeleteFunc(flips, func(x flip) bool {
		key, reached := keyOf[x.other]
		return !x.made && !kept[x.other] && (!reached || key > limit)
	})
}

// shorten finds the fewest moves that keep each choice's level, best choice first while the work lasts.
// The first search took the lowest level for each path, which may be a long way round.
func (f *flipper) shorten(flips []flip, choices []problem.Choice) {
	var order []int
	for k := range choices {
		if len(choices[k].Moves) > 2 {
			order = append(order, k)
		}
	}
	level := func(k int) float64 { return f.g.sign * choices[k].Value.Number }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(level(a), level(b)) })
	budget := f.Meter.Spent() + shortestChainWork
	for _, k := range order {
		if f.Meter.Spent() > budget {
			return
		}
		x := flips[k]
		x.search.start(f.line, level(k), math.Inf(1))
		x.search.reach(x.other)
		choices[k].Moves = f.moves(x.Pair, x.search.flips(x.other))
	}
}

// moves says what flipping a cell and others does to each row, starting with the cell's own.
func (f *flipper) moves(own problem.Pair, others []problem.Pair) []problem.Move {
	var moves []problem.Move
	open := map[int32]int{} // where a row's move lacks one end
	for k, pair := range slices.Concat([]problem.Pair{own}, others) {
		if k > 0 && pair.Cell() == own.Cell() {
			continue
		}
		made := f.g.makes(pair.Cell())
		at, found := open[pair.Row]
		if found && made == (moves[at].From == problem.Nowhere) {
			delete(open, pair.Row)
		} else {
			at, open[pair.Row] = len(moves), len(moves)
			moves = append(moves, problem.Move{Row: pair.Row, From: problem.Nowhere, To: problem.Nowhere})
		}
		if made {
			moves[at].From = pair.Column
		} else {
			moves[at].To = pair.Column
		}
	}
	return moves
}
