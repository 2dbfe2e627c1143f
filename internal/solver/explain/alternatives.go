package explain

import (
	"cmp"
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/tally"
)

// The k best plans come from Hamacher and Queyranne's binary partition ("K best solutions to
// combinatorial optimization problems", 1985). Each part of the assignments knows its best plan and its
// second best. The best of the seconds is next, and its part is split on a cell in which the two differ,
// so that each is the best of one half. That takes two searches for a second best for each plan.
//
// It departs from Murty's partition, which solves a child for every pair. Here a second best is the
// least cycle through any pair, and each pair's search stops at the least so far: O(pairs × cells) at
// worst, and nearer O(cells) when plans lie close together.

// part is the assignments that agree with a plan on its frozen cells.
type part struct{ best, second *plan }

// secondBest returns the best plan of a part other than its best, or nil. That plan freezes one cell
// more, in which the two differ.
type secondBest func(best *plan) (*plan, error)

// Alternatives returns the k next best assignments in order, or all if there are fewer.
func (e *Explainer) Alternatives(k int) ([]problem.Alternative, error) {
	p, g, optimum := e.Problem, e.newResidual(), e.optimum()
	g.load(optimum)
	if p.Objective.Sums() {
		if p.Objective == problem.MinimaxSum {
			g.ceiling = g.floor()
		}
		g.price(e.Solution.Certificate.Duals)
	}
	if !p.Objective.Lexicographic() && e.Solution.Outcome == problem.Optimal && !g.pricesDrownPairs() {
		found, err := e.partition(optimum, k, g.newCycles().secondBest)
		// The cycles of minimax_sum keep to the optimum's level, which may hold too few.
		if err != nil || len(found) == k || p.Objective != problem.MinimaxSum {
			return found, err
		}
	}
	g.ceiling = math.MaxFloat64
	return e.partition(e.optimum(), k, e.resolveSecondBest(g))
}

func (e *Explainer) partition(optimum *plan, k int, second secondBest) ([]problem.Alternative, error) {
	found := make([]problem.Alternative, 0, k)
	var parts []part
	for halves := []*plan{optimum}; len(found) < k; {
		for _, best := range halves {
			next, err := second(best)
			if err != nil {
				return nil, err
			}
			if next != nil {
				at, _ := slices.BinarySearchFunc(parts, next, func(p part, next *plan) int { return e.compare(p.second.Alternative, next.Alternative) })
				parts = slices.Insert(parts, at, part{best, next})
			}
		}
		if len(parts) == 0 {
			break
		}
		split, kept := parts[0], *parts[0].best
		kept.frozen = split.second.frozen
		found, halves = append(found, split.second.Alternative), []*plan{&kept, split.second}
		parts = slices.Delete(parts, 0, 1)
	}
	// Rounded prices may have put two nearly equal totals the wrong way round.
	slices.SortStableFunc(found, e.compare)
	return found, nil
}

// compare orders assignments by the objective, best first.
func (e *Explainer) compare(a, b problem.Alternative) int {
	objective := e.Problem.Objective
	sign := objective.Sign()
	if objective.Lexicographic() {
		return slices.Compare(worstFirst(a.Pairs, sign), worstFirst(b.Pairs, sign))
	}
	if !a.Value.Valid || !b.Value.Valid {
		return cmp.Compare(len(a.Pairs), len(b.Pairs))
	}
	order := cmp.Compare(sign*a.Value.Number, sign*b.Value.Number)
	if order == 0 && objective == problem.MinimaxSum {
		return cmp.Compare(a.Total, b.Total)
	}
	return order
}

func worstFirst(pairs []problem.Pair, sign float64) []float64 {
	costs := make([]float64, len(pairs))
	for k, pair := range pairs {
		costs[k] = sign * pair.Cost
	}
	slices.Sort(costs)
	slices.Reverse(costs)
	return costs
}

// cycles finds second bests by path searches.
type cycles struct {
	g      *residual
	search *search
}

func (g *residual) newCycles() *cycles { return &cycles{g, g.newSearch(forward)} }

// arc is one that flips a cell.
type arc struct {
	problem.Pair
	tail, head int32
	// key is that of a cycle of this arc and a path with no key of its own.
	key float64
}

func (c *cycles) secondBest(best *plan) (*plan, error) {
	g, s := c.g, c.search
	g.load(best)
	floor, least := g.floor(), math.Inf(1)
	var chosen arc
	for a := range g.arcsOfEveryCycle {
		// A sum's arc adds to the path's key, and a bottleneck's is a floor under it.
		s.start(a.head, a.key)
		if s.reach(a.tail, least) {
			chosen, least = a, s.key[a.tail]
		}
		if least <= floor {
			break
		}
	}
	if math.IsInf(least, 1) {
		return nil, nil
	}
	s.start(chosen.head, chosen.key)
	s.reach(chosen.tail, math.Inf(1))
	tallied, err := tally.Solution(g.p, flipped(best.Pairs, append(s.flips(chosen.tail), chosen.Pair)))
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

// arcsOfEveryCycle yields arcs such that a least cycle has one of them. Another assignment either
// drops a pair, or adds to all of them, and is then no better than adding the best cell alone.
func (g *residual) arcsOfEveryCycle(yield func(arc) bool) {
	keyOf := func(tail, head int32, cost float64, makesPair bool) float64 {
		if g.potential != nil {
			return max(0, cost+g.potential[tail]-g.potential[head])
		} else if makesPair {
			return max(g.floor(), cost)
		}
		return g.floor()
	}
	if pair, found := g.bestAddition(); found {
		column := g.node(problem.ColumnSide, pair.Column)
		if !yield(arc{pair, pair.Row, column, keyOf(pair.Row, column, g.sign*pair.Cost, true)}) {
			return
		}
	}
	for row := range int32(g.p.Rows) {
		for _, l := range g.links[row] {
			cell := g.cell(row, l.to)
			pair := problem.Pair{Row: cell.Row, Column: cell.Column, Cost: g.sign * l.cost}
			if l.droppable && !yield(arc{pair, l.to, row, keyOf(l.to, row, -l.cost, false)}) {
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
