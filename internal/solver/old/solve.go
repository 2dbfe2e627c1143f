// Package old solves assignment problems exactly and proves its answers.
//
// It follows the operations on matrix of Yang, Nie, Wu and Nie, "Modelling and Solution for
// Assignment Problem" (2008): see covering.go, deflation.go and modification.go. Where those
// cannot settle a covering, repair.go does. Bottleneck objectives search for the least level
// (levels.go); sums deflate the relative matrix and finish on shortest paths (relative.go).
// Every answer passes the checker (verify.go) before it is returned.
package old

import (
	"context"
	"fmt"
	"slices"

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
	engine  engine
	checker checker

	pairs    []Pair
	blocking Blocking
	duals    Duals
	covering Covering
}

// keptBytes is the most memory a job may need and still leave its buffers in the workspace.
const keptBytes = 8 << 20

// Solve returns the checked solution of p, which it leaves unchanged. The solution may share
// memory with w until the next Solve. The error is ctx's, an *InvalidError, or an internal fault.
func (w *Workspace) Solve(ctx context.Context, p *Problem, o Options) (s Solution, err error) {
	if err := ctx.Err(); err != nil {
		return Solution{}, err
	}
	if !p.Plain() {
		return solveConstrained(ctx, p)
	}
	defer func() {
		w.release(p, &s)
		if cause := recover(); cause != nil {
			if _, ok := cause.(interrupted); !ok {
				panic(cause)
			}
			s, err = Solution{}, ctx.Err()
		}
	}()
	w.checker.threads, w.checker.ownTotal = o.Threads, true
	if worthShortlisting(p) {
		if s, solved := w.solveShortlist(ctx, p, o); solved {
			return s, nil
		}
		w.engine.poll()
	}
	w.engine.begin(ctx, p, o)
	if s, err = w.solve(ctx, p); err != nil {
		return Solution{}, err
	}
	return s, nil
}

func (w *Workspace) solve(ctx context.Context, p *Problem) (Solution, error) {
	e := &w.engine
	if e.rows == 0 {
		w.covering = Covering{}
		return Solution{Outcome: Optimal, Value: Optional[float64]{Valid: !p.Objective.Bottleneck()}, Covering: &w.covering}, nil
	}
	if !p.Objective.Bottleneck() {
		return w.solveSum(ctx, p)
	}
	if !e.searchLevels() {
		return w.infeasible(ctx, p)
	}
	if p.Objective == MinimaxSum {
		e.forbidAbove(e.levels.high)
		return w.solveSum(ctx, p)
	}
	s, err := w.assignment(p)
	if err != nil {
		return s, err
	}
	return s, fault(ctx, w.checker.verify(ctx, p, &s))
}

// assignment returns the engine's pairs as a solution that has yet to be checked.
func (w *Workspace) assignment(p *Problem) (Solution, error) {
	e := &w.engine
	w.pairs = e.appendPairs(slices.Grow(w.pairs[:0], e.rows))
	w.covering = e.stats
	total, err := totalOf(e.ctx, w.pairs)
	s := Solution{Outcome: Optimal, Pairs: w.pairs, Total: total, Value: Some(total), Covering: &w.covering}
	if p.Objective.Bottleneck() {
		s.Value = e.stats.FinalLevel
		s.Certificate.Blocking = w.blockingSet()
	}
	return s, err
}

func (w *Workspace) infeasible(ctx context.Context, p *Problem) (Solution, error) {
	s := Solution{Outcome: Infeasible, Certificate: Certificate{Blocking: w.blockingSet()}}
	return s, fault(ctx, w.checker.verify(ctx, p, &s))
}

func (w *Workspace) blockingSet() *Blocking {
	e := &w.engine
	slices.Sort(e.blocking.Members)
	w.blocking = Blocking{Side: e.callersSide(e.blocking.Side), Members: e.blocking.Members}
	return &w.blocking
}

// fault turns the checker's refusal of the engine's own answer into an internal error.
func fault(ctx context.Context, refusal error) error {
	if refusal == nil {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return fmt.Errorf("internal fault: the solver's answer failed its check: %w", refusal)
}

// release lets go of the caller's problem and, after a large job, of every buffer.
func (w *Workspace) release(p *Problem, s *Solution) {
	w.engine.end()
	if MemoryNeeded(p) <= keptBytes {
		return
	}
	s.Covering = detach(s.Covering)
	s.Certificate.Blocking = detach(s.Certificate.Blocking)
	s.Certificate.Duals = detach(s.Certificate.Duals)
	*w = Workspace{}
}

func detach[T Covering | Blocking | Duals](part *T) *T {
	if part == nil {
		return nil
	}
	return new(*part)
}
