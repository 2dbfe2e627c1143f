package jobs

import (
	"context"
	"errors"
	"time"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/store"
)

// awaitInterval is how often Await reports progress, and polls in case a notification was lost.
const awaitInterval = 250 * time.Millisecond

// Await returns a batch once it has ended, riding out outages meanwhile. If ctx ends first, it
// returns the batch as last seen, with ctx's error. It calls progress, if set, along the way.
func (s *Service) Await(ctx context.Context, id int64, progress func(*store.Batch)) (store.Batch, error) {
	changed, stop := s.Store.Watch(id)
	defer stop()
	trouble := new(Health).watch(s.Log, "Postgres")
	for last := (store.Batch{}); ; {
		batch, err := s.Store.Batch(ctx, id)
		if errors.Is(err, store.ErrNotFound) || store.Misconfigured(err) {
			return last, err
		}
		if trouble.note(ctx, err); err == nil {
			if last = batch; progress != nil {
				progress(&batch)
			}
			if batch.Ended() {
				return batch, nil
			}
		}
		if !sleep(ctx, awaitInterval, changed) {
			return last, ctx.Err()
		}
	}
}

// Cancel stops a batch's solves, keeps its finished results, and returns once every other job has
// a canceled result. It needs no worker. If it is interrupted, workers finish the task.
func (s *Service) Cancel(ctx context.Context, id int64) (store.Batch, error) {
	if err := s.Store.RequestCancel(ctx, id); err != nil {
		return store.Batch{}, err
	}
	for {
		batch, err := s.Store.Batch(ctx, id)
		if err != nil || batch.Ended() || batch.CanceledAt == nil {
			return batch, err
		}
		chunks, err := s.Store.ChunksToCancel(ctx, id)
		if err != nil {
			return batch, err
		}
		for _, chunk := range chunks {
			if err := s.cancelChunk(ctx, chunk); err != nil && !errors.Is(err, store.ErrChunkLost) {
				return batch, err
			}
		}
		if len(chunks) == 0 && !sleep(ctx, 25*time.Millisecond, nil) {
			return batch, ctx.Err()
		}
	}
}

// cancelChunk commits a canceled result for each unfinished job, without claiming the chunk. If a worker commits
// first, the commit's guard fails with store.ErrChunkLost, and Cancel reads the chunk again.
func (s *Service) cancelChunk(ctx context.Context, chunk store.Chunk) error {
	results := s.newRecorder(store.NoWorker, new(Health), noObserver{})
	defer results.close()
	if err := results.walk(ctx, &store.Claim{Chunk: chunk}, canceledResult); err != nil {
		return err
	}
	return results.commit(ctx)
}

// canceledResult leaves an invalid job invalid, since no retry could mend it.
func canceledResult(job *model.Job, _ *store.Input) (model.Result, error) {
	if reason := method.Refusal(job); reason != "" {
		return method.Unanswered(job, model.Invalid, reason), nil
	}
	return method.Unanswered(job, model.Canceled, errBatchCanceled.Error()), nil
}

// Retry runs a batch's failed and canceled jobs again, and counts them.
func (s *Service) Retry(ctx context.Context, id int64) (batch store.Batch, jobs int, err error) {
	if jobs, err = s.Store.Reopen(ctx, id); err != nil {
		return batch, 0, err
	}
	batch, err = s.Store.Batch(ctx, id)
	return batch, jobs, err
}
