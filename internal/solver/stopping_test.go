package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
)

// endsWithin is a context that ends when it is looked at from within all the named functions. It serves one goroutine.
type endsWithin struct {
	context.Context
	functions []string
	ended     bool
}

func (c *endsWithin) Err() error {
	callers := make([]uintptr, 64)
	frames, stack := runtime.CallersFrames(callers[:runtime.Callers(2, callers)]), ""
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		stack += frame.Function + " "
	}
	c.ended = c.ended || !slices.ContainsFunc(c.functions, func(name string) bool { return !strings.Contains(stack, name) })
	if c.ended {
		return context.Canceled
	}
	return nil
}

func TestASolveStopsWithinEachLongStep(t *testing.T) {
	unlimited := func(p *problem.Problem) {
		p.RowMin, p.ColumnMin = slices.Repeat([]int32{1}, p.Rows), make([]int32, p.Columns)
	}
	plain := func(*problem.Problem) {}
	for _, c := range []struct {
		step          string
		objective     problem.Objective
		rows, columns int
		loads         func(*problem.Problem)
	}{
		{"fewestAtEachLevel slices.SortFunc", problem.LexMinimax, 5000, 20, unlimited},
		{"sortedPairs slices.SortFunc", problem.MaxSum, 1000, 50, unlimited},
		{"givenPairs slices.SortFunc", problem.Minimax, 6000, 12_000, plain},
		{"newInstance space.arrange", problem.Minimax, 2000, 2000, plain},
		{"flow.Solve space.arrange", problem.Minimax, 10, 2000, unlimited},
		{"tabulate", problem.MinSum, 500, 500, plain},
	} {
		p := scatteredPoints(rand.New(rand.NewPCG(1, 1)), problem.Euclidean, c.objective, c.rows, c.columns)
		c.loads(p)
		ctx := &endsWithin{Context: t.Context(), functions: strings.Fields(c.step)}
		if _, err := new(Workspace).Solve(ctx, p, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s never looked at the context: %v", c.step, err)
		}
	}
}

func TestACheckStopsWhileItBuildsATree(t *testing.T) {
	draw := func() *problem.Problem {
		return scatteredPoints(rand.New(rand.NewPCG(1, 1)), problem.Euclidean, problem.Minimax, 10, 2000)
	}
	s, err := new(Workspace).Solve(t.Context(), draw(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, ctx := draw(), &endsWithin{Context: t.Context(), functions: []string{"space.arrange"}}
	if err := new(check.Checker).Check(ctx, p, &s); !errors.Is(err, context.Canceled) {
		t.Errorf("the check went on: %v", err)
	}
	if err := new(check.Checker).Check(t.Context(), p, &s); err != nil {
		t.Errorf("the abandoned tree spoiled the next check: %v", err)
	}
}
