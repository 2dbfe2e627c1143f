package check_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/family"
)

func solved(t *testing.T, p *problem.Problem) problem.Solution {
	t.Helper()
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	s, err := new(solver.Workspace).Solve(t.Context(), p, solver.Options{})
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return s
}

func gridOf(rows ...[]float64) problem.Matrix {
	return family.MatrixOf(len(rows), len(rows[0]), func(row, column int) float64 { return rows[row][column] })
}

// everySet lists every set of lines on either side, and no set at all.
func everySet(p *problem.Problem) []*problem.Blocking {
	sets := []*problem.Blocking{nil}
	for _, side := range problem.Sides {
		for mask := range 1 << p.Lines(side) {
			set := &problem.Blocking{Side: side}
			for line := range int32(p.Lines(side)) {
				if mask>>line&1 == 1 {
					set.Members = append(set.Members, line)
				}
			}
			sets = append(sets, set)
		}
	}
	return sets
}

// nudged returns duals with a few prices moved, which is where a false proof would be nearest.
func nudged(r *rand.Rand, p *problem.Problem, from *problem.Duals) *problem.Duals {
	d := &problem.Duals{Rows: make([]float64, p.Rows), Columns: make([]float64, p.Columns)}
	if from != nil {
		d = &problem.Duals{Rows: slices.Clone(from.Rows), Columns: slices.Clone(from.Columns), PerPair: from.PerPair}
	}
	for range r.IntN(4) {
		prices := []*float64{&d.Rows[r.IntN(p.Rows)], &d.Columns[r.IntN(p.Columns)], &d.PerPair}
		*prices[r.IntN(3)] += float64(r.IntN(9)-4) / 2
	}
	return d
}

func TestNoCertificateProvesAWorseAssignment(t *testing.T) {
	r, refused := family.Seeded(1), 0
	var checker check.Checker
	for range 1500 {
		p := family.Tiny(r)
		best, sets, all := solved(t, p), everySet(p), family.Assignments(p)
		if best.Outcome == problem.Feasible || (best.Outcome == problem.Infeasible) != (len(all) == 0) {
			t.Fatalf("%+v has %d assignments, but its outcome is %d", p, len(all), best.Outcome)
		}
		if len(all) == 0 {
			continue
		}
		for _, set := range sets {
			if checker.Check(t.Context(), p, &problem.Solution{Outcome: problem.Infeasible,
				Certificate: problem.Certificate{Blocking: set}}) == nil {
				t.Fatalf("%+v passed as infeasible, by %+v", p, set)
			}
		}
		// The nearest rivals are the likeliest to slip through.
		slices.SortFunc(all, func(a, b []problem.Pair) int { return slices.Compare(family.Rank(p, a), family.Rank(p, b)) })
		all = slices.DeleteFunc(all, func(pairs []problem.Pair) bool {
			return slices.Equal(family.Rank(p, pairs), family.Rank(p, best.Pairs))
		})
		for _, pairs := range all[:min(len(all), 3)] {
			claim, _ := evaluate.Solution(p, pairs)
			for _, set := range sets {
				claim.Certificate = best.Certificate
				claim.Certificate.Duals = nudged(r, p, best.Certificate.Duals)
				if r.IntN(3) > 0 {
					claim.Certificate.Blocking = set
				} else {
					claim.Certificate.Shortfall = set
				}
				if checker.Check(t.Context(), p, &claim) == nil {
					t.Fatalf("%+v\n%+v passed with %+v, though %+v is better", p, pairs, claim.Certificate, best.Pairs)
				}
				refused++
			}
		}
	}
	if refused < 10_000 {
		t.Errorf("only %d false claims were tried", refused)
	}
}

