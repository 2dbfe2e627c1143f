// Package jobs moves jobs from submission to result. It is the only package that uses asynq.
//
// A Service submits, awaits, cancels, retries and verifies batches, and its Work method is a worker.
// Postgres holds the truth: a task only gives a worker a turn at the work that waits there,
// so Redis can lose everything at any time.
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
	// Starting, if set, waits until Store and Queue are there. Submit reads its input before it calls this.
	Starting func() error
}

// backoff spaces out attempts during an outage, yet notices its end within maxBackoff.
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
