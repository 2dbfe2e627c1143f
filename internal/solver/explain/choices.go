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
// Unless only is problem.Nowhere, it returns the pairs made and that column's.
func (e *Explainer) Row(row, only int32) ([]problem.Choice, error) {
	f := e.newFlipper()
	f.startAt(row)
	var flips []flip
	for column, cost := range f.g.lines[problem.RowSide].Row(int(row), new(problem.Buffer)).Allowed() {
		x := f.flipOf(f.g.node(problem.ColumnSide, column), cost)
		if only == problem.Nowhere || only == column || x.made {
			flips = append(flips, x)
		}
	}
	if len(flips) > problem.MaxChoices && only == problem.Nowhere {
		flips = f.best(flips)
	}
	choices, listed := make([]problem.Choice, len(flips)), 0
	// list sets a choice's moves from the cells that it flips. count is the number of moves, or 0 if unknown.
	list := func(c *problem.Choice, cells []problem.Pair, count int) {
		cut := listed >= problem.MaxListedMoves && c.Column != only
		if head := 2 * problem.FirstMoves; cut && count > 0 && len(cells) > head {
			cells = append(cells[:head], cells[len(cells)-1]) // a path's last cell may be the row's own
		}
		c.Moves = f.moves(c.Pair, cells)
		if cut && len(c.Moves) >= problem.FirstMoves {
			c.Moves, c.Unlisted = slices.Clone(c.Moves[:problem.FirstMoves]), cmp.Or(count, len(c.Moves))-problem.FirstMoves
		}
		listed += len(c.Moves)
	}
	var onPaths []int // the choices whose moves follow from a search
	for k, x := range flips {
		value, changed, err := f.value(x)
		if err != nil {
			return nil, err
		}
		choices[k] = problem.Choice{WhatIf: problem.WhatIf{Pair: x.Pair, Value: value}, Assigned: x.made}
		if value.Valid && changed != nil {
			list(&choices[k], changed, 0)
		} else if value.Valid {
			onPaths = append(onPaths, k)
		}
	}
	level := func(k int) float64 { return f.g.sign * choices[k].Value.Number }
	slices.SortStableFunc(onPaths, func(a, b int) int {
		return cmp.Or(cmp.Compare(level(a), level(b)), cmp.Compare(f.g.sign*flips[a].Cost, f.g.sign*flips[b].Cost))
	})
	// For a bottleneck, the first search minimised each path's level, which may take many more moves than the
	// choice needs. Until the budget runs out, a second search finds the fewest moves within the choice's level.
	again, workLeft := map[*search]*search{f.from: f.g.newSearch(forward), f.to: f.g.newSearch(backward)}, shortestChainWork
	for _, k := range onPaths {
		s, end := flips[k].search, flips[k].other
		if f.g.potential == nil && workLeft >= 0 && s.rowsOn(end) > 2 {
			before := f.Meter.Spent()
			s = again[s]
			s.start(f.line, level(k), math.Inf(1))
			s.reach(end)
			workLeft -= int(f.Meter.Spent() - before)
		}
		cells := s.flips(end)
		list(&choices[k], cells, s.rowsOn(end))
		f.Meter.Spend(len(cells))
	}
	return choices, nil
}

// best keeps the pairs made, the others of best value, and the cheapest, which are the ones people ask about.
func (f *flipper) best(flips []flip) []flip {
	// A flip's key is at least that of its path and that of its own arc. Paths are settled in rising order, so the
	// search can stop once no unsettled flip has an arc under the limit, the BestChoices-th least key so far.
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
	cheapest := slices.SortedStableFunc(slices.Values(flips), func(a, b flip) int {
		return cmp.Compare(f.g.sign*a.Cost, f.g.sign*b.Cost)
	})
	limit, kept := f.to.limit, map[int32]bool{}
	for _, x := range cheapest[:problem.BestChoices] {
		kept[x.other] = true
	}
	f.startAt(f.line) // The limit has cut off paths that the cheapest may need.
	return slices.DeleteFunc(flips, func(x flip) bool {
		key, reached := keyOf[x.other]
		return !x.made && !kept[x.other] && (!reached || key > limit)
	})
}

// moves says what flipping a cell and others does to each row, starting with the cell's own.
func (f *flipper) moves(own problem.Pair, others []problem.Pair) []problem.Move {
	var moves []problem.Move
	open := map[int32]int{} // for each row, the index of a move that still lacks its From or its To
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
