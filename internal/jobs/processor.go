package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/solver"
	"assignq/internal/store"
)

const (
	// maxCasualties is the number of workers that a job may take with it. The last two of them
	// were solving nothing else.
	maxCasualties = store.SuspectCasualties + 2
	// largeMemory is the size of chunk whose memory is given back to the system as soon as it ends.
	largeMemory = 64 << 20
	// bounceDelay keeps a worker from snatching back a chunk that is too large for it.
	bounceDelay = 200 * time.Millisecond
)

// errTooLarge hands a chunk to a worker with more memory, or to this one once it has room.
var errTooLarge = errors.New("the chunk needs more memory")

// solveJob is a variable so that tests can make a job hang or panic.
var solveJob = (*method.Solver).Solve

// handleChunk always succeeds as far as asynq is concerned, since Postgres knows what is left
// to do. It ignores asynq's context, which ends whenever Redis falters.
func (w *worker) handleChunk(_ context.Context, delivery *asynq.Task) error {
	var task chunkTask
	if err := json.Unmarshal(delivery.Payload(), &task); err != nil {
		return fmt.Errorf("not a chunk task: %w: %w", err, asynq.SkipRetry)
	}
	ctx, stop := context.WithCancelCause(w.solving)
	defer stop(nil)
	if !w.holdings.add(task, stop) {
		return nil
	}
	defer w.holdings.remove(task)
	defer signal(w.topUp)

	chunk, canceled, err := w.Store.Claim(w.storing, w.id, task.ChunkID, task.Generation)
	if err == nil {
		w.holdings.claimed(task)
		if canceled {
			stop(errBatchCanceled)
		}
		w.release(&chunk, w.process(ctx, &chunk))
	}
	return nil
}

// release hands back a chunk that ended with an error. If even that fails, the next heartbeat does it.
func (w *worker) release(chunk *store.Chunk, err error) {
	if err == nil || errors.Is(err, store.ErrChunkLost) {
		return
	}
	params := store.ReleaseChunkParams{ID: chunk.ID, Generation: chunk.Generation, Memory: chunk.Memory}
	if _, panicked := errors.AsType[panicError](err); panicked || store.Rejected(err) {
		params.Fault = err.Error()
	}
	if !errors.Is(err, errTooLarge) && w.accepting.Err() == nil {
		w.Log.Warn("handing back a chunk", "batch", chunk.BatchID, "position", chunk.FirstPosition, "error", err)
	}
	_ = w.Store.ReleaseChunk(w.storing, params)
}

type panicError struct{ cause string }

func (e panicError) Error() string { return "the worker panicked: " + e.cause }

// process gives each unfinished job of a claimed chunk its result.
func (w *worker) process(ctx context.Context, chunk *store.Chunk) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError{cause: fmt.Sprint(cause)}
		}
	}()
	if chunk.Memory > w.config.Memory && ctx.Err() == nil {
		sleep(ctx, bounceDelay, nil)
		return errTooLarge
	}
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
	culprit := len(chunk.Casualties) >= maxCasualties
	run := chunkRun{
		Service: w.Service, workerID: w.id, chunk: chunk, recorded: w.config.Recorded,
		stepwise: chunk.Suspect(),
	}
	return run.finish(w.storing, func(job *model.Job, input *store.Input) (model.Result, error) {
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

func (w *worker) solve(ctx context.Context, engine *method.Solver, chunk *store.Chunk, job *model.Job, input *store.Input) (model.Result, error) {
	if err := errors.Join(ctx.Err(), w.accepting.Err()); err != nil {
		return model.Result{}, err
	}
	if chunk.Guessed() {
		if needed := chunkOverhead + method.Memory(job); needed > max(chunk.Memory, expressMemory) {
			chunk.Memory = needed
			return model.Result{}, errTooLarge
		}
	}
	if err := input.LoadCosts(); err != nil {
		return model.Result{}, err
	}
	return solveJob(engine, ctx, job, solver.Options{Threads: w.admission.threads()})
}

// giveUp fails the job that keeps ending its chunk's attempts.
func giveUp(job *model.Job, chunk *store.Chunk) model.Result {
	if chunk.Fault == "" {
		return method.Unanswered(job, model.Failed, fmt.Sprintf(
			"gave up after %d workers died while solving this job; they may have run out of memory", len(chunk.Casualties)))
	}
	result := method.Unanswered(job, model.Failed, fmt.Sprintf("gave up after %d attempts: %s", len(chunk.Casualties), chunk.Fault))
	result.Tags, result.Warnings = nil, nil // Postgres may have refused one of them
	return result
}
