package solver

import (
	"math/rand/v2"
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

func TestARostersEstimateFollowsItsCosts(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	near := func(objective problem.Objective) *problem.Problem {
		p := scatteredPoints(r, problem.Euclidean, objective, 3000, 3000)
		p.MaxCost = new(2.0)
		return p
	}
	dense := func(objective problem.Objective, n int, cost func(_, _ int) float64) *problem.Problem {
		return &problem.Problem{Objective: objective, Matrix: family.MatrixOf(n, n, cost)}
	}
	partial := near(problem.Minimax)
	partial.Partial = true
	for name, p := range map[string]*problem.Problem{
		"few points in reach":    near(problem.MaxSum),
		"the same, partial":      partial,
		"no pair worth making":   dense(problem.MinSum, 1000, func(_, _ int) float64 { return 1 + r.Float64() }),
		"few pairs worth making": dense(problem.MaxSum, 1000, func(_, _ int) float64 { return r.Float64() - 0.98 }),
		"all worth making":       dense(problem.MinimaxSum, 300, func(_, _ int) float64 { return -1 }),
	} {
		p.RowMin, p.ColumnMin = make([]int32, p.Rows), make([]int32, p.Columns)
		if p.Objective == problem.MinimaxSum {
			p.RowMin = slices.Repeat([]int32{1}, p.Rows)
		}
		watch := &heapWatch{Context: t.Context(), every: 32}
		_ = watch.Err()
		before := watch.most
		if _, err := new(Workspace).Solve(watch, p, Options{}); err != nil {
			t.Fatal(err)
		}
		if used, need := watch.most-before, MemoryNeeded(p); used > need || need > 10*used+16<<20 {
			t.Errorf("%s: %d bytes were used, and %d estimated", name, used, need)
		}
	}
}

func TestAnEstimateCountsTheCellsOfOneLevel(t *testing.T) {
	// A lexicographic objective lists them all, at two arcs of 24 bytes each.
	const n = 50_000
	p := &problem.Problem{Objective: problem.LexMinimax, Matrix: problem.Matrix{Rows: n, Columns: n}}
	p.Points = &problem.Points{Dimensions: 1, Coordinates: [2][]float64{make([]float64, n), slices.Repeat([]float64{1}, n)}}
	if need := MemoryNeeded(p); need < 48*n*n {
		t.Errorf("%d bytes are estimated", need)
	}
}
