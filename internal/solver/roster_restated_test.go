package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/flow"
	"assignq/internal/solver/work"
)

// drawCrowded returns a restatable problem with no full assignment, since its first rows share few columns.
func drawCrowded(r *rand.Rand, objective problem.Objective, priced bool) *problem.Problem {
	rows, columns := 130+r.IntN(60), 130+r.IntN(60)
	if r.IntN(3) == 0 {
		columns = rows
	}
	few := r.IntN(20)
	crowd := few + 1 + max(rows-columns, 0) + r.IntN(10)
	spread, unit := []int{4, 100, 100_000}[r.IntN(3)], []float64{1, 100}[r.IntN(2)]
	cost := func() float64 { return float64(r.IntN(spread)-spread/4) / unit }
	p := &problem.Problem{Objective: objective, Partial: !priced}
	if priced {
		p.UnassignedCost = new(cost())
		crowd *= r.IntN(2)
	}
	p.Matrix = family.MatrixOf(rows, columns, func(i, j int) float64 {
		if i < crowd && j >= few || r.IntN(4) == 0 {
			return problem.Forbidden
		}
		return cost()
	})
	if r.IntN(2) == 0 {
		p.Matrix = family.SparseOf(p.Matrix)
	}
	if r.IntN(3) == 0 {
		// Few cells are left, so that both sides have crowds.
		p.MaxCost = new(float64(spread/100-spread/4) / unit)
	}
	return p
}

func TestRestatedRostersAgreeWithFlow(t *testing.T) {
	r := family.Seeded(3)
	objectives := []problem.Objective{problem.MinSum, problem.MaxSum, problem.Minimax, problem.Maximin, problem.MinimaxSum}
	for trial := range 280 {
		kind := trial % 7
		p := drawCrowded(r, objectives[kind%5], kind >= 5)
		name := fmt.Sprintf("trial %d, %v, partial %v, sparse %v", trial, p.Objective, p.Partial, p.Sparse())
		e := engines{meter: work.NewMeter(t.Context(), 1)}
		want, err := rosterSolution(p, flow.Solve(&e.meter, p, p.Costs()))
		if err != nil {
			t.Fatal(err)
		}
		got, solved := e.solveRestated(p)
		if !solved {
			// With no pair, a proof has no tolerance for rounding.
			if len(want.Pairs) > 0 {
				t.Errorf("%s was left to flow: %v", name, e.verify(p, &got))
			}
			continue
		}
		if math.Abs(got.Value.Number-want.Value.Number) > 1e-6 || p.Partial && len(got.Pairs) != len(want.Pairs) ||
			p.Objective == problem.MinimaxSum && math.Abs(got.Total-want.Total) > 1e-6 {
			t.Errorf("%s: got %v in %d pairs, want %v in %d", name, got.Value, len(got.Pairs), want.Value, len(want.Pairs))
		}
		if got.Covering.BasicLevel != want.Covering.BasicLevel || got.Covering.FinalLevel != want.Covering.FinalLevel {
			t.Errorf("%s: got the levels of %+v, want those of %+v", name, got.Covering, want.Covering)
		}
	}
}

func TestTiesAmongDecimalsTakeLittleWork(t *testing.T) {
	const rows, workPerRow = 8000, 20_000
	for _, leaving := range []string{"partial", "priced"} {
		p := constrainedShape{rows, rows, 10, 0, leaving}.draw(family.Seeded(1), constrainedFamilies[1].cost)
		p.Objective = problem.MinSum
		ration := &rationed{t.Context(), workPerRow * rows / work.PollInterval}
		if _, err := new(Workspace).Solve(ration, p, Options{}); err != nil {
			t.Errorf("%s: %v", leaving, err)
		}
	}
}

func TestStandInsAreLeftToFlow(t *testing.T) {
	for _, priced := range []bool{false, true} {
		p := &problem.Problem{Objective: problem.MinSum, Partial: !priced, Matrix: family.MatrixOf(80, 80, func(i, j int) float64 {
			return [...]float64{problem.Forbidden, 1e18, float64(i*j%17) / 10}[min(i, 2)]
		})}
		if priced {
			p.UnassignedCost = new(1e30)
		}
		e := engines{meter: work.NewMeter(t.Context(), 1)}
		if _, solved := e.solveRestated(p); solved {
			t.Errorf("priced %v: the restated answer was taken", priced)
		}
	}
}

func TestRestatedRostersKeepToTheirMemory(t *testing.T) {
	for _, shape := range []constrainedShape{
		{1200, 1200, 0, 0, "partial"}, {1200, 1200, 0, 0, "priced"}, {10_000, 10_000, 10, 0, "partial"}, {10_000, 10_000, 10, 0, "priced"},
	} {
		p := shape.draw(family.Seeded(1), constrainedFamilies[0].cost)
		p.Objective = problem.MinSum
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		mustSolveRoster(t, p)
		runtime.ReadMemStats(&after)
		if used := int64(after.TotalAlloc - before.TotalAlloc); used > MemoryNeeded(p) {
			t.Errorf("%+v allocated %d bytes, over the estimate of %d", shape, used, MemoryNeeded(p))
		}
	}
}
