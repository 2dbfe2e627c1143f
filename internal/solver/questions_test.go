package solver_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/family"
)

func answer(t testing.TB, p *problem.Problem) problem.Solution {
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

func makes(pairs []problem.Pair, cell problem.Cell) bool {
	return slices.ContainsFunc(pairs, func(pair problem.Pair) bool { return pair.Cell() == cell })
}

// moved applies a choice's moves to some pairs.
func moved(p *problem.Problem, pairs []problem.Pair, moves []problem.Move) []problem.Pair {
	pairs = slices.Clone(pairs)
	for _, move := range moves {
		pairs = slices.DeleteFunc(pairs, func(pair problem.Pair) bool { return pair.Row == move.Row && pair.Column == move.From })
		if move.To != problem.Nowhere {
			pairs = append(pairs, problem.Pair{Row: move.Row, Column: move.To, Cost: p.Costs().At(int(move.Row), int(move.To))})
		}
	}
	slices.SortFunc(pairs, func(a, b problem.Pair) int { return a.Cell().Compare(b.Cell()) })
	return pairs
}

func valueOf(p *problem.Problem, pairs []problem.Pair) problem.Optional[float64] {
	s, _ := evaluate.Solution(p, pairs)
	return s.Value
}

func TestQuestionsAgreeWithEveryAssignment(t *testing.T) {
	r := family.Seeded(1)
	for range 2500 {
		p := family.Tiny(r)
		p.Explain, p.Alternatives = true, 1+r.IntN(12)
		s := answer(t, p)
		if s.Outcome == problem.Infeasible {
			continue
		}
		all := slices.DeleteFunc(family.Assignments(p), func(pairs []problem.Pair) bool { return p.Partial && len(pairs) < len(s.Pairs) })
		slices.SortFunc(all, func(a, b []problem.Pair) int { return slices.Compare(family.Rank(p, a), family.Rank(p, b)) })

		if want := min(p.Alternatives, len(all)-1); len(s.Alternatives) != want {
			t.Fatalf("%+v: %d alternatives, want %d", p, len(s.Alternatives), want)
		}
		for k, other := range s.Alternatives {
			if !slices.Equal(family.Rank(p, other.Pairs), family.Rank(p, all[k+1])) {
				t.Fatalf("%+v: alternative %d is %v, want one like %v", p, k+1, other.Pairs, all[k+1])
			}
		}

		var choices []problem.Choice
		for row := range p.Rows {
			some, err := solver.ExplainRow(t.Context(), p, &s, int32(row), problem.Nowhere)
			if err != nil {
				t.Fatal(err)
			}
			choices = append(choices, some...)
		}
		for k, flip := range s.WhatIf {
			var want problem.Optional[float64]
			if at := slices.IndexFunc(all, func(pairs []problem.Pair) bool { return makes(pairs, flip.Cell()) != makes(s.Pairs, flip.Cell()) }); at >= 0 {
				want = valueOf(p, all[at])
			}
			if flip.Value != want || choices[k].WhatIf != flip {
				t.Fatalf("%+v\n%+v: got %+v and %+v, want %+v", p, s.Pairs, flip, choices[k], want)
			}
			after := moved(p, s.Pairs, choices[k].Moves)
			if want.Valid && (valueOf(p, after) != want || makes(after, flip.Cell()) == choices[k].Assigned ||
				!slices.ContainsFunc(all, func(pairs []problem.Pair) bool { return slices.Equal(pairs, after) })) {
				t.Fatalf("%+v\n%+v: the moves of %+v give %+v", p, s.Pairs, choices[k], after)
			}
		}
	}
}

// flippedValue solves again with a pair pinned or forbidden.
func flippedValue(t *testing.T, p problem.Problem, s *problem.Solution, cell problem.Cell) problem.Optional[float64] {
	t.Helper()
	p.Explain = false
	if makes(s.Pairs, cell) {
		p.ForbiddenPairs = []problem.Cell{cell}
	} else {
		p.Pinned = []problem.Cell{cell}
	}
	return answer(t, &p).Value
}

func TestWhatIfAgreesWithSolvingAgain(t *testing.T) {
	r := family.Seeded(2)
	points := func(count int) []float64 {
		return family.MatrixOf(count, 2, func(_, _ int) float64 { return r.Float64() }).Cells
	}
	for objective := range problem.Objective(len(problem.ObjectiveNames)) {
		standIns := family.MatrixOf(6, 6, func(_, _ int) float64 { return []float64{float64(r.IntN(900)) / 100, 1e18}[r.IntN(9)/7] })
		for _, p := range []problem.Problem{
			{Matrix: family.MatrixOf(25, 30, func(_, _ int) float64 { return r.Float64() })},
			{Matrix: family.Scattered(r, 60, 60, 5, family.Below(r, 30))},
			{Matrix: standIns},
			{Matrix: family.MatrixOf(30, 6, family.Below(r, 9)), Loads: problem.Loads{ColumnMin: slices.Repeat([]int32{3}, 6), ColumnMax: slices.Repeat([]int32{6}, 6)}},
			{Matrix: problem.Matrix{Rows: 20, Columns: 15}, Points: &problem.Points{Dimensions: 2, Coordinates: [2][]float64{points(20), points(15)}}},
		} {
			p.Objective, p.Explain = objective, true
			s := answer(t, &p)
			for range 25 {
				flip := s.WhatIf[r.IntN(len(s.WhatIf))]
				want := flippedValue(t, p, &s, flip.Cell())
				if flip.Value.Valid != want.Valid || math.Abs(flip.Value.Number-want.Number) > 1e-9*math.Abs(want.Number) {
					t.Fatalf("%+v\n%+v %+v: got %+v, want %+v", p, s.Pairs, s.Certificate.Duals, flip, want)
				}
			}
		}
	}
}

func TestWhatIfAddsAsDecimals(t *testing.T) {
	p := &problem.Problem{Matrix: problem.Matrix{Rows: 2, Columns: 2, Cells: []float64{0.1, 0.1, 0.2, 0.1}}, Objective: problem.MinSum, Explain: true}
	if got := answer(t, p).WhatIf[0].Value; got != problem.Some(0.3) {
		t.Errorf("got %v", got)
	}
}

func TestAWideRowIsExplainedByItsBestChoices(t *testing.T) {
	for _, objective := range []problem.Objective{problem.MinSum, problem.Maximin} {
		r := family.Seeded(3)
		p := &problem.Problem{Matrix: family.MatrixOf(3, problem.MaxChoices+1, func(_, _ int) float64 { return r.Float64() }), Objective: objective, Explain: true}
		s := answer(t, p)
		choices, err := solver.ExplainRow(t.Context(), p, &s, 0, problem.Nowhere)
		if err != nil || len(choices) <= problem.BestChoices || len(choices) > 2*problem.BestChoices+1 {
			t.Fatalf("%s: %d choices, %v", objective, len(choices), err)
		}
		worst := math.Inf(-1)
		for _, choice := range choices {
			if choice.WhatIf != s.WhatIf[choice.Column] {
				t.Fatalf("%+v is not %+v", choice, s.WhatIf[choice.Column])
			}
			worst = max(worst, objective.Sign()*choice.Value.Number)
		}
		better := slices.DeleteFunc(slices.Clone(s.WhatIf[:p.Columns]), func(flip problem.WhatIf) bool { return objective.Sign()*flip.Value.Number >= worst })
		cheapest := slices.MinFunc(s.WhatIf[:p.Columns], func(a, b problem.WhatIf) int { return cmp.Compare(objective.Sign()*a.Cost, objective.Sign()*b.Cost) })
		if !slices.ContainsFunc(choices, func(choice problem.Choice) bool { return choice.WhatIf == cheapest }) {
			t.Errorf("%s: the cheapest pair, %+v, is not among the choices", objective, cheapest)
		}
		if len(better) > len(choices) {
			t.Errorf("%s: %d choices are better than the worst one given", objective, len(better))
		}
	}
}

func TestAnExplanationStopsWithItsContext(t *testing.T) {
	p := &problem.Problem{Matrix: family.MatrixOf(300, 300, family.Below(family.Seeded(4), 1000))}
	s := answer(t, p)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solver.ExplainRow(ctx, p, &s, 0, problem.Nowhere); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func BenchmarkQuestions(b *testing.B) {
	for _, objective := range []problem.Objective{problem.Minimax, problem.MinSum} {
		uniform := func(size int) *problem.Problem {
			r := family.Seeded(1)
			return &problem.Problem{Matrix: family.MatrixOf(size, size, func(_, _ int) float64 { return r.Float64() }), Objective: objective}
		}
		b.Run("what_if/500x500/"+objective.String(), func(b *testing.B) {
			p := uniform(500)
			p.Explain = true
			for b.Loop() {
				answer(b, p)
			}
		})
		b.Run("100_alternatives/500x500/"+objective.String(), func(b *testing.B) {
			p := uniform(500)
			p.Alternatives = 100
			for b.Loop() {
				answer(b, p)
			}
		})
		b.Run("one_row/4000x4000/"+objective.String(), func(b *testing.B) {
			p := uniform(4000)
			s := answer(b, p)
			for b.Loop() {
				if _, err := solver.ExplainRow(b.Context(), p, &s, 7, problem.Nowhere); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
