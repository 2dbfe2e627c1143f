package old

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestVerifyRejectsTampering(t *testing.T) {
	m := gridOf([]float64{4, 1, Forbidden, 9}, []float64{2, 0, 5, 9}, []float64{3, 2, 2, 9})
	worse := func(s *Solution) {
		s.Pairs = []Pair{{Row: 0, Column: 0, Cost: 4}, {Row: 1, Column: 1, Cost: 0}, {Row: 2, Column: 2, Cost: 2}}
		if s.Total, s.Value = 6, Some(6.0); s.Certificate.Blocking != nil {
			s.Value = Some(4.0)
		}
	}
	for _, c := range []struct {
		objective Objective
		tamper    func(*Solution)
		want      string
	}{
		{Minimax, func(s *Solution) { s.Outcome = 0 }, "outcome 0 is unknown"},
		{Minimax, func(s *Solution) { s.Outcome = Infeasible }, "infeasible solution has pairs"},
		{Minimax, func(s *Solution) { *s = Solution{Outcome: Infeasible, Certificate: s.Certificate} }, "does not block"},
		{Minimax, func(s *Solution) { *s = Solution{Outcome: Infeasible} }, "no blocking set"},
		{Minimax, func(s *Solution) { s.Pairs = s.Pairs[1:] }, "full assignment has 3"},
		{Minimax, func(s *Solution) { s.Pairs[0].Row = -1 }, "outside"},
		{Minimax, func(s *Solution) { s.Pairs[2].Column = 4 }, "outside"},
		{Minimax, func(s *Solution) { s.Pairs[1] = Pair{Row: 0, Column: 0, Cost: 4} }, "row 0 is used twice"},
		{Minimax, func(s *Solution) { s.Pairs[1] = Pair{Row: 1, Column: 1, Cost: 0} }, "column 1 is used twice"},
		{Minimax, func(s *Solution) { slices.Reverse(s.Pairs) }, "not sorted"},
		{Minimax, func(s *Solution) { s.Pairs[0] = Pair{Row: 0, Column: 2, Cost: Forbidden} }, "forbidden"},
		{Minimax, func(s *Solution) { s.Pairs[0].Cost = math.NaN() }, "costs 1, not NaN"},
		{Minimax, func(s *Solution) { s.Total++ }, "add up to 5"},
		{Minimax, func(s *Solution) { s.Value.Number-- }, "pairs give 2"},
		{Minimax, func(s *Solution) { s.Value.Valid = false }, "value is missing"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking = nil }, "no blocking set"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking.Side = 7 }, "side 7"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking = &Blocking{Side: ColumnSide, Members: []int32{3}} }, "need not all be assigned"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking.Members = nil }, "does not block"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking.Members = []int32{0} }, "does not block"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking.Members = []int32{0, 0} }, "repeats"},
		{Minimax, func(s *Solution) { s.Certificate.Blocking.Members = []int32{3} }, "not one of the 3 rows"},
		{Minimax, worse, "does not block"},
		{MinSum, worse, "falls short"},
		{MinSum, func(s *Solution) { s.Value.Number = math.NaN() }, "value is NaN"},
		{MinSum, func(s *Solution) { s.Outcome, s.Total = Feasible, 4 }, "add up to 5"},
		{MinSum, func(s *Solution) { s.Outcome, s.Bound = Feasible, Some(math.NaN()) }, "bound"},
		{MinSum, func(s *Solution) { s.Certificate.Duals = nil }, "no duals"},
		{MinSum, func(s *Solution) { s.Certificate.Duals.Rows = nil }, "0 row and 4 column prices"},
		{MinSum, func(s *Solution) { s.Certificate.Duals.Rows[1] = math.NaN() }, "not a finite number"},
		{MinSum, func(s *Solution) { s.Certificate.Duals.Columns[1] = math.Inf(-1) }, "not a finite number"},
		{MinSum, func(s *Solution) { s.Certificate.Duals.Columns[3] = -1 }, "falls short"},
		{MinSum, func(s *Solution) { worse(s); s.Certificate.Duals.Columns[3] = 1 }, "falls short"},
		{MinSum, func(s *Solution) { worse(s); s.Certificate.Duals.Rows[0]++ }, "go beyond their cost"},
		{MinSum, func(s *Solution) { s.Certificate.Duals.Rows = []float64{9, 9, 9} }, "go beyond their cost"},
		{MaxSum, func(s *Solution) { s.Certificate.Duals.Rows[0] -= 4; s.Certificate.Duals.Rows[1] += 4 }, "go beyond their cost"},
		{MinimaxSum, func(s *Solution) { s.Certificate.Blocking = nil }, "no blocking set"},
		{MinimaxSum, func(s *Solution) { s.Certificate.Duals = nil }, "no duals"},
	} {
		for _, m := range []Matrix{m, sparseOf(m)} {
			p := &Problem{Matrix: m, Objective: c.objective}
			s := mustSolve(t, p, Options{})
			c.tamper(&s)
			if err := Verify(t.Context(), p, &s); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%v: got %v, want an error with %q", c.objective, err, c.want)
			}
		}
	}
}

