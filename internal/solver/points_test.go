package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

func scatteredPoints(random *rand.Rand, metric problem.Metric, objective problem.Objective, rows, columns int) *problem.Problem {
	points := &problem.Points{Metric: metric, Dimensions: 2}
	for side, count := range [...]int{rows, columns} {
		for range 2 * count {
			points.Coordinates[side] = append(points.Coordinates[side], 80*random.Float64())
		}
	}
	return &problem.Problem{Matrix: problem.Matrix{Rows: rows, Columns: columns}, Points: points, Objective: objective}
}

func TestPointsAgreeWithTheirMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for k, objective := range []problem.Objective{problem.Minimax, problem.Maximin, problem.MinSum, problem.MaxSum, problem.MinimaxSum, problem.MinSum} {
		p := scatteredPoints(random, problem.Metric(k%5), objective, 1001+k%2*200, 1001+k/4*300)
		if k == 5 {
			p.MaxCost = new(2.5)
		}
		got, err := new(Workspace).Solve(t.Context(), p, Options{})
		want, wantErr := new(Workspace).Solve(t.Context(), tabulate(new(work.NewMeter(t.Context(), 1)), p), Options{})
		if err != nil || wantErr != nil || got.Outcome != want.Outcome || math.Abs(got.Value.Number-want.Value.Number) > 1e-9*want.Value.Number {
			t.Errorf("%v: %v with %v (%v), want %v with %v (%v)", objective, got.Outcome, got.Value, err, want.Outcome, want.Value, wantErr)
		}
	}
}

func TestASumThatPricesCannotProveIsOnlyFeasible(t *testing.T) {
	p := scatteredPoints(rand.New(rand.NewPCG(3, 1)), problem.Euclidean, problem.MaxSum, 1001, 1001)
	// Every row longs for a distant column, which the first row must take.
	p.Points.Coordinates[problem.RowSide][0], p.Points.Coordinates[problem.ColumnSide][0] = 1e18, 1e18
	for column := range int32(1000) {
		p.ForbiddenPairs = append(p.ForbiddenPairs, problem.Cell{Column: column + 1})
	}
	s, err := new(Workspace).Solve(t.Context(), p, Options{})
	if err != nil || s.Outcome != problem.Feasible || len(s.Warnings) != 1 || s.Bound.Number < s.Total {
		t.Errorf("%v with the total %v, the bound %v and warnings %q: %v", s.Outcome, s.Total, s.Bound, s.Warnings, err)
	}
}

// heapWatch is a context that measures the live heap at some of the solver's looks at it.
type heapWatch struct {
	context.Context
	every, looks int
	most         int64
}

func (w *heapWatch) Err() error {
	if w.looks++; w.looks%w.every == 1 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		w.most = max(w.most, int64(memory.HeapAlloc))
	}
	return nil
}

func TestPointsFitTheirMemory(t *testing.T) {
	p := scatteredPoints(rand.New(rand.NewPCG(2, 1)), problem.Haversine, problem.MinSum, 12_000, 15_000)
	watch := &heapWatch{Context: t.Context(), every: 256}
	_ = watch.Err()
	before := watch.most
	if _, err := new(Workspace).Solve(watch, p, Options{}); err != nil {
		t.Fatal(err)
	}
	if used, need := watch.most-before, MemoryNeeded(p)+p.Source().Memory(); used > need || need > 5*used {
		t.Errorf("%d bytes were used, and %d estimated", used, need)
	}
}
