package explain

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
)

// arc is one that flips a cell.
type arc struct {
	problem.Pair
	tail, head int32
	// key is that of a cycle of this arc and a path with no key of its own.
	key float64
}

// leastCycle returns an arc of the loaded plan's least cycle, and that cycle's key, which is infinite if there is none.
func (s *search) leastCycle() (chosen arc, least float64) {
	g, costs := s.g, s.g.lines[problem.RowSide]
	defer func() { g.lines[problem.RowSide] = costs }()
	least = math.Inf(1)
	for a := range g.arcsOfEveryCycle {
		// A sum's arc adds to the path's key, and a bottleneck's is a floor under it.
		s.start(a.head, a.key, least)
		if !s.reach(a.tail) {
			continue
		}
		first := math.IsInf(least, 1)
		chosen, least = a, s.key[a.tail]
		if least <= g.floor() {
			break
		}
		if first {
			g.lines[problem.RowSide] = g.shortlist(least)
		}
	}
	return chosen, least
}

// shortlist returns costs that hold every cell whose arc's key is under a limit, and few others if it can.
// It makes the alternatives of a 500×500 sum 4 times faster.
func (g *residual) shortlist(limit float64) problem.Costs {
	const perLine = 32
	costs, potential := g.lines[problem.RowSide], g.potential
	if potential == nil {
		potential = g.zeros
	}
	m := &problem.Matrix{Rows: g.p.Rows, Columns: g.p.Columns, RowStart: make([]int32, g.p.Rows+1), ColumnIndex: []int32{}}
	var buffer problem.Buffer
	for row := range g.p.Rows {
		cells, under, prices := costs.Row(row, &buffer), limit-potential[row], potential[g.p.Rows:]
		for k, cost := range cells.Cells {
			if column := cells.Column(k); float64(g.sign*cost)-prices[column] < under && cost != problem.Forbidden {
				m.Cells, m.ColumnIndex = append(m.Cells, cost), append(m.ColumnIndex, column)
			}
		}
		if len(m.Cells) > perLine*g.nodes() {
			return costs
		}
		m.RowStart[row+1] = int32(len(m.Cells))
		g.meter.Spend(len(cells.Cells))
	}
	return m
}

// secondBest flips the least cycle.
func (s *search) secondBest(best *plan) (*plan, error) {
	g := s.g
	g.load(best)
	chosen, least := s.leastCycle()
	if math.IsInf(least, 1) {
		return nil, nil
	}
	s.start(chosen.head, chosen.key, math.Inf(1))
	s.reach(chosen.tail)
	tallied, err := evaluate.Solution(g.p, flipped(best.Pairs, append(s.flips(chosen.tail), chosen.Pair)))
	if err != nil {
		return nil, nil //nolint:nilerr // A value past float64 ends the list.
	}
	next := best.then(&tallied, chosen.Cell())
	if g.potential != nil {
		next.potential = s.raisedPotentials(least)
	}
	return next, nil
}

// then returns the plan that is best once a cell of this one is flipped and frozen.
func (p *plan) then(s *problem.Solution, cell problem.Cell) *plan {
	return &plan{
		Alternative: problem.Alternative{Pairs: slices.Clone(s.Pairs), Value: s.Value, Total: s.Total},
		frozen:      append(slices.Clip(p.frozen), cell),
	}
}

// arcKey is the least key of a cycle that has an arc.
func (g *residual) arcKey(tail, head int32, cost float64, makesPair bool) float64 {
	switch {
	case g.potential != nil:
		return max(0, cost+g.potential[tail]-g.potential[head])
	case makesPair:
		return max(g.floor(), cost)
	}
	return g.floor()
}

// arcsOfEveryCycle yields arcs such that a least cycle has one of them. Another assignment either
// drops a pair, or adds to all of them, and is then no better than adding the best cell alone.
func (g *residual) arcsOfEveryCycle(yield func(arc) bool) {
	if pair, found := g.bestAddition(); found {
		column := g.node(problem.ColumnSide, pair.Column)
		if !yield(arc{pair, pair.Row, column, g.arcKey(pair.Row, column, g.sign*pair.Cost, true)}) {
			return
		}
	}
	for row := range int32(g.p.Rows) {
		for _, l := range g.links[row] {
			cell := g.cell(row, l.to)
			pair := problem.Pair{Row: cell.Row, Column: cell.Column, Cost: g.sign * l.cost}
			if l.droppable && !yield(arc{pair, l.to, row, g.arcKey(l.to, row, -l.cost, false)}) {
				return
			}
		}
	}
}

// bestAddition is the best cell that can be added to the plan with no other change.
func (g *residual) bestAddition() (best problem.Pair, found bool) {
	var buffer problem.Buffer
	for row := int32(0); g.grows && int(row) < g.p.Rows; row++ {
		if !g.mayChange(row, +1) {
			continue
		}
		cells := g.lines[problem.RowSide].Row(int(row), &buffer)
		for column, cost := range cells.Allowed() {
			node := g.node(problem.ColumnSide, column)
			if (!found || g.sign*cost < g.sign*best.Cost) && g.sign*cost <= g.ceiling && g.mayChange(node, +1) &&
				!slices.ContainsFunc(g.links[row], func(l link) bool { return l.to == node }) {
				best, found = problem.Pair{Row: row, Column: column, Cost: cost}, true
			}
		}
		g.meter.Spend(len(cells.Cells))
	}
	return best, found
}
