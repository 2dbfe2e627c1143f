package assign

import (
	"fmt"
	"math"

	"assignq/internal/problem"
)

// solution copies a result into the checker's own types.
func (r *Result) solution() (problem.Solution, error) {
	outcome := map[Status]problem.Outcome{Optimal: problem.Optimal, Feasible: problem.Feasible,
		Infeasible: problem.Infeasible}[r.Status]
	if outcome == 0 {
		return problem.Solution{}, fmt.Errorf("a result that is %q has no answer to check", r.Status)
	}
	own := r.alternative()
	s := problem.Solution{Outcome: outcome, Pairs: own.Pairs, Value: own.Value, Total: own.Total, Bound: optional(r.Bound)}
	if r.Moves != nil {
		s.Moves = problem.Some(int64(*r.Moves))
	}
	for _, other := range r.Alternatives {
		s.Alternatives = append(s.Alternatives, other.alternative())
	}
	if c := r.Certificate; c != nil {
		s.Certificate = problem.Certificate{
			Blocking: c.Blocking.blocking(), Shortfall: c.Shortfall.blocking(), Duals: (*problem.Duals)(c.Duals),
			Moves: c.Moves.prices(),
		}
		for _, level := range c.Levels {
			s.Certificate.Levels = append(s.Certificate.Levels,
				problem.LevelPrices{Level: or(level.Level, math.NaN()), Prices: *level.prices()})
		}
	}
	return s, nil
}

func optional(number *float64) problem.Optional[float64] {
	return problem.Optional[float64]{Number: or(number, 0), Valid: number != nil}
}

func (a *Assignment) alternative() problem.Alternative {
	own := problem.Alternative{Value: optional(a.Value), Total: or(a.Total, math.Inf(1))}
	for _, pair := range a.Pairs {
		own.Pairs = append(own.Pairs, problem.Pair{Row: narrow(pair.Row), Column: narrow(pair.Column), Cost: pair.Cost})
	}
	return own
}

func (s *LineSet) blocking() *problem.Blocking {
	for _, side := range problem.Sides {
		if s != nil && s.Side == side.String() {
			return &problem.Blocking{Side: side, Members: s.Members}
		}
	}
	return nil
}

func (p *Prices) prices() *problem.Prices {
	if p == nil {
		return nil
	}
	own := &problem.Prices{Base: [...]int32{p.RowBase, p.ColumnBase}}
	for side, prices := range [...][][2]int32{p.Rows, p.Columns} {
		for _, price := range prices {
			own.Lines[side] = append(own.Lines[side], problem.Price{Line: price[0], Amount: price[1]})
		}
	}
	return own
}
