package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

	"assignq/internal/store"
)

const (
	recoverInterval = 2 * time.Second
	// standing is how long a worker must itself have reached Postgres before it judges others.
	// After an outage every heartbeat is old, and the living need a moment to say so.
	standing = 4 * time.Second
)

// runRecoverer puts back work whose worker went silent or whose task vanished from Redis.
func (w *worker) runRecoverer(ctx context.Context) {
	trouble := outage{log: w.Log, what: "recovery"}
	for round := 0; sleep(ctx, recoverInterval, nil); round++ {
		if w.connectedFor() == 0 {
			continue
		}
		attempt, cancel := context.WithTimeout(ctx, attemptTimeout)
		err := errors.Join(w.recoverAbandoned(attempt), w.recoverVanished(attempt))
		if round%5 == 0 {
			err = errors.Join(err, w.Store.ForgetSilentWorkers(attempt), w.recoverStrandedTasks(attempt))
		}
		cancel()
		trouble.note(ctx, err)
	}
}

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
	return errors.Join(endErr, err)
}

// recoverVanished may also catch a chunk in the instant between its dequeue and its claim.
// That claim then fails, and the chunk is simply queued again.
func (w *worker) recoverVanished(ctx context.Context) error {
	chunks, err := w.Store.LongQueuedChunks(ctx)
	if err != nil || len(chunks) == 0 {
		return err
	}
	var waiting []string
	for _, priority := range store.Priorities {
		ids, err := w.Queue.redis.LRange(ctx, pendingKey(chunkQueue(priority)), 0, -1).Result()
		if err != nil {
			return err
		}
		waiting = append(waiting, ids...)
	}
	for _, chunk := range chunks {
		if slices.Contains(waiting, chunkTask{ChunkID: chunk.ID, Generation: chunk.Generation}.id()) {
			continue
		}
		if _, err := w.Store.UnqueueChunk(ctx, chunk.ID, chunk.Generation); err != nil {
			return err
		}
		signal(w.topUp)
	}
	return nil
}

// ForgetWorkers frees all work in flight at once. It is for a caller who knows that no worker
// runs and that Redis is empty, as when the embedded stack has just started.
func (s *Service) ForgetWorkers(ctx context.Context) error {
	if err := s.Store.ForgetAllWorkers(ctx); err != nil {
		return err
	}
	_, err := s.Store.ReleaseAbandonedChunks(ctx)
	return err
}
