package jobs

import (
	"context"
	"errors"
	"os"
	"time"

	"assignq/internal/store"
)

const (
	heartbeatInterval = time.Second
	maxTroubleBytes   = 1000
)

// beat is one heartbeat. It renews the worker's lease and reports its health. It then compares the chunks that
// Postgres has leased to the worker with those that it holds, stops the lost or canceled ones, and releases
// orphans.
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
	return w.Store.Release(ctx, w.heldChunks.reconcile(running, asked), store.Setback{})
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
	// The lease had expired, so others may have counted this worker's death against its chunks: undo that. If the
	// cause was an outage, their leases have expired too, so restart the wait for recoveryDelay.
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

const (
	recoverInterval = 2 * time.Second
	// recoveryDelay is how long a worker's own heartbeats must have succeeded before it releases others' chunks.
	// After an outage of Postgres every lease has expired, and live workers need a moment to renew theirs.
	recoveryDelay = 4 * time.Second
)

// recoverAbandoned releases the chunks of workers whose lease has expired. It first ends any transaction that such
// a worker left open, which would keep its chunks locked.
func (w *worker) recoverAbandoned(ctx context.Context) error {
	if w.connectedFor() < recoveryDelay {
		return nil
	}
	endErr := w.Store.EndStalledCommits(ctx)
	released, err := w.Store.ReleaseAbandonedChunks(ctx)
	if released > 0 {
		w.Log.Warn("took back the work of a silent worker", "chunks", released)
		signal(w.topUp)
	}
	return errors.Join(endErr, err, w.Store.ForgetSilentWorkers(ctx))
}

// ForgetWorkers frees all work in flight at once. It is for a caller who knows that no worker
// runs, as when the embedded stack has just started.
func (s *Service) ForgetWorkers(ctx context.Context) error {
	if err := s.Store.ForgetAllWorkers(ctx); err != nil {
		return err
	}
	_, err := s.Store.ReleaseAbandonedChunks(ctx)
	return err
}