func TestDamagedSolutionsAreRefused(t *testing.T) {
	x := problem.Forbidden
	plain := problem.Problem{Matrix: gridOf([]float64{4, 1, x, 9}, []float64{2, 0, 5, 9}, []float64{3, 2, 2.5, 9}),
		Objective: problem.MinimaxSum}
	asking := plain
	asking.Explain, asking.Alternatives = true, 2
	// Rows 0 to 2 compete for the two places of column 0.
	partial := problem.Problem{
		Matrix:    gridOf([]float64{1, x, x}, []float64{2, x, x}, []float64{7, x, x}, []float64{1, 3, 6}, []float64{x, 2, 4}),
		Objective: problem.MinSum, Partial: true, Loads: problem.Loads{ColumnMax: []int32{2, 1, problem.NoLimit}},
	}
	priced := partial
	priced.Partial, priced.UnassignedCost = false, new(5.0)
	pinned := problem.Problem{Matrix: gridOf([]float64{1, 2}, []float64{2, 1}),
		Pinned: []problem.Cell{{Row: 0, Column: 1}}, Previous: []problem.Cell{}}
	stuck := problem.Problem{Matrix: gridOf([]float64{1, x}, []float64{2, x})}

	type solution = problem.Solution
	for _, c := range []struct {
		p      problem.Problem
		want   string
		damage func(s *solution)
	}{
		{plain, "outcome 9 is unknown", func(s *solution) { s.Outcome = 9 }},
		{plain, "has pairs", func(s *solution) { s.Outcome = problem.Infeasible }},
		{plain, "takes at least 1", func(s *solution) { s.Pairs = s.Pairs[1:] }},
		{plain, "outside the 3×4", func(s *solution) { s.Pairs[0].Column = 4 }},
		{plain, "outside the 3×4", func(s *solution) { s.Pairs[0].Row = -1 }},
		{plain, "made twice", func(s *solution) { s.Pairs[1] = s.Pairs[0] }},
		{plain, "out of order", func(s *solution) { slices.Reverse(s.Pairs) }},
		{plain, "is forbidden", func(s *solution) { s.Pairs[0].Column, s.Pairs[0].Cost = 2, x }},
		{plain, "costs 1, not 0.5", func(s *solution) { s.Pairs[0].Cost = 0.5 }},
		{plain, "takes at most 1", func(s *solution) { s.Pairs[1].Column, s.Pairs[1].Cost = 1, 0 }},
		{plain, "add up to 5.5", func(s *solution) { s.Total = math.Nextafter(s.Total, 0) }},
		{plain, "add up to 5.5", func(s *solution) { s.Total = math.Inf(1) }},
		{plain, "pairs give 2.5", func(s *solution) { s.Value.Number = 2 }},
		{plain, "value is missing", func(s *solution) { s.Value.Valid = false }},
		{plain, "not a number", func(s *solution) { s.Bound = problem.Some(math.NaN()) }},
		{plain, "moves", func(s *solution) { s.Moves = problem.Some[int64](0) }},
		{plain, "blocking set is missing", func(s *solution) { s.Certificate.Blocking = nil }},
		{plain, "neither rows nor columns", func(s *solution) { s.Certificate.Blocking.Side = 7 }},
		{plain, "repeated", func(s *solution) { s.Certificate.Blocking.Members = []int32{0, 0} }},
		{plain, "not one of the rows", func(s *solution) { s.Certificate.Blocking.Members = []int32{3} }},
		{plain, "does not block", func(s *solution) { s.Certificate.Blocking.Members = []int32{0, 1} }},
		{plain, "does not block", func(s *solution) {
			s.Certificate.Blocking = &problem.Blocking{Side: problem.ColumnSide, Members: []int32{2, 3}}
		}},
		{plain, "no duals", func(s *solution) { s.Certificate.Duals = nil }},
		{plain, "0 column prices", func(s *solution) { s.Certificate.Duals.Columns = nil }},
		{plain, "not a finite number", func(s *solution) { s.Certificate.Duals.Rows[0] = math.NaN() }},
		{plain, "leave room", func(s *solution) { s.Certificate.Duals.Rows[0] += 1e-6 }},
		{plain, "leave room", func(s *solution) { s.Certificate.Duals.Rows[0] -= 1e-6 }},
		{plain, "leave room", func(s *solution) { s.Certificate.Duals.Columns[3] = -1e-6 }},
		{plain, "leave room", func(s *solution) { s.Certificate.Duals.Rows[1] = -math.MaxFloat64 }},
		{asking, "what_if does not have", func(s *solution) { s.WhatIf = s.WhatIf[1:] }},
		{asking, "not allowed", func(s *solution) { s.WhatIf = append(s.WhatIf, s.WhatIf[0]) }},
		{asking, "2 were asked for", func(s *solution) { s.Alternatives = append(s.Alternatives, s.Alternatives[0]) }},
		{asking, "repeats", func(s *solution) { s.Alternatives[1] = s.Alternatives[0] }},
		{asking, "repeats", func(s *solution) {
			s.Alternatives[0] = problem.Alternative{Pairs: s.Pairs, Value: s.Value, Total: s.Total}
		}},
		{asking, "alternative 2: the total", func(s *solution) { s.Alternatives[1].Total++ }},
		{partial, "shortfall is missing", func(s *solution) { s.Certificate.Shortfall = nil }},
		{partial, "leaves room for 5", func(s *solution) { s.Certificate.Shortfall = &problem.Blocking{Members: []int32{0}} }},
		{partial, "leave room", func(s *solution) { s.Certificate.Duals.Columns[2] = -1 }},
		{priced, "pairs give 14", func(s *solution) { s.Value.Number = s.Total }},
		{priced, "another number of pairs", func(s *solution) { s.Certificate.Duals.PerPair = 6 }},
		{pinned, "pinned", func(s *solution) { s.Pairs = []problem.Pair{{Cost: 1}, {Row: 1, Column: 1, Cost: 1}} }},
		{pinned, "moves", func(s *solution) { s.Moves.Number++ }},
		{stuck, "does not block", func(s *solution) { s.Certificate.Blocking = &problem.Blocking{Members: []int32{1}} }},
	} {
		s := solved(t, &c.p)
		c.damage(&s)
		if err := new(check.Checker).Check(t.Context(), &c.p, &s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestLargeWholeCostsAreCheckedToTheUnit(t *testing.T) {
	const base = 1 << 50
	p := &problem.Problem{Matrix: gridOf([]float64{base, base}, []float64{base, base + 1}), Objective: problem.MinSum}
	claim, _ := evaluate.Solution(p, []problem.Pair{{Cost: base}, {Row: 1, Column: 1, Cost: base + 1}})
	for _, price := range []float64{0, 0.5, 1, 2} {
		claim.Certificate.Duals = &problem.Duals{Rows: []float64{base, base}, Columns: []float64{0, price}}
		if err := new(check.Checker).Check(t.Context(), p, &claim); !errors.Is(err, check.ErrDuals) {
			t.Errorf("a total 1 over the best, with a price of %v: %v", price, err)
		}
	}
}

// One cell is made cheaper after the solve, anywhere in a matrix wide enough for vectors and threads.
func TestEveryCellIsRead(t *testing.T) {
	r := family.Seeded(2)
	for _, size := range []int{19, 750} {
		for _, objective := range []problem.Objective{problem.MinSum, problem.MaxSum} {
			p := &problem.Problem{Matrix: family.MatrixOf(size, size, family.Below(r, 1000)), Objective: objective}
			s := solved(t, p)
			for range 20 {
				row, column := r.IntN(size), r.IntN(size)
				if int(s.Pairs[row].Column) == column {
					continue
				}
				cell := &p.Cells[row*size+column]
				was := *cell
				*cell = -objective.Sign() * 1e6
				if err := (&check.Checker{Threads: 2}).Check(t.Context(), p, &s); !errors.Is(err, check.ErrDuals) {
					t.Fatalf("%s, cell %d, %d: %v", objective, row, column, err)
				}
				*cell = was
			}
		}
	}
}

func TestAnEndedContextProvesNothing(t *testing.T) {
	p := &problem.Problem{Matrix: family.MatrixOf(40, 40, family.Below(family.Seeded(3), 50))}
	s := solved(t, p)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := new(check.Checker).Check(ctx, p, &s); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAShortageNamesLinesThatCannotHaveWhatTheyNeed(t *testing.T) {
	r, found := family.Seeded(4), 0
	for range 1500 {
		p := family.Tiny(r)
		for _, set := range everySet(p) {
			if new(check.Checker).Check(t.Context(), p, &problem.Solution{Outcome: problem.Infeasible,
				Certificate: problem.Certificate{Blocking: set}}) != nil {
				continue
			}
			found++
			if short := check.ShortageOf(t.Context(), p, set); short.Have >= short.Need {
				t.Fatalf("%+v, from %+v: %+v", p, set, short)
			}
		}
	}
	if found < 100 {
		t.Errorf("only %d sets blocked", found)
	}
}

func TestHugePricesHideNoWorseTotal(t *testing.T) {
	const largest = math.MaxFloat64
	prices := []float64{-largest, -largest / 2, -1e18, 0, 1e15, 1e18, largest / 2, largest}
	for _, costs := range []problem.Matrix{gridOf([]float64{1.5, 0.5}, []float64{0.5, 1.5}),
		gridOf([]float64{largest, -largest}, []float64{0, 0})} {
		p := &problem.Problem{Matrix: costs, Objective: problem.MinSum}
		first, second := costs.At(0, 0), costs.At(1, 1)
		claim, _ := evaluate.Solution(p, []problem.Pair{{Cost: first}, {Row: 1, Column: 1, Cost: second}})
		for _, u := range prices {
			for _, v := range prices {
				claim.Certificate.Duals = &problem.Duals{Rows: []float64{u, second - v}, Columns: []float64{first - u, v}}
				if err := new(check.Checker).Check(t.Context(), p, &claim); !errors.Is(err, check.ErrDuals) {
					t.Errorf("%+v: %v", claim.Certificate.Duals, err)
				}
			}
		}
	}
}
