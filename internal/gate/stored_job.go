package gate

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/store"
)

const (
	// largeJobBytes is the worker's memory past which a job is opened only one at a time.
	largeJobBytes = 64 << 20
	// examinePatience bounds the wait for a place and the work on a job together.
	examinePatience = 2 * time.Minute
)

// Examine holds a stored job in memory during work, once there is room. The work should send nothing, as
// a slow client would then keep the place.
func (g *Gate) Examine(c *Caller, batch *store.Batch, position int, work func(context.Context, *jobs.StoredJob) error) error {
	ctx, cancel := context.WithTimeout(c.Context(), examinePatience)
	defer cancel()
	large, err := g.IsLarge(ctx, batch, position)
	if err != nil {
		return err
	}
	lane := g.smallJobs
	if large {
		lane = g.largeJobs
	}
	err = lane.run(ctx, c.Key.ID, func() error {
		stored, err := g.Service.Open(ctx, batch, position)
		if err != nil {
			return err
		}
		return work(ctx, stored)
	})
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return PutOff(http.StatusServiceUnavailable, "server_busy", "this took over %s, as the job is large or the server busy; the command line has no such limit", examinePatience)
	}
	return err
}

// IsLarge reports whether a stored job is too large to open lightly.
func (g *Gate) IsLarge(ctx context.Context, batch *store.Batch, position int) (bool, error) {
	chunk, err := g.Service.Store.ChunkAt(ctx, batch.ID, int32(position))
	return chunk.Memory > largeJobBytes, err
}

// Revise stores a changed job as a new batch of the caller's, and also returns the job's old result.
// Of given, it takes the name, if there is one, and the idempotency key.
func (g *Gate) Revise(c *Caller, batch *store.Batch, position int, revision *jobs.Revision, given store.NewBatch) (receipt jobs.Receipt, old *model.Result, err error) {
	if c.Key.ReadOnly {
		return receipt, nil, ErrReadOnly
	}
	err = g.Examine(c, batch, position, func(ctx context.Context, stored *jobs.StoredJob) error {
		submission, err := stored.Revise(revision)
		if err != nil {
			return err
		}
		submission.Name, submission.IdempotencyKey = cmp.Or(given.Name, submission.Name), given.IdempotencyKey
		submission.KeyID, submission.Source, old = c.Key.ID, store.SourceHTTP, stored.Result
		receipt, err = g.Service.Submit(ctx, submission)
		return err
	})
	return receipt, old, err
}

// SendInputs sends a batch's problems, or the one with the given id. Each is in memory while it is
// sent, so batches with a large job take turns.
func (g *Gate) SendInputs(c *Caller, batch *store.Batch, jobID string) error {
	return g.Send(c, batch, "jsonl", func(out *Download) error {
		send := func() error { return g.Service.WriteInputs(c.Context(), out, batch.ID, jobID) }
		large, err := g.hasLargeJob(c.Context(), batch)
		if err != nil {
			return err
		}
		if large {
			return g.largeInputs.run(c.Context(), c.Key.ID, send)
		}
		return send()
	})
}

func (g *Gate) hasLargeJob(ctx context.Context, batch *store.Batch) (bool, error) {
	for next := int32(0); next < batch.JobCount; {
		chunks, err := g.Service.Store.ChunksFrom(ctx, batch.ID, next)
		if err != nil || len(chunks) == 0 {
			return false, err
		}
		for _, chunk := range chunks {
			if chunk.Memory > largeJobBytes {
				return true, nil
			}
			next = chunk.FirstPosition + chunk.JobCount
		}
	}
	return false, nil
}
