// Package solver solves assignment problems exactly, and proves its answers. It picks an engine for a
// problem; the algorithms are in the packages below it.
package solver

import (
	"context"

	"assignq/internal/problem"
	"assignq/internal/solver/old"
	"assignq/internal/solver/step"
)

// Options tune one solve. None changes its result.
type Options struct {
	// Threads is how many goroutines a pass over a large matrix may use. 0 means 1.
	Threads int
	// Trace, if not nil, is told of each step. It is meant for small matrices.
	Trace func(step.Event)
}

// Workspace holds the buffers of a solve, so that a run of small jobs allocates nothing.
// The zero value is ready. It serves one goroutine at a time.
type Workspace struct {
	old old.Workspace
}

// Solve returns the checked solution of a validated problem, which it leaves unchanged. The solution may
// share memory with w until the next Solve. The error is ctx's, an *InvalidError, or an internal fault.
func (w *Workspace) Solve(ctx context.Context, p *problem.Problem, o Options) (problem.Solution, error) {
	if p.Points != nil || p.RowMin != nil || p.RowMax != nil || p.ColumnMin != nil || p.Pinned != nil || p.Previous != nil ||
		p.ForbiddenPairs != nil || p.MaxCost != nil || p.Objective.Lexicographic() || p.Explain || p.Alternatives > 0 {
		return problem.Solution{}, &problem.InvalidError{Reason: "no engine takes this problem"}
	}
	return w.old.Solve(ctx, p, old.Options(o))
}

// Verify checks a solution against its problem alone.
func Verify(ctx context.Context, p *problem.Problem, s *problem.Solution) error {
	return old.Verify(ctx, p, s)
}

// Total returns the float64 nearest to the decimal sum of the pairs' costs.
func Total(pairs []problem.Pair) (float64, error) { return old.Total(pairs) }

// MemoryNeeded returns an upper estimate of the most bytes that Solve holds at once, beyond the problem itself.
func MemoryNeeded(p *problem.Problem) int64 { return old.MemoryNeeded(p) }
