package explain

import (
	"errors"
	"math"
	"slices"

	"assignq/internal/problem"
)

// Solving again with a pair pinned or forbidden is slow, but takes any objective and any numbers.

// lostToRounding reports whether a value is too small to trust after cancellation among terms as large as largest,
// as when a plan gives up a bonus of 1e18.
func lostToRounding(value, largest float64) bool {
	return largest > 1e9 && largest > 1e6*math.Abs(value)
}

// largest is the greatest magnitude among the plan's pairs and potentials.
func (g *residual) largest() (largest float64) {
	for _, potential := range g.potential {
		largest = max(largest, math.Abs(potential))
	}
	for _, pair := range g.Pairs {
		largest = max(largest, math.Abs(pair.Cost))
	}
	return largest
}

// potentialsTooLarge reports whether the potentials are too large to tell the smaller pairs' costs apart.
func (g *residual) potentialsTooLarge() bool {
	largest := g.largest()
	return g.potential != nil && slices.ContainsFunc(g.Pairs, func(pair problem.Pair) bool {
		return largest > 1e12*max(1, math.Abs(pair.Cost))
	})
}

// resolve returns the best plan with a cell flipped and the frozen ones as they are, or nil if there is none.
func (e *Explainer) resolve(from *plan, cell problem.Cell) (*plan, error) {
	p := *e.Problem
	p.Explain, p.Alternatives, p.Previous = false, 0, nil
	p.Pinned, p.ForbiddenPairs = nil, slices.Clone(p.ForbiddenPairs)
	for _, frozen := range append(slices.Clip(from.frozen), cell) {
		if from.makes(frozen) != (frozen == cell) {
			p.Pinned = append(p.Pinned, frozen)
		} else {
			p.ForbiddenPairs = append(p.ForbiddenPairs, frozen)
		}
	}
	var s problem.Solution
	err := p.Validate()
	if err == nil {
		s, err = e.Solve(&p)
	}
	if _, impossible := errors.AsType[*problem.InvalidError](err); impossible {
		return nil, nil
	}
	if err != nil || s.Outcome == problem.Infeasible || p.Partial && len(s.Pairs) < len(from.Pairs) {
		return nil, err
	}
	return from.child(&s, cell), nil
}

// resolveSecondBest solves once for each pair.
func (e *Explainer) resolveSecondBest(g *residual) secondBest {
	return func(best *plan) (second *plan, _ error) {
		g.load(best)
		for a := range g.candidateArcs {
			next, err := e.resolve(best, a.Cell())
			if err != nil {
				return nil, err
			}
			if next != nil && (second == nil || e.compare(next.Alternative, second.Alternative) < 0) {
				second = next
			}
		}
		return second, nil
	}
}
