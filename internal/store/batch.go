package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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

// orNoBatch turns ErrNotFound into an error that names the batch.
func orNoBatch(err error, batchID int64) error {
	if errors.Is(err, ErrNotFound) {
		return NoBatchError{ID: batchID}
	}
	return err
}

// Batch returns one batch.
func (s *Store) Batch(ctx context.Context, id int64) (Batch, error) {
	batch, err := s.batchByID(ctx, id)
	if batch.Pruning {
		err = ErrNotFound
	}
	return batch, orNoBatch(err, id)
}

// RetriedError names a batch whose failed or canceled results were taken back while it was being read.
type RetriedError struct{ ID int64 }

func (e RetriedError) Error() string {
	return fmt.Sprintf("batch %d was retried while it was being read, so this is not all of it: read it again", e.ID)
}

// Confirm checks that a read of a batch was complete. It returns outcome, the read's own error or nil, unless a
// prune or a retry has removed rows since the reader fetched seen. A read takes many queries, and none of them can
// tell a removed row from one that never existed. A retry is no error if the batch was unfinished, since the reader
// then expected only the results so far.
func (s *Store) Confirm(ctx context.Context, seen *Batch, outcome error) error {
	now, err := s.Batch(ctx, seen.ID)
	switch {
	case errors.Is(err, ErrNotFound):
		return fmt.Errorf("%w any more: it was pruned while it was being read", err)
	case err == nil && seen.Ended() && (!now.Ended() || !now.FinishedAt.Equal(*seen.FinishedAt)):
		return RetriedError{seen.ID}
	}
	return cmp.Or(outcome, err)
}

// BatchPage selects batches, newest first. A zero field selects all.
type BatchPage struct {
	// Before is the id that the previous page ended on.
	Before int64
	// KeyID is the API key that submitted them.
	KeyID       int64
	Name, State string
	// Since and Until select by the time of submission: Since ≤ created_at < Until.
	Since, Until time.Time
	Size         int32
}

// Batches returns one page of batches. Its query names only the conditions given, and is planned
// afresh, so that whichever index suits them is used.
func (s *Store) Batches(ctx context.Context, page BatchPage) ([]Batch, error) {
	query := allBatches + " WHERE NOT pruning"
	for _, condition := range [...]struct {
		given bool
		sql   string
	}{
		{page.Before != 0, "id < @before"},
		{page.KeyID != 0, "key_id = @key"},
		{page.Name != "", "name = @name"},
		{page.State != "", "state = @state"},
		{page.State == "queued" || page.State == "running", "finished_at IS NULL"},
		{!page.Since.IsZero(), "created_at >= @since"},
		{!page.Until.IsZero(), "created_at < @until"},
	} {
		if condition.given {
			query += " AND " + condition.sql
		}
	}
	rows, err := s.pool.Query(ctx, query+" ORDER BY id DESC LIMIT @size", pgx.QueryExecModeCacheDescribe, pgx.NamedArgs{
		"before": page.Before, "key": page.KeyID, "name": page.Name, "state": page.State,
		"since": page.Since, "until": page.Until, "size": page.Size,
	})
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Batch])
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
		if batch.Pruning {
			err = ErrNotFound
		}
		if err != nil {
			return orNoBatch(err, id)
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

// The values of Batch.Lateness.
const (
	OnTime = "on_time"
	AtRisk = "at_risk" // not yet late, but on course to be
	Late   = "late"
)

// Lateness is OnTime, AtRisk or Late, or empty for a batch that is not due at any time.
// The view batch_summary follows the same rules.
func (b *Batch) Lateness() string {
	if b.DueAt == nil {
		return ""
	}
	end := time.Now()
	if b.Ended() {
		end = *b.FinishedAt
	}
	if end.After(*b.DueAt) {
		return Late
	}
	if expected := b.ExpectedEnd(); expected != nil && expected.After(*b.DueAt) {
		return AtRisk
	}
	return OnTime
}

// ExpectedEnd forecasts the end of a running batch that has a due time: start + elapsed × jobs / finished. The
// first results say little about the pace, so it is nil for a minute, or a tenth of the time allowed if that is
// less.
func (b *Batch) ExpectedEnd() *time.Time {
	const mostSeconds = 1e9 // keeps a stalled batch's forecast within a Duration
	finished, elapsed := b.Counts().Finished(), b.Elapsed()
	if b.DueAt == nil || b.StartedAt == nil || b.Ended() || finished == 0 ||
		elapsed < min(time.Minute, b.DueAt.Sub(b.StartAt)/10) {
		return nil
	}
	seconds := min(mostSeconds, elapsed.Seconds()*float64(b.JobCount)/float64(finished))
	return new(b.StartedAt.Add(time.Duration(seconds * float64(time.Second))))
}
