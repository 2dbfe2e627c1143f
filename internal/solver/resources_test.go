package solver_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver"
	"assignq/internal/solver/family"
)

// forEachEngine returns middling problems that between them reach every engine.
func forEachEngine() (all []*problem.Problem) {
	r := family.Seeded(1)
	random := func(rows, columns int) problem.Matrix {
		return family.MatrixOf(rows, columns, func(_, _ int) float64 { return r.Float64() })
	}
	for _, objective := range []problem.Objective{problem.MinimaxSum, problem.MaxSum} {
		all = append(all,
			&problem.Problem{Objective: objective, Matrix: random(600, 500)},
			&problem.Problem{Objective: objective, Matrix: family.Scattered(r, 2000, 2000, 5, family.Below(r, 1000))},
			&problem.Problem{Objective: objective, Matrix: random(900, 30), Loads: problem.Loads{ColumnMax: slices.Repeat([]int32{31}, 30)}},
			&problem.Problem{Objective: objective, Matrix: random(60, 60), Explain: true, Alternatives: 3},
			&problem.Problem{
				Objective: objective, Matrix: problem.Matrix{Rows: 400, Columns: 500},
				Points: &problem.Points{Dimensions: 2, Coordinates: [2][]float64{random(400, 2).Cells, random(500, 2).Cells}},
			})
	}
	return append(all, &problem.Problem{Objective: problem.LexMinimax, Matrix: random(150, 150)})
}

// dyingContext ends at a given look at it.
type dyingContext struct {
	context.Context
	looksLeft atomic.Int64
}

func (c *dyingContext) Err() error {
	if c.looksLeft.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestASolveStopsWhereverItsContextEnds(t *testing.T) {
	var w solver.Workspace
	for k, p := range forEachEngine() {
		want, stops := answer(t, p), 0
		for looks := int64(0); ; looks += 1 + looks {
			ctx := &dyingContext{Context: t.Context()}
			ctx.looksLeft.Store(looks)
			got, err := w.Solve(ctx, p, solver.Options{Threads: 2})
			if err == nil {
				if !reflect.DeepEqual(got, want) || stops < 3 {
					t.Errorf("problem %d: the answer changed after %d stops, or those were too few", k, stops)
				}
				break
			}
			stops++
			if !errors.Is(err, context.Canceled) || ctx.looksLeft.Load() < -16 {
				t.Fatalf("problem %d: %v, %d looks after the end", k, err, -ctx.looksLeft.Load())
			}
		}
	}
}

func TestAWorkspaceKeepsNothingOfALargeJob(t *testing.T) {
	var w solver.Workspace
	r := family.Seeded(1)
	p := &problem.Problem{Matrix: family.Scattered(r, 40_000, 40_000, 3, family.Below(r, 10))}
	if _, err := w.Solve(t.Context(), p, solver.Options{}); err != nil || w != (solver.Workspace{}) {
		t.Fatalf("the workspace is not empty, or %v", err)
	}
}
