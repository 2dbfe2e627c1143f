package explain

import (
	"cmp"
	"math"
	"slices"

	"assignq/internal/problem"
)

// The k best plans come from Hamacher and Queyranne's binary partition ("K best solutions to combinatorial
// optimization problems", 1985). The assignments are divided into parts, and each part knows its best plan and its
// second best. The next alternative is the best of all the second bests. Its part is then split on a cell in which
// its two plans differ, so that each is the best of one half. So each alternative takes two searches for a second
// best.
//
// Murty's partition instead solves a subproblem for every pair. Here a second best is the least cycle through any
// pair, and each pair's search stops at the least so far: O(pairs × cells) at worst, and nearer O(cells) when plans
// lie close together.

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
		if p.Objective.TwoStage() {
			g.ceiling = g.floor()
		}
		g.price(e.Solution.Certificate.Duals)
	}
	if !p.Objective.Lexicographic() && e.Solution.Outcome == problem.Optimal && !g.potentialsTooLarge() {
		found, err := e.partition(optimum, k, g.newSearch(forward).secondBest)
		// Under minimax_sum the cycles use only cells up to the optimum's level, which may give fewer than k plans.
		if err != nil || len(found) == k || !p.Objective.TwoStage() {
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
				at, _ := slices.BinarySearchFunc(parts, next, func(p part, next *plan) int {
					return e.compare(p.second.Alternative, next.Alternative)
				})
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
	if order == 0 && objective.TwoStage() {
		return cmp.Compare(sign*a.Total, sign*b.Total)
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
