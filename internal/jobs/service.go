// Package jobs moves jobs from submission to result. It is the only package that uses asynq.
//
// A Service submits, awaits, cancels, retries and verifies batches, and its Work method runs a worker. Package
// store defines batches and chunks, and the commit protocol that stores each result exactly once.
//
// A slot is a worker's capacity to run one chunk. A turn is a slot's cycle of claim, solve and commit. Waiting
// chunks stay in Postgres. Redis holds only turn tasks, which wake a slot but name no chunk, so Redis may lose or
// repeat them at any time. A turn goes through these files, in order:
//
//	dispatcher.go    keeps turn tasks in Redis while chunks wait
//	turn.go          handles a task: claims chunks, and releases any that it cannot finish
//	fairness.go      chooses whose chunks to claim
//	held_chunks.go   tracks the claimed chunks, and stops those that are lost or canceled
//	admission.go     waits for memory and a slot
//	processor.go     solves each job, and gives up on one that keeps crashing workers
//	recorder.go      commits the results, retrying through an outage
//
// The other files:
//
//	the worker       worker.go (start and shutdown), heartbeat.go (its lease, and recovery of expired ones),
//	                 oversized.go (chunks over every memory budget), health.go (retries and outages)
//	Redis            queue.go, redis_url.go, server.go
//	others' tasks    intake.go, sweeper.go, conflict.go, replies.go
//	submitting       submit.go, schedule.go, revise.go
//	managing         control.go (await, cancel, retry), prune.go, status.go, notices.go
//	reading          results.go, inputs.go, stored_job.go, diff.go, verify.go
package jobs

import (
	"context"
	"log/slog"
	"math/rand/v2"
	"time"

	"assignq/internal/format"
	"assignq/internal/store"
)

// Service is the one path by which commands, HTTP and the queue reach batches.
type Service struct {
	Store *store.Store
	// Queue may be nil. Workers then find new batches in Postgres by themselves.
	Queue *Queue
	// Limits apply to problems that arrive as asynq tasks or through SQL.
	Limits format.Limits
	Log    *slog.Logger
	// Starting, if set, blocks until Store and Queue are ready. Submit reads its input before it calls this.
	Starting func() error
}

// backoff is exponential backoff with jitter. The cap means that the end of an outage is noticed within maxBackoff.
type backoff struct{ delay time.Duration }

const minBackoff, maxBackoff = 100 * time.Millisecond, 2 * time.Second

// wait sleeps longer each time, and reports false if ctx ended.
func (b *backoff) wait(ctx context.Context) bool {
	b.delay = min(max(2*b.delay, minBackoff), maxBackoff)
	return sleep(ctx, b.delay/2+rand.N(b.delay/2), nil)
}

// sleep waits until the delay passes or wake signals, and reports false if ctx ended.
func sleep(ctx context.Context, delay time.Duration, wake <-chan struct{}) bool {
	timer := time.NewTimer(delay)
	defer timer.Stop()
	select {
	case <-ctx.Done():
	case <-timer.C:
	case <-wake:
	}
	return ctx.Err() == nil
}

// signal wakes whoever waits on a channel of capacity 1, now or next.
func signal(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}
