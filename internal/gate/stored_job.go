package gate

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/store"
)

const (
	// largeJobBytes is the worker's memory past which a job is not worth opening for a glance.
	largeJobBytes = 64 << 20
	// examinePatience bounds the wait for memory and the work on a job together.
	examinePatience = 2 * time.Minute
)

// Examine holds a stored job in memory during work, once there is room. What work writes is sent afterwards.
func (g *Gate) Examine(c *Caller, batch *store.Batch, position int, work func(context.Context, *jobs.StoredJob) error) error {
	ctx, cancel := context.WithTimeout(c.Context(), examinePatience)
	defer cancel()
	err := g.Service.WithJob(ctx, batch, position, func(stored *jobs.StoredJob) error { return work(ctx, stored) })
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return PutOff(http.StatusServiceUnavailable, "server_busy",
			"this took over %s, as the job is large or the server busy; the command line has no such limit", examinePatience)
	}
	return err
}

// IsLarge reports whether a stored job is too large to open lightly.
func (g *Gate) IsLarge(ctx context.Context, batch *store.Batch, position int) (bool, error) {
	chunk, err := g.Service.Store.ChunkAt(ctx, batch.ID, int32(position))
	return chunk.Memory > largeJobBytes, err
}

// Revise stores a changed job as a new batch of the caller's.
// Of given, it takes the name, if there is one, and the idempotency key.
func (g *Gate) Revise(c *Caller, batch *store.Batch, position int, revision *jobs.Revision,
	given store.NewBatch) (receipt jobs.Receipt, err error) {
	if c.Key.ReadOnly {
		return receipt, ErrReadOnly
	}
	err = g.Examine(c, batch, position, func(ctx context.Context, stored *jobs.StoredJob) error {
		submission, err := stored.Revise(revision)
		if err != nil {
			return err
		}
		submission.Name, submission.IdempotencyKey = cmp.Or(given.Name, submission.Name), given.IdempotencyKey
		submission.KeyID, submission.Source = c.Key.ID, store.SourceHTTP
		receipt, err = g.Service.Submit(ctx, submission)
		return err
	})
	return receipt, err
}
