// Package evaluate works out what follows from a solution's pairs: its total, value and moves.
package evaluate

import (
	"math"
	"slices"

	"assignq/internal/problem"
)

// Solution returns the Optimal solution that makes the given sorted pairs, as yet without a certificate.
// The error is an *InvalidError, for a sum past float64.
func Solution(p *problem.Problem, pairs []problem.Pair) (problem.Solution, error) {
	s := problem.Solution{Outcome: problem.Optimal, Pairs: pairs, Total: Total(pairs)}
	if p.Previous != nil {
		s.Moves = problem.Some(moves(p.Previous, pairs))
	}
	if p.Objective.Bottleneck() {
		s.Value = worst(pairs, p.Objective.Sign())
		return s, nil
	}
	s.Value = problem.Some(s.Total)
	if math.IsInf(s.Total, 0) {
		return s, &problem.InvalidError{Reason: "the total of the assigned costs overflows float64 (about 1.8e308); " +
			"scale the costs down, or mark pairs that may not be used as forbidden"}
	}
	if p.UnassignedCost == nil || len(pairs) == p.Rows {
		return s, nil
	}
	charged := slices.Repeat([]problem.Pair{{Cost: *p.UnassignedCost}}, p.Rows)
	copy(charged, pairs)
	s.Value.Number = Total(charged)
	if math.IsInf(s.Value.Number, 0) {
		return s, &problem.InvalidError{Reason: "the value overflows float64 (about 1.8e308) once unassigned_cost is added " +
			"for each row left out; use a smaller one, or partial to place as many rows as possible"}
	}
	return s, nil
}

func worst(pairs []problem.Pair, sign float64) (value problem.Optional[float64]) {
	for _, pair := range pairs {
		if !value.Valid || sign*pair.Cost > sign*value.Number {
			value = problem.Some(pair.Cost + 0) // Adding zero turns -0 into 0.
		}
	}
	return value
}

func moves(previous []problem.Cell, pairs []problem.Pair) int64 {
	moves := int64(len(previous))
	for _, pair := range pairs {
		if problem.Holds(previous, pair.Cell()) {
			moves--
		}
	}
	return moves
}
