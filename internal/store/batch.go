package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/model"
)

// The priorities, most urgent first.
const (
	PriorityHigh   = "high"
	PriorityNormal = "normal"
	PriorityLow    = "low"
)

// Priorities lists the priorities, most urgent first.
var Priorities = []string{PriorityHigh, PriorityNormal, PriorityLow}

// ErrCancelUnderWay refuses a retry while the batch's canceled results are still being written.
var ErrCancelUnderWay = errors.New("the batch is still being canceled: retry it once it has ended")

// Counts returns the batch's results by status.
func (b *Batch) Counts() model.Counts {
	return model.Counts{int(b.Optimal), int(b.Feasible), int(b.Infeasible), int(b.Invalid), int(b.Failed), int(b.Canceled)}
}

// Ended reports whether every job has a result.
func (b *Batch) Ended() bool { return b.FinishedAt != nil }

// Elapsed is the time from the batch's first solve to its end, or to now.
func (b *Batch) Elapsed() time.Duration {
	switch {
	case b.StartedAt == nil:
		return 0
	case b.Ended():
		return b.FinishedAt.Sub(*b.StartedAt)
	}
	return max(0, time.Since(*b.StartedAt))
}

// Pace returns the jobs finished in a second, and the time left at that rate. Both are 0 until known.
func (b *Batch) Pace() (rate float64, left time.Duration) {
	finished, elapsed := b.Counts().Finished(), b.Elapsed()
	if finished == 0 || elapsed <= 0 {
		return 0, 0
	}
	rate = float64(finished-int(b.Canceled)) / elapsed.Seconds()
	return rate, time.Duration(float64(elapsed) * float64(int(b.JobCount)-finished) / float64(finished))
}

// NoBatchError names a batch that does not exist. It matches ErrNotFound.
type NoBatchError struct{ ID int64 }

func (e NoBatchError) Error() string { return fmt.Sprintf("there is no batch %d", e.ID) }
func (NoBatchError) Unwrap() error   { return ErrNotFound }

func named(err error, batchID int64) error {
	if errors.Is(err, ErrNotFound) {
		return NoBatchError{ID: batchID}
	}
	return err
}

// Batch returns one batch.
func (s *Store) Batch(ctx context.Context, id int64) (Batch, error) {
	batch, err := s.batchByID(ctx, id)
	return batch, named(err, id)
}

// BatchPage selects batches, newest first.
type BatchPage struct {
	// Before is the id that the previous page ended on, or 0 for the first page.
	Before int64
	// KeyID, unless 0, keeps only the batches that this API key submitted.
	KeyID int64
	Size  int32
}

// Batches returns one page of batches.
func (s *Store) Batches(ctx context.Context, page BatchPage) ([]Batch, error) {
	if page.Before == 0 {
		page.Before = math.MaxInt64
	}
	if page.KeyID == 0 {
		return s.listBatches(ctx, page.Before, page.Size)
	}
	return s.listBatchesOfKey(ctx, listBatchesOfKeyParams{KeyID: page.KeyID, Before: page.Before, PageSize: page.Size})
}

// RequestCancel tells workers to stop on a batch that is still unfinished.
func (s *Store) RequestCancel(ctx context.Context, id int64) error {
	err := s.markCanceled(ctx, id)
	if err == nil {
		s.notify(ctx, Cancellations)
	}
	return err
}

// Reopen removes a batch's failed and canceled results, so that those jobs run again, and counts them.
func (s *Store) Reopen(ctx context.Context, id int64) (jobs int, err error) {
	err = s.transactAs(ctx, NoWorker, func(_ pgx.Tx, q *Queries) error {
		// Chunks are locked before their batch, as in Commit.
		if err := q.lockRetryableChunks(ctx, id); err != nil {
			return err
		}
		batch, err := q.lockBatch(ctx, id)
		if err != nil {
			return named(err, id)
		}
		if batch.CanceledAt != nil && !batch.Ended() {
			return ErrCancelUnderWay
		}
		if jobs = int(batch.Failed + batch.Canceled); jobs == 0 {
			return nil
		}
		return q.reopenBatch(ctx, id)
	})
	if err == nil && jobs > 0 {
		s.notify(ctx, id)
	}
	return jobs, err
}
