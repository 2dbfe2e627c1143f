package jobs

import (
	"context"
	"errors"
	"os"
	"sync"
	"time"

	"assignq/internal/store"
)

const heartbeatInterval = time.Second

var errBatchCanceled = errors.New("the batch was canceled")

// holdings are the chunks that this process is working on or about to claim.
type holdings struct {
	mutex sync.Mutex
	held  map[chunkTask]*holding
}

type holding struct {
	stop      context.CancelCauseFunc
	claimedAt time.Time // zero until the claim has committed
}

// add reports false if the task is a second delivery of one already held.
func (h *holdings) add(task chunkTask, stop context.CancelCauseFunc) bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.held[task] != nil {
		return false
	}
	h.held[task] = &holding{stop: stop}
	return true
}

func (h *holdings) claimed(task chunkTask) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.held[task].claimedAt = time.Now()
}

func (h *holdings) remove(task chunkTask) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	delete(h.held, task)
}

// reconcile stops work that is canceled or no longer ours, going by what Postgres said when asked.
// It returns the chunks that are ours in Postgres alone, as after a reply that was lost.
func (h *holdings) reconcile(running []store.ChunksOfWorkerRow, asked time.Time) (orphans []chunkTask) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	ours := map[chunkTask]bool{}
	for _, chunk := range running {
		task := chunkTask{ChunkID: chunk.ID, Generation: chunk.Generation}
		ours[task] = true
		if held := h.held[task]; held == nil {
			orphans = append(orphans, task)
		} else if chunk.Canceled {
			held.stop(errBatchCanceled)
		}
	}
	for task, held := range h.held {
		if !ours[task] && !held.claimedAt.IsZero() && held.claimedAt.Before(asked) {
			held.stop(store.ErrChunkLost)
		}
	}
	return orphans
}

// runHeartbeat tells Postgres that the worker lives, and learns which of its chunks to drop.
func (w *worker) runHeartbeat(ctx context.Context) {
	trouble := outage{log: w.Log, what: "Postgres"}
	canceled, stop := w.Store.Watch(store.Cancellations)
	defer stop()
	for sleep(ctx, heartbeatInterval, canceled) {
		trouble.note(ctx, w.beat(ctx))
	}
}

func (w *worker) beat(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	err := w.announceAlive(ctx)
	if err != nil {
		w.connectedSince.Store(nil)
		return err
	}
	w.connectedSince.CompareAndSwap(nil, new(time.Now()))

	asked := time.Now()
	running, err := w.Store.ChunksOfWorker(ctx, w.id)
	if err != nil {
		return err
	}
	for _, orphan := range w.holdings.reconcile(running, asked) {
		err = errors.Join(err, w.Store.ReleaseChunk(ctx, store.ReleaseChunkParams{ID: orphan.ChunkID, Generation: orphan.Generation}))
	}
	return err
}

func (w *worker) announceAlive(ctx context.Context) error {
	host, _ := os.Hostname()
	returned, err := w.Store.Heartbeat(ctx, store.HeartbeatParams{
		ID: w.id, Host: host, PID: int32(os.Getpid()), Version: w.config.Version,
		Concurrency: int32(w.config.Concurrency), Memory: w.config.Memory,
	})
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
		return max(1, time.Since(*since))
	}
	return 0
}
