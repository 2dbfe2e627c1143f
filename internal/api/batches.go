package api

import (
	"context"
	"net/http"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/store"
)

const (
	defaultBatchPage, maxBatchPage = 50, 1000
	// cancelWait is how long a cancel holds its request open.
	cancelWait = 20 * time.Second
)

func (s *Server) batchOf(c *call) (*store.Batch, error) {
	return s.FindBatch(c.Context(), c.key, c.PathValue("id"))
}

// holdOpen bounds work that a request can be answered without. It also ends when the server stops.
func (s *Server) holdOpen(ctx context.Context, longest time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(ctx, longest)
	forget := context.AfterFunc(s.stopping, cancel)
	return ctx, func() { forget(); cancel() }
}

// replyBatch does without the notices if they cannot be had, as they are only advice.
func (s *Server) replyBatch(c *call, status int, batch *store.Batch) error {
	ctx, cancel := s.holdOpen(c.Context(), queryTimeout)
	defer cancel()
	notices, _ := s.service.Notices(ctx, batch)
	return c.reply(status, jobs.StatusOf(batch, notices))
}

// await returns the batch as last seen when it ends, the wait is over, or the server stops.
func (s *Server) await(ctx context.Context, batch *store.Batch, wait time.Duration) *store.Batch {
	if wait == 0 || batch.Ended() {
		return batch
	}
	ctx, cancel := s.holdOpen(ctx, wait)
	defer cancel()
	if latest, _ := s.service.Await(ctx, batch.ID, nil); latest.ID == batch.ID {
		return &latest
	}
	return batch
}

func (s *Server) showBatch(c *call) error {
	wait, err := c.wait(0)
	if err != nil {
		return err
	}
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	return s.replyBatch(c, http.StatusOK, s.await(c.Context(), batch, wait))
}

func (s *Server) listBatches(c *call) error {
	before, limit, err := c.page(defaultBatchPage, maxBatchPage)
	if err != nil {
		return err
	}
	page := store.BatchPage{Before: before, KeyID: c.key.ID, Size: int32(limit) + 1}
	if c.key.Admin {
		page.KeyID = 0
	}
	ctx, cancel := context.WithTimeout(c.Context(), queryTimeout)
	defer cancel()
	batches, err := s.service.Store.Batches(ctx, page)
	if err != nil {
		return err
	}
	var next *string
	if len(batches) > limit {
		batches = batches[:limit]
		next = new(c.linkNext(batches[limit-1].ID))
	}
	statuses := make([]jobs.Status, len(batches))
	for k := range batches {
		statuses[k] = jobs.StatusOf(&batches[k], nil)
	}
	return c.reply(http.StatusOK, struct {
		Batches    []jobs.Status `json:"batches"`
		NextCursor *string       `json:"next_cursor"`
	}{statuses, next})
}

// Cancel cancels what is unfinished of a batch. If that takes long, it returns the batch
// before it has ended, and workers do the rest.
func (s *Server) Cancel(ctx context.Context, id int64) (store.Batch, error) {
	waiting, stop := s.holdOpen(ctx, cancelWait)
	defer stop()
	batch, err := s.service.Cancel(waiting, id)
	if err == nil || waiting.Err() == nil {
		return batch, err
	}
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	if latest, lookErr := s.service.Store.Batch(ctx, id); lookErr == nil && latest.CanceledAt != nil {
		return latest, nil
	}
	return batch, err
}

func (s *Server) cancelBatch(c *call) error {
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	latest, err := s.Cancel(c.Context(), batch.ID)
	if err != nil {
		return err
	}
	if !latest.Ended() {
		return s.replyBatch(c, http.StatusAccepted, &latest)
	}
	return s.replyBatch(c, http.StatusOK, &latest)
}

func (s *Server) retryBatch(c *call) error {
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	reopened, _, err := s.service.Retry(c.Context(), batch.ID)
	if err != nil {
		return err
	}
	return s.replyBatch(c, http.StatusOK, &reopened)
}

type deliveryStatus struct {
	ID            string     `json:"id"`
	State         string     `json:"state"`
	Attempts      int32      `json:"attempts"`
	Outcome       string     `json:"outcome"`
	CreatedAt     time.Time  `json:"created_at"`
	NextAttemptAt *time.Time `json:"next_attempt_at"`
}

func (s *Server) listDeliveries(c *call) error {
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(c.Context(), queryTimeout)
	defer cancel()
	rows, err := s.service.Store.Deliveries(ctx, batch.ID)
	if err != nil {
		return err
	}
	deliveries := make([]deliveryStatus, len(rows))
	for k, row := range rows {
		deliveries[k] = deliveryStatus{ID: row.MessageID, State: row.State, Attempts: row.Attempts, Outcome: row.Outcome, CreatedAt: row.FinishedAt}
		if row.State == store.DeliveryPending {
			deliveries[k].NextAttemptAt = &row.DueAt
		}
	}
	return c.reply(http.StatusOK, map[string][]deliveryStatus{"deliveries": deliveries})
}
