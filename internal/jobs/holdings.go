package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"assignq/internal/store"
)

var errBatchCanceled = errors.New("the batch was canceled")

// holdings are the chunks that this process is working on.
type holdings struct {
	mutex sync.Mutex
	held  map[*holding]struct{}
	// strays ran under this worker's name at the last heartbeat, but were not held.
	strays map[store.Hold]bool
}

type holding struct {
	store.Claim
	claimedAt time.Time
	// ctx ends when the chunk is canceled or lost, or the worker stops solving.
	ctx  context.Context
	stop context.CancelCauseFunc
}

func (h *holdings) add(solving context.Context, claims []store.Claim) []*holding {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	added := make([]*holding, len(claims))
	for k, claim := range claims {
		held := &holding{Claim: claim, claimedAt: time.Now()}
		held.ctx, held.stop = context.WithCancelCause(solving)
		if claim.Canceled {
			held.stop(errBatchCanceled)
		}
		added[k], h.held[held] = held, struct{}{}
	}
	return added
}

func (h *holdings) remove(gone []*holding) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for _, held := range gone {
		held.stop(nil)
		delete(h.held, held)
	}
}

// reconcile stops work that is canceled or no longer ours, going by what Postgres said when asked.
// It returns the chunks that are ours in Postgres alone, as after a reply that was lost. They must
// be so twice running, since a claim's reply may only be on its way.
func (h *holdings) reconcile(running []store.Running, asked time.Time) (orphans []store.Hold) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	canceled, strays := map[store.Hold]bool{}, map[store.Hold]bool{}
	for _, chunk := range running {
		canceled[chunk.Hold], strays[chunk.Hold] = chunk.Canceled, true
	}
	for held := range h.held {
		delete(strays, held.Hold())
		switch isCanceled, ours := canceled[held.Hold()]; {
		case isCanceled:
			held.stop(errBatchCanceled)
		case !ours && held.claimedAt.Before(asked):
			held.stop(store.ErrChunkLost)
		}
	}
	for hold := range strays {
		if h.strays[hold] {
			orphans = append(orphans, hold)
		}
	}
	h.strays = strays
	return orphans
}
