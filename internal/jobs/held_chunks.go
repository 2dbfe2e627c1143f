package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"assignq/internal/store"
)

var errBatchCanceled = errors.New("the batch was canceled")

// heldChunks are the chunks that this process is working on.
type heldChunks struct {
	mutex sync.Mutex
	held  map[*heldChunk]struct{}
	// unmatched are the chunks that Postgres had leased to this worker at the last heartbeat, but that it did not hold.
	unmatched map[store.FencingToken]bool
}

type heldChunk struct {
	store.Claim
	claimedAt time.Time
	// ctx ends when the chunk is canceled or lost, or the worker stops solving.
	ctx  context.Context
	stop context.CancelCauseFunc
}

func (h *heldChunks) add(solving context.Context, claims []store.Claim) []*heldChunk {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	added := make([]*heldChunk, len(claims))
	for k, claim := range claims {
		held := &heldChunk{Claim: claim, claimedAt: time.Now()}
		held.ctx, held.stop = context.WithCancelCause(solving)
		if claim.Canceled {
			held.stop(errBatchCanceled)
		}
		added[k], h.held[held] = held, struct{}{}
	}
	return added
}

func (h *heldChunks) remove(gone []*heldChunk) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for _, held := range gone {
		held.stop(nil)
		delete(h.held, held)
	}
}

// reconcile compares the held chunks with running, the worker's leases according to a query sent at the time asked.
// It stops each held chunk that is canceled, or that is missing although it was claimed before the query.
//
// It returns the orphans: chunks leased to this worker but not held, as when the reply to a claim was lost. A chunk
// is orphaned only after two consecutive heartbeats, since at the first the reply may still be on its way.
func (h *heldChunks) reconcile(running []store.Running, asked time.Time) (orphans []store.FencingToken) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	canceled, unmatched := map[store.FencingToken]bool{}, map[store.FencingToken]bool{}
	for _, chunk := range running {
		canceled[chunk.FencingToken], unmatched[chunk.FencingToken] = chunk.Canceled, true
	}
	for held := range h.held {
		delete(unmatched, held.FencingToken())
		switch isCanceled, ours := canceled[held.FencingToken()]; {
		case isCanceled:
			held.stop(errBatchCanceled)
		case !ours && held.claimedAt.Before(asked):
			held.stop(store.ErrChunkLost)
		}
	}
	for token := range unmatched {
		if h.unmatched[token] {
			orphans = append(orphans, token)
		}
	}
	h.unmatched = unmatched
	return orphans
}
