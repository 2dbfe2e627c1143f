package old

import (
	"math"
	"slices"
	"strings"
	"testing"

	"assignq/internal/problem"
)

func TestConstrainedCheckerRejectsTampering(t *testing.T) {
	x := Forbidden
	// Rows 0 to 2 compete for the two places of column 0, and column 2 has room to spare.
	grid := gridOf([]float64{1, x, x}, []float64{2, x, x}, []float64{7, x, x}, []float64{1, 3, 6}, []float64{x, 2, 4})
	capacity := []int32{2, 1, 2e9}
	partial := Problem{Matrix: grid, Objective: MinimaxSum, Partial: true, Loads: problem.Loads{ColumnMax: capacity}}
	priced := Problem{Matrix: grid, Objective: MinSum, UnassignedCost: new(5.0), Loads: problem.Loads{ColumnMax: capacity}}
	dwarfed := Problem{Matrix: grid, Objective: MinSum, UnassignedCost: new(1e18), Loads: problem.Loads{ColumnMax: capacity}}
	tight := Problem{Matrix: grid, Objective: MaxSum, Loads: problem.Loads{ColumnMax: capacity}}
	roomy := Problem{Matrix: sparseOf(grid), Objective: MaxSum, Loads: problem.Loads{ColumnMax: []int32{3, 1, 2}}}
	restate := func(p *Problem, s *Solution) { s.Total, s.Value, _ = constrainedValue(p, s.Pairs) }

	for _, c := range []struct {
		p      Problem
		want   string
		tamper func(*Solution)
	}{
		{partial, "not an outcome", func(s *Solution) { s.Outcome = 9 }},
		{partial, "never infeasible", func(s *Solution) { *s = Solution{Outcome: Infeasible, Certificate: s.Certificate} }},
		{partial, "not a cell", func(s *Solution) { s.Pairs[0].Column = -1 }},
		{partial, "not a cell", func(s *Solution) { s.Pairs[3].Row = 5 }},
		{partial, "used twice", func(s *Solution) { s.Pairs[1] = s.Pairs[0] }},
		{partial, "may not have", func(s *Solution) { s.Pairs[0].Column = 1 }},
		{partial, "costs 1, not NaN", func(s *Solution) { s.Pairs[0].Cost = math.NaN() }},
		{partial, "capacity of 2", func(s *Solution) { s.Pairs[2] = Pair{Row: 3, Column: 0, Cost: 1} }},
		{partial, "total is", func(s *Solution) { s.Total-- }},
		{partial, "value should be", func(s *Solution) { s.Value.Valid = false }},
		{partial, "bound is NaN", func(s *Solution) { s.Bound = Some(math.NaN()) }},
		{partial, "no shortfall", func(s *Solution) { s.Certificate.Shortfall = nil }},
		{partial, "shortfall proves too little", func(s *Solution) { s.Certificate.Shortfall.Members = []int32{0, 1} }},
		{partial, "shortfall proves too little", func(s *Solution) { s.Certificate.Shortfall.Side = ColumnSide }},
		{partial, "shortfall proves too little", func(s *Solution) { s.Pairs = s.Pairs[1:]; restate(&partial, s) }},
		{partial, "repeated", func(s *Solution) { s.Certificate.Shortfall.Members = []int32{0, 0, 0} }},
		{partial, "not one of the rows", func(s *Solution) { s.Certificate.Blocking.Members = []int32{5} }},
		{partial, "neither rows nor columns", func(s *Solution) { s.Certificate.Blocking.Side = 2 }},
		{partial, "no blocking set", func(s *Solution) { s.Certificate.Blocking = nil }},
		{partial, "blocking set proves too little", func(s *Solution) { s.Certificate.Blocking = s.Certificate.Shortfall }},
		{partial, "blocking set proves too little", func(s *Solution) { s.Pairs[1] = Pair{Row: 2, Column: 0, Cost: 7}; restate(&partial, s) }},
		{partial, "no duals", func(s *Solution) { s.Certificate.Duals = nil }},
		{partial, "not a 5×3", func(s *Solution) { s.Certificate.Duals.Columns = nil }},
		{partial, "not a finite", func(s *Solution) { s.Certificate.Duals.Rows[2] = math.NaN() }},
		{partial, "not a finite", func(s *Solution) { s.Certificate.Duals.PerPair = x }},
		{partial, "wrong sign", func(s *Solution) { s.Certificate.Duals.Rows[2] = 1e-9 }},
		{partial, "wrong sign", func(s *Solution) { s.Certificate.Duals.Columns[2] = 1e-9 }},
		{partial, "has room, but a price", func(s *Solution) { s.Certificate.Duals.Columns[2] = -1e-9 }},
		{partial, "left out, but has a price", func(s *Solution) { s.Certificate.Duals.Rows[2] = -1 }},
		{partial, "do not add up", func(s *Solution) { s.Certificate.Duals.PerPair++ }},
		{partial, "do not add up", func(s *Solution) { s.Certificate.Duals.Rows[0] = -math.MaxFloat64 }},
		{priced, "value should be", func(s *Solution) { s.Value = Some(s.Total) }},
		{priced, "price per pair", func(s *Solution) { s.Certificate.Duals.PerPair++ }},
		{priced, "price per pair", func(s *Solution) { s.Certificate.Duals.PerPair-- }},
		{priced, "do not prove", func(s *Solution) { s.Pairs = s.Pairs[1:]; restate(&priced, s) }},
		{priced, "no duals", func(s *Solution) { s.Pairs, s.Certificate = nil, Certificate{}; restate(&priced, s) }},
		{dwarfed, "price per pair", func(s *Solution) { s.Certificate.Shortfall = nil }},
		{dwarfed, "do not prove", func(s *Solution) {
			// These prices fit a worse assignment as far as float64 can tell.
			s.Pairs[1] = Pair{Row: 2, Column: 0, Cost: 7}
			s.Certificate.Duals = &Duals{Rows: []float64{0, 0, 0, -1e18, -1e18}, Columns: []float64{-1e18, 0, 0}, PerPair: 1e18}
			restate(&dwarfed, s)
		}},
		{tight, "yet has pairs", func(s *Solution) { s.Total = 1 }},
		{tight, "proves too little", func(s *Solution) { s.Certificate.Blocking.Members = []int32{0, 1, 2, 3} }},
		{tight, "proves too little", func(s *Solution) { s.Certificate.Blocking.Members = nil }},
		{roomy, "every row must be placed", func(s *Solution) { s.Pairs, s.Outcome = s.Pairs[1:], Feasible }},
		{roomy, "beyond a cost of row 4", func(s *Solution) {
			s.Pairs[4], s.Certificate.Duals.Rows[4] = Pair{Row: 4, Column: 1, Cost: 2}, 2
			restate(&roomy, s)
		}},
	} {
		s, err := new(Workspace).Solve(t.Context(), &c.p, Options{})
		if err != nil {
			t.Fatal(err)
		}
		c.tamper(&s)
		if err := Verify(t.Context(), &c.p, &s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

// The optimum's certificate, with row prices made to fit, must not pass for a worse assignment.
func TestConstrainedCheckerRejectsWorseAssignments(t *testing.T) {
	worse := 0
	for k, kind := range costKinds {
		r := seeded(uint64(980 + k))
		for range constrainedTrials {
			p := constrainedRandom(r, 6, 4, kind.cost)
			s, err := new(Workspace).Solve(t.Context(), p, Options{})
			if err != nil || s.Outcome != Optimal || len(s.Pairs) == 0 {
				continue
			}
			best, at := constrainedRankOf(p, s.Pairs), r.IntN(len(s.Pairs))
			pair := &s.Pairs[at]
			pair.Column = int32(r.IntN(p.Columns))
			pair.Cost = p.At(int(pair.Row), int(pair.Column))
			if d := s.Certificate.Duals; d != nil {
				d.Rows[pair.Row] = pair.Cost - d.Columns[pair.Column] - d.PerPair
			}
			if pair.Cost == Forbidden {
				s.Pairs = slices.Delete(s.Pairs, at, at+1)
			}
			if s.Total, s.Value, err = constrainedValue(p, s.Pairs); err != nil {
				continue
			}
			if s.Covering.FinalLevel = s.Value; constrainedMatches(p, &s, best) != nil {
				if worse++; Verify(t.Context(), p, &s) == nil {
					t.Fatalf("passed: %+v\n%s", s, constrainedDescribe(p))
				}
			}
		}
	}
	if worse < constrainedTrials {
		t.Errorf("only %d worse assignments were tried", worse)
	}
}
