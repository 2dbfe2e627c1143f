package old

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// solveConstrained returns the checked solution of a problem that is not Plain.
//
// It finds how many pairs can be made (constrained_matching.go), then the best level that keeps
// them (constrained_levels.go), then the best total (constrained_sum.go), as far as the objective asks.
func solveConstrained(ctx context.Context, p *Problem) (s Solution, err error) {
	if err := constraintFault(p); err != nil {
		return Solution{}, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			if _, ok := cause.(marketStopped); !ok {
				panic(cause)
			}
			s, err = Solution{}, ctx.Err()
		}
	}()
	if s, err = newMarket(ctx, p).solve(); err != nil {
		return Solution{}, err
	}
	return s, nil
}

// constraintFault says why the problem's constraints make no sense, or returns nil.
func constraintFault(p *Problem) error {
	reason := ""
	switch price := p.UnassignedCost; {
	case p.ColumnMax != nil && len(p.ColumnMax) != p.Columns:
		reason = fmt.Sprintf("column_capacity has %d numbers, but the matrix has %d columns", len(p.ColumnMax), p.Columns)
	case slices.ContainsFunc(p.ColumnMax, func(capacity int32) bool { return capacity < 0 }):
		reason = "column_capacity has a negative number"
	case price == nil:
		return nil
	case math.IsNaN(*price) || math.IsInf(*price, 0):
		reason = "unassigned_cost is not a finite number"
	case p.Objective.Bottleneck():
		reason = fmt.Sprintf("unassigned_cost needs the objective min_sum or max_sum, not %s", p.Objective)
	case p.Partial:
		reason = "unassigned_cost lets a row stay out whenever that pays, so it does not go with partial"
	default:
		return nil
	}
	return &InvalidError{Reason: reason}
}

func (m *market) solve() (Solution, error) {
	p := m.problem
	if m.places == 0 && (p.Partial || p.UnassignedCost != nil) || m.Rows == 0 {
		return m.checked(m.solution(m.nobodyPlaced()))
	}
	if p.UnassignedCost != nil {
		return m.solvePriced()
	}
	matching := m.mostPairs()
	if m.oneToOne && (matching.size == m.Rows || matching.size == m.Columns && p.Partial) {
		s, err := new(Workspace).Solve(m.ctx, &Problem{Matrix: p.Matrix, Objective: p.Objective}, Options{})
		if err != nil || m.adoptPlain(&s) {
			return s, err
		}
	}
	proof := Certificate{Shortfall: matching.shortfall()}
	if proof.Shortfall != nil && !p.Partial {
		return m.checked(Solution{Outcome: Infeasible, Certificate: Certificate{Blocking: proof.Shortfall}}, nil)
	}
	if p.Objective.Bottleneck() && matching.size > 0 {
		m.limit, proof.Blocking = m.leastLevel(matching)
	}
	if matching.size > 0 && p.Objective != Minimax && p.Objective != Maximin {
		return m.bestProven(marketGoal{matching: matching, proof: proof})
	}
	s, err := m.solution(matching.column)
	s.Certificate = proof
	return m.checked(s, err)
}

// adoptPlain reports whether a full one-to-one assignment passes as this problem's solution.
func (m *market) adoptPlain(s *Solution) bool {
	if d := s.Certificate.Duals; d != nil && m.Rows != m.Columns {
		// The plain checker lets rounding take the larger side's prices past zero; ours does not.
		spare := d.Columns
		if m.Rows > m.Columns {
			spare = d.Rows
		}
		for k, price := range spare {
			spare[k] = m.callers(min(m.sign*price, 0))
		}
	}
	return verifyConstrained(m.ctx, m.problem, s) == nil
}

// solution returns the solution that gives each row its column, as yet without a certificate.
func (m *market) solution(column []int32) (s Solution, err error) {
	s = Solution{Outcome: Optimal, Pairs: make([]Pair, 0, min(m.Rows, m.places)), Covering: new(m.stats)}
	for row, j := range column {
		if j != marketOut {
			s.Pairs = append(s.Pairs, Pair{Row: int32(row), Column: j, Cost: m.At(row, int(j))})
		}
		m.spend(16)
	}
	if s.Covering.Repairs > 0 {
		s.Covering.ResolvedBy = ByRepair
	}
	s.Total, s.Value, err = constrainedValue(m.problem, s.Pairs)
	if m.problem.Objective.Bottleneck() {
		s.Covering.FinalLevel = s.Value
	}
	return s, err
}

// checked passes on err, or else s once it has passed the checker.
func (m *market) checked(s Solution, err error) (Solution, error) {
	if err != nil {
		return s, err
	}
	if err := verifyConstrained(m.ctx, m.problem, &s); err != nil {
		m.poll()
		return s, fmt.Errorf("internal fault: the answer to a constrained problem failed its check: %w", err)
	}
	return s, nil
}

// constrainedValue returns the total of the pairs and the objective's value.
func constrainedValue(p *Problem, pairs []Pair) (total float64, value Optional[float64], err error) {
	if total, err = Total(pairs); err != nil {
		return 0, value, err
	}
	if p.Objective.Bottleneck() {
		for _, pair := range pairs {
			if !value.Valid || (pair.Cost < value.Number) == p.Objective.Maximises() {
				value = Some(pair.Cost + 0)
			}
		}
		return total, value, nil
	}
	if p.UnassignedCost == nil || len(pairs) == p.Rows {
		return total, Some(total), nil
	}
	charged := slices.Repeat([]Pair{{Cost: *p.UnassignedCost}}, p.Rows)
	copy(charged, pairs)
	if value.Number, err = Total(charged); err != nil {
		return 0, value, &InvalidError{Reason: "the value overflows float64 (about 1.8e308) once unassigned_cost is added " +
			"for each row left out; use a smaller one, or partial to place as many rows as possible"}
	}
	return total, Some(value.Number), nil
}
