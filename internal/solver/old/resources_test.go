package old

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

// endingContext ends at a given look at it.
type endingContext struct {
	context.Context
	looksLeft atomic.Int64
}

func (c *endingContext) Err() error {
	if c.looksLeft.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestSolveStopsWhereverItsContextEnds(t *testing.T) {
	var w Workspace
	for _, p := range []*Problem{
		{Matrix: families[5].matrix(1, 730, 730), Objective: MinimaxSum},
		{Matrix: families[5].matrix(1, 1300, 210), Objective: MaxSum},
		{Matrix: randomSparse(1, 2000, 2000, 5, 1000), Objective: MinimaxSum},
		{Matrix: luredAway(40), Objective: MaxSum},
	} {
		want, stops := mustSolve(t, p, Options{}), 0
		for looks := int64(0); ; looks += 1 + looks/4 {
			ctx := &endingContext{Context: t.Context()}
			ctx.looksLeft.Store(looks)
			got, err := w.Solve(ctx, p, Options{Threads: 2})
			if err == nil {
				if !reflect.DeepEqual(got, want) || stops < 5 {
					t.Errorf("%v: the answer changed after %d stops, or those were too few", p.Objective, stops)
				}
				break
			}
			if stops++; !errors.Is(err, context.Canceled) || ctx.looksLeft.Load() < -8 {
				t.Fatalf("%v: %v, %d looks after the end", p.Objective, err, -ctx.looksLeft.Load())
			}
		}
	}
}

func TestSmallJobsAllocateNothing(t *testing.T) {
	var w Workspace
	for _, f := range families[:2] {
		for _, objective := range allObjectives {
			p := &Problem{Matrix: f.matrix(1, 10, 10), Objective: objective}
			if allocations := testing.AllocsPerRun(10, func() { _, _ = w.Solve(t.Context(), p, Options{}) }); allocations > 0 {
				t.Errorf("%s, %v: %v allocations", f.name, objective, allocations)
			}
		}
	}
}

func TestMemoryNeededCoversAllThatIsAllocated(t *testing.T) {
	count := 0
	eachLargeProblem(func(name string, p *Problem) {
		switch count++; {
		case count%3 != 0:
			return
		case count%12 == 0:
			p.Partial = true
		case count%15 == 0:
			p.ColumnMax = slices.Repeat([]int32{7}, p.Columns)
		case count%9 == 0 && !p.Objective.Bottleneck():
			p.UnassignedCost = new(0.5)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		mustSolve(t, p, Options{Threads: maxLanes})
		runtime.ReadMemStats(&after)
		if used := int64(after.TotalAlloc - before.TotalAlloc); used > MemoryNeeded(p) {
			t.Errorf("%s allocated %d bytes, over the estimate of %d", name, used, MemoryNeeded(p))
		}
	})
}

func TestWorkspaceKeepsNothingOfALargeJob(t *testing.T) {
	var w Workspace
	p := &Problem{Matrix: randomSparse(1, 20_000, 20_000, 3, 10), Objective: MinimaxSum}
	s, err := w.Solve(t.Context(), p, Options{})
	if err != nil || !reflect.ValueOf(&w).Elem().IsZero() {
		t.Fatalf("the workspace is not empty, or %v", err)
	}
	if err := Verify(t.Context(), p, &s); err != nil || s.Covering.Circles == 0 {
		t.Errorf("the solution did not outlive the workspace: %v", err)
	}
}
