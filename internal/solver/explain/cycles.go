package explain

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
)

// arc is a residual arc between a row and a column, which flips their cell.
type arc struct {
	problem.Pair
	tail, head int32
	// key is a lower bound on the key of any cycle through the arc.
	key float64
}

// leastCycle returns an arc of the loaded plan's least cycle, and that cycle's key, which is infinite if there is none.
func (s *search) leastCycle() (chosen arc, least float64) {
	g, costs := s.g, s.g.lines[problem.RowSide]
	defer func() { g.lines[problem.RowSide] = costs }()
	least = math.Inf(1)
	for a := range g.candidateArcs {
		// Starting at the arc's key adds it to the path's for a sum, and takes the greater of the two for a bottleneck.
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
	evaluated, err := evaluate.Solution(g.p, flipped(best.Pairs, append(s.flips(chosen.tail), chosen.Pair)))
	if err != nil {
		return nil, nil //nolint:nilerr // A value past float64 ends the list.
	}
	next := best.child(&evaluated, chosen.Cell())
	if g.potential != nil {
		next.potential = s.raisedPotentials(least)
	}
	return next, nil
}

// child returns the plan of solution s, which is the best once the given cell of p is flipped and frozen.
func (p *plan) child(s *problem.Solution, cell problem.Cell) *plan {
	return &plan{
		Alternative: problem.Alternative{Pairs: slices.Clone(s.Pairs), Value: s.Value, Total: s.Total},
		frozen:      append(slices.Clip(p.frozen), cell),
	}
}

// arcKey is a lower bound on the key of a cycle through an arc: its reduced cost, or for a bottleneck its level.
func (g *residual) arcKey(tail, head int32, cost float64, makesPair bool) float64 {
	switch {
	case g.potential != nil:
		return max(0, cost+g.potential[tail]-g.potential[head])
	case makesPair:
		return max(g.floor(), cost)
	}
	return g.floor()
}

// candidateArcs yields arcs of which some least cycle contains one: each arc that drops a pair, and the best
// addition. Any other assignment either drops a pair, or only adds pairs, and is then no better than adding the
// best cell alone.
func (g *residual) candidateArcs(yield func(arc) bool) {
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
