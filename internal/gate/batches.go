package gate

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"assignq/internal/store"
)

// cancelWait is how long a cancel holds its request open.
const cancelWait = 20 * time.Second

var errNoBatch = Refuse(http.StatusNotFound, "no_batch", "there is no such batch, or it belongs to another key")

// FindBatch returns the batch with the given id. One that the key may not see is as good as absent.
func (g *Gate) FindBatch(ctx context.Context, key *store.Key, id string) (*store.Batch, error) {
	number, err := strconv.ParseInt(id, 10, 64)
	if err != nil || strconv.FormatInt(number, 10) != id {
		return nil, errNoBatch
	}
	ctx, cancel := context.WithTimeout(ctx, QueryTimeout)
	defer cancel()
	batch, err := g.Service.Store.Batch(ctx, number)
	if err != nil {
		return nil, err
	}
	if !key.Sees(&batch) {
		return nil, errNoBatch
	}
	exchangeOf(ctx).batchID = batch.ID
	return &batch, nil
}

// UntilStopping returns a context that also ends when the server begins to stop.
func (g *Gate) UntilStopping(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	forget := context.AfterFunc(g.stopping, cancel)
	return ctx, func() { forget(); cancel() }
}

// HoldOpen bounds work that a request can be answered without. It also ends when the server stops.
func (g *Gate) HoldOpen(ctx context.Context, longest time.Duration) (context.Context, context.CancelFunc) {
	ctx, expire := context.WithTimeout(ctx, longest)
	ctx, cancel := g.UntilStopping(ctx)
	return ctx, func() { cancel(); expire() }
}

// Await returns the batch as last seen when it ends, the wait is over, or the server stops.
func (g *Gate) Await(ctx context.Context, batch *store.Batch, wait time.Duration) *store.Batch {
	if wait == 0 || batch.Ended() {
		return batch
	}
	ctx, cancel := g.HoldOpen(ctx, wait)
	defer cancel()
	if latest, _ := g.Service.Await(ctx, batch.ID, nil); latest.ID == batch.ID {
		return &latest
	}
	return batch
}

// Cancel cancels what is unfinished of a batch. If that takes long, it returns the batch
// before it has ended, and workers do the rest.
func (g *Gate) Cancel(ctx context.Context, id int64) (store.Batch, error) {
	waiting, stop := g.HoldOpen(ctx, cancelWait)
	defer stop()
	batch, err := g.Service.Cancel(waiting, id)
	if err == nil || waiting.Err() == nil {
		return batch, err
	}
	ctx, cancel := context.WithTimeout(ctx, QueryTimeout)
	defer cancel()
	if latest, lookErr := g.Service.Store.Batch(ctx, id); lookErr == nil && latest.CanceledAt != nil {
		return latest, nil
	}
	return batch, err
}
