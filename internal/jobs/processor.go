package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/solver"
	"assignq/internal/store"
)

const (
	// maxFailures is the number of failed attempts after which a chunk's first unfinished job is recorded as
	// failed. In the last two the chunk was suspect, so the worker was solving that job and nothing else.
	maxFailures = store.SuspectFailures + 2
	// largeMemory is the size of chunk whose memory is given back to the system as soon as it ends.
	largeMemory = 64 << 20
)

// solveJob is a variable so that tests can make a job hang or panic.
var solveJob = (*method.Solver).Solve

// tooLargeError ends an attempt at a chunk that needs more memory than it was admitted with. The chunk is released,
// with its estimate raised to needed, and is claimed again by a worker that it fits.
type tooLargeError struct{ needed int64 }

func (tooLargeError) Error() string { return "the chunk needs more memory" }

type panicError struct{ cause string }

func (e panicError) Error() string { return "the worker panicked: " + e.cause }

// process gives each unfinished job of a claimed chunk its result.
func (w *worker) process(held *heldChunk, results *recorder) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError{cause: fmt.Sprint(cause)}
		}
	}()
	ctx, chunk := held.ctx, &held.Chunk
	// A canceled chunk needs no admission, as its costs are never loaded.
	if leave, err := w.admission.admit(ctx, chunk); err == nil {
		defer leave()
	}
	if chunk.Suspect() && ctx.Err() == nil {
		if err := w.Store.MarkSolving(w.storing, chunk.ID, chunk.Generation); err != nil {
			return err
		}
	}

	engine := new(method.Solver)
	if chunk.Memory < largeMemory {
		engine = w.solvers.Get().(*method.Solver)
		defer w.solvers.Put(engine)
	} else {
		defer debug.FreeOSMemory()
	}
	culprit := len(chunk.Casualties) >= maxFailures
	return results.walk(w.storing, &held.Claim, func(job *model.Job, input *store.Input) (model.Result, error) {
		if culprit {
			culprit = false
			return giveUp(job, chunk), nil
		}
		result, err := w.solve(ctx, engine, chunk, job, input)
		if err != nil && errors.Is(context.Cause(ctx), errBatchCanceled) {
			return canceledResult(job, input)
		}
		return result, err
	})
}

func (w *worker) solve(ctx context.Context, engine *method.Solver, chunk *store.Chunk, job *model.Job,
	input *store.Input) (model.Result, error) {
	if err := errors.Join(ctx.Err(), w.accepting.Err()); err != nil {
		return model.Result{}, err
	}
	if chunk.IsText() {
		if needed := chunkOverhead + method.Memory(job); needed > max(chunk.Memory, expressMemory) {
			return model.Result{}, tooLargeError{needed}
		}
	}
	solve := func(ctx context.Context) (model.Result, error) {
		if err := input.LoadCosts(); err != nil {
			return model.Result{}, err
		}
		return solveJob(engine, ctx, job, solver.Options{Threads: w.admission.threads()})
	}
	if chunk.Memory > w.config.Memory {
		return solveWithin(ctx, w.config.Memory-chunkOverhead, job, solve)
	}
	return solve(ctx)
}

// giveUp returns the failed result of a job that has reached maxFailures.
func giveUp(job *model.Job, chunk *store.Chunk) model.Result {
	if chunk.Fault == "" {
		return method.Unanswered(job, model.Failed, fmt.Sprintf(
			"gave up after %d workers died while solving this job; they may have run out of memory", len(chunk.Casualties)))
	}
	reason := fmt.Sprintf("gave up after %d attempts: %s", len(chunk.Casualties), chunk.Fault)
	result := method.Unanswered(job, model.Failed, reason)
	result.Tags, result.Warnings = nil, nil // Postgres may have refused one of them
	return result
}
