package jobs

import (
	"context"
	"errors"
	"time"
)

const (
	recoverInterval = 2 * time.Second
	// standing is how long a worker must itself have reached Postgres before it judges others.
	// After an outage every heartbeat is old, and the living need a moment to say so.
	standing = 4 * time.Second
)

// recoverAbandoned puts back the work of workers that have gone silent.
func (w *worker) recoverAbandoned(ctx context.Context) error {
	if w.connectedFor() < standing {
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