func TestHugePricesDoNotHideAWorseTotal(t *testing.T) {
	p := &Problem{Matrix: gridOf([]float64{0.5, 1.5}, []float64{1.5, 0.5}), Objective: MinSum}
	s := Solution{Outcome: Optimal, Pairs: []Pair{{Row: 0, Column: 1, Cost: 1.5}, {Row: 1, Column: 0, Cost: 1.5}}, Total: 3, Value: Some(3.0)}
	for _, price := range []float64{1e15, 1e18, math.MaxFloat64} {
		s.Certificate.Duals = &Duals{Rows: []float64{price + 1.5, price + 1.5}, Columns: []float64{-price, -price}}
		if Verify(t.Context(), p, &s) == nil {
			t.Errorf("prices near %v prove a total of 3", price)
		}
	}
}

func TestOverflowingSlackDoesNotHideABetterCell(t *testing.T) {
	const largest = math.MaxFloat64
	p := &Problem{Matrix: gridOf([]float64{largest, -largest}, []float64{0, 0}), Objective: MinSum}
	s := Solution{Outcome: Optimal, Pairs: []Pair{{Row: 0, Column: 0, Cost: largest}, {Row: 1, Column: 1, Cost: 0}}, Total: largest, Value: Some(largest)}
	prices := []float64{-largest, -largest / 2, 0, largest / 2, largest}
	for _, u := range prices {
		for _, v := range prices {
			s.Certificate.Duals = &Duals{Rows: []float64{u, -v}, Columns: []float64{largest - u, v}}
			if Verify(t.Context(), p, &s) == nil {
				t.Errorf("%+v prove the worse total", s.Certificate.Duals)
			}
		}
	}
}

// Other methods borrow the engine's certificate, so it must sort their answers exactly.
func TestACertificateAcceptsEveryOptimumAndNothingWorse(t *testing.T) {
	r := seeded(8)
	for trial := range 1500 {
		p := randomProblem(r, 4, costKinds[trial%len(costKinds)].cost)
		engines, err := new(Workspace).Solve(t.Context(), p, Options{})
		if err != nil || engines.Outcome != Optimal || len(engines.Pairs) == 0 {
			continue
		}
		best := scoreOf(p, engines.Pairs)
		eachAssignment(p, func(pairs []Pair) {
			s, got := engines, scoreOf(p, pairs)
			if s.Total, err = Total(pairs); err != nil {
				return
			}
			if s.Pairs, s.Value = pairs, Some(s.Total); p.Objective.Bottleneck() {
				s.Value = Some(oracleSign(p) * got.worst)
			}
			// An equal total of smaller magnitudes has a smaller tolerance, which rounding may not meet.
			optimal := got.compare(p.Objective, best) <= 0 && (costKinds[trial%len(costKinds)].provable || got.scale.Cmp(best.scale) >= 0)
			if err := Verify(t.Context(), p, &s); optimal && err != nil || !closeTo(p, got, best) && err == nil {
				t.Fatalf("%+v with %v: %v", p, pairs, err)
			}
		})
	}
}

func TestVerifyNeverAcceptsWhatTheOracleRefuses(t *testing.T) {
	r := seeded(9)
	for trial := range 4000 {
		kind := costKinds[trial%len(costKinds)]
		p := randomProblem(r, 4, kind.cost)
		s, err := new(Workspace).Solve(t.Context(), p, Options{})
		if err != nil || s.Certificate.Duals == nil {
			continue
		}
		prices := [][]float64{s.Certificate.Duals.Rows, s.Certificate.Duals.Columns}[r.IntN(2)]
		price := &prices[r.IntN(len(prices))]
		*price += oneOf(r, 1, -1) * oneOf(r, 1, 0.5, 0.25, s.Total*1e-9, s.Total*3e-10, *price*1e-15, kind.cost(r))
		if Verify(t.Context(), p, &s) == nil && judgeDuals(p, &s) != nil {
			t.Fatalf("%+v passes with %+v", p, s.Certificate.Duals)
		}
	}
}
