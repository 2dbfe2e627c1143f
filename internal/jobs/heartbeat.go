package jobs

import (
	"context"
	"os"
	"time"

	"assignq/internal/store"
)

const (
	heartbeatInterval = time.Second
	maxTroubleBytes   = 1000
)

// beat tells Postgres that the worker lives and how it fares, and learns which of its chunks to drop.
func (w *worker) beat(ctx context.Context) error {
	if err := w.announceAlive(ctx); err != nil {
		w.connectedSince.Store(nil)
		return err
	}
	w.connectedSince.CompareAndSwap(nil, new(time.Now()))

	asked := time.Now()
	running, err := w.Store.ChunksOfWorker(ctx, w.id)
	if err != nil {
		return err
	}
	return w.Store.Release(ctx, w.holdings.reconcile(running, asked), store.Setback{})
}

func (w *worker) announceAlive(ctx context.Context) error {
	host, _ := os.Hostname()
	self := store.HeartbeatParams{
		ID: w.id, Host: host, PID: int32(os.Getpid()), Version: w.config.Version,
		Concurrency: int32(w.config.Concurrency), Memory: w.config.Memory,
	}
	if trouble := w.config.Health.Err(); trouble != nil {
		self.Trouble = storable(trouble.Error(), maxTroubleBytes)
	}
	returned, err := w.Store.Heartbeat(ctx, self)
	if err != nil || !returned || !w.known.Swap(true) {
		return err
	}
	// Others may have given this worker up, and blamed its chunks. They may also be just as late.
	w.connectedSince.Store(nil)
	return w.Store.PardonChunks(ctx, w.id)
}

// connectedFor is how long heartbeats have succeeded without a break, or 0 if the last one failed.
func (w *worker) connectedFor() time.Duration {
	if since := w.connectedSince.Load(); since != nil {
		return time.Since(*since)
	}
	return 0
}
