package api

import (
	"context"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/store"
)

const defaultBatchPage, maxBatchPage = 50, 1000

func (s *server) batchOf(c *call) (*store.Batch, error) {
	return s.FindBatch(c.Context(), c.Key, c.PathValue("id"))
}

// replyBatch does without the notices if they cannot be had, as they are only advice.
func (s *server) replyBatch(c *call, status int, batch *store.Batch) error {
	ctx, cancel := s.HoldOpen(c.Context(), gate.QueryTimeout)
	defer cancel()
	notices, _ := s.Service.Notices(ctx, batch)
	return c.reply(status, jobs.StatusOf(batch, notices))
}

func (s *server) showBatch(c *call) error {
	wait, err := c.wait(0)
	if err != nil {
		return err
	}
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	return s.replyBatch(c, http.StatusOK, s.Await(c.Context(), batch, wait))
}

func batchPageOf(c *call) (page store.BatchPage, err error) {
	if !c.Key.Admin {
		page.KeyID = c.Key.ID
	}
	if page.Name = c.query.Get("name"); !utf8.ValidString(page.Name) || strings.ContainsRune(page.Name, 0) {
		return page, gate.BadParameter("name must be UTF-8 text without NUL")
	}
	if page.State, err = c.choice("state", []string{"queued", "running", "done", "canceled"}); err != nil {
		return page, err
	}
	if page.Since, err = c.past("since"); err != nil {
		return page, err
	}
	if page.Until, err = c.past("until"); err != nil {
		return page, err
	}
	before, limit, err := c.page(defaultBatchPage, maxBatchPage)
	page.Before, page.Size = before, int32(limit)
	return page, err
}

func (s *server) listBatches(c *call) error {
	page, err := batchPageOf(c)
	if err != nil {
		return err
	}
	limit := int(page.Size)
	page.Size++ // one more tells whether a page follows
	ctx, cancel := context.WithTimeout(c.Context(), gate.QueryTimeout)
	defer cancel()
	batches, err := s.Service.Store.Batches(ctx, page)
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

func (s *server) cancelBatch(c *call) error {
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

func (s *server) retryBatch(c *call) error {
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	reopened, _, err := s.Service.Retry(c.Context(), batch.ID)
	if err != nil {
		return err
	}
	return s.replyBatch(c, http.StatusOK, &reopened)
}

type deliveryStatus struct {
	ID            string     `json:"id"`
	Event         string     `json:"event"`
	State         string     `json:"state"`
	Attempts      int32      `json:"attempts"`
	Outcome       string     `json:"outcome"`
	CreatedAt     time.Time  `json:"created_at"`
	NextAttemptAt *time.Time `json:"next_attempt_at"`
}

func (s *server) listDeliveries(c *call) error {
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(c.Context(), gate.QueryTimeout)
	defer cancel()
	rows, err := s.Service.Store.Deliveries(ctx, batch.ID)
	if err != nil {
		return err
	}
	deliveries := make([]deliveryStatus, len(rows))
	for k, row := range rows {
		deliveries[k] = deliveryStatus{ID: row.MessageID, Event: "end", State: row.State, Attempts: row.Attempts,
			Outcome: row.Outcome, CreatedAt: row.FinishedAt}
		if row.Late {
			deliveries[k].Event = "late"
		}
		if row.State == store.DeliveryPending {
			deliveries[k].NextAttemptAt = &row.DueAt
		}
	}
	return c.reply(http.StatusOK, map[string][]deliveryStatus{"deliveries": deliveries})
}
