// Package solver solves assignment problems exactly, and proves its answers.
//
// This package picks an engine for a problem, and has its answer checked. The algorithms are in the
// packages below it, and docs/solver.md is their guide.
package solver

import (
	"context"
	"fmt"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/explain"
	"assignq/internal/solver/flow"
	"assignq/internal/solver/points"
	"assignq/internal/solver/work"
)

// Options tune one solve. None changes its result.
type Options struct {
	// Threads is how many goroutines a pass over a large matrix may use. 0 means 1.
	Threads int
	// Trace, if not nil, is told of each step. It is meant for small matrices.
	Trace func(work.Step)
}

// Workspace holds the buffers of a solve, so that a run of small jobs allocates nothing.
// The zero value is ready. It serves one goroutine at a time.
type Workspace struct{ engines *engines }

// engines holds what each engine keeps from one solve to the next.
type engines struct {
	Options
	meter     work.Meter
	checker   check.Checker
	candidate problem.Solution

	bottleneck bottleneckEngine
	sum        sumEngine
}

// A job leaves its buffers in the workspace if it needs at most keptBytes. One with over keptLines lines never does,
// and skips the estimate, which could not be interrupted.
const keptBytes, keptLines = 8 << 20, 1 << 15

// Solve returns the checked solution of a validated problem, which it leaves unchanged. The solution may
// share memory with w until the next Solve. The error is ctx's, an *InvalidError, or an internal fault.
func (w *Workspace) Solve(ctx context.Context, p *problem.Problem, o Options) (_ problem.Solution, err error) {
	if err := ctx.Err(); err != nil {
		return problem.Solution{}, err
	}
	if w.engines == nil {
		w.engines = new(engines)
	}
	e := w.engines
	if p.Rows+p.Columns > keptLines || MemoryNeeded(p) > keptBytes {
		w.engines = nil
	}
	e.Options, e.meter, e.checker.Threads = o, work.NewMeter(ctx, o.Threads), o.Threads
	defer work.Recover(&err)
	s, err := e.solve(p)
	if err != nil || !p.Asks() || s.Outcome == problem.Infeasible {
		return s, err
	}
	return e.answerQuestions(p, s)
}

// engine solves one kind of problem.
type engine struct {
	// solve returns through checked, or straight after verify has passed its answer.
	solve func(*engines, *problem.Problem) (problem.Solution, error)
	// memory is an upper estimate of the bytes that solve holds, by the problem's shape.
	memory func(*problem.Problem) int64
}

// engineFor returns the first engine that supports all of a problem's fields, but for its questions, which are
// answered afterwards.
func engineFor(p *problem.Problem) engine {
	uses, lexicographic := p.Uses()&^problem.QuestionFields, p.Objective.Lexicographic()
	supports := func(fields problem.Fields) bool { return uses&^fields == 0 }
	switch {
	case !lexicographic && supports(problem.CostFields) && (p.Rows == 0 || p.Columns == 0):
		return engine{(*engines).solveEmpty, noMemory}
	case !lexicographic && supports(problem.RestrictionFields) && p.Objective.Sums():
		return engine{(*engines).solveSum, sumMemory}
	case !lexicographic && supports(problem.RestrictionFields):
		return engine{(*engines).solveBottleneck, bottleneckMemory}
	case !lexicographic && supports(points.Fields):
		return engine{(*engines).solvePoints, pointsMemory}
	case supports(flow.Fields):
		return engine{(*engines).solveRoster, rosterMemory}
	}
	return engine{(*engines).refuse, noMemory}
}

func (e *engines) solve(p *problem.Problem) (problem.Solution, error) {
	return engineFor(p).solve(e, p)
}

func (*engines) refuse(p *problem.Problem) (problem.Solution, error) {
	extra := p.Uses() &^ (flow.Fields | problem.QuestionFields)
	return problem.Solution{}, &problem.InvalidError{Reason: "no engine takes " + extra.First()}
}

// MemoryNeeded returns an upper estimate of the most bytes that Solve holds at once, beyond the problem
// itself, at any number of threads. It goes by the problem's shape, and samples the costs of a large roster.
func MemoryNeeded(p *problem.Problem) int64 {
	if p.Asks() {
		// Some answers take solving again, beside the first solution.
		return 2*engineMemory(p) + explain.MemoryNeeded(p)
	}
	return engineMemory(p)
}

func engineMemory(p *problem.Problem) int64 {
	// The pairs, the certificate and the checker's buffers.
	return 64<<10 + 64*int64(p.Rows+p.Columns) + engineFor(p).memory(p)
}

func noMemory(*problem.Problem) int64 { return 0 }

func (e *engines) solveEmpty(p *problem.Problem) (problem.Solution, error) {
	s, _ := evaluate.Solution(p, nil)
	s.Covering = new(problem.Covering)
	return e.checked(p, s)
}

// verify asks the checker about an answer. An engine that can try again looks for check.ErrDuals.
func (e *engines) verify(p *problem.Problem, s *problem.Solution) error {
	// The checker keeps a pointer while it runs, so without this copy the caller's s would escape to the heap.
	e.candidate = *s
	err := e.checker.Check(e.meter.Context(), p, &e.candidate)
	e.candidate = problem.Solution{}
	e.meter.Poll()
	return err
}

// checked returns an answer that passes the checker. One that does not is a fault of ours.
func (e *engines) checked(p *problem.Problem, s problem.Solution) (problem.Solution, error) {
	if err := e.verify(p, &s); err != nil {
		return problem.Solution{}, fmt.Errorf("internal fault: the solver's answer failed its check: %w", err)
	}
	return s, nil
}
