package client

import (
	"context"
	"iter"
	"net/http"
	"net/url"
	"time"

	"assignq/assign"
)

// Batch is a batch as it stood when it was asked for.
type Batch struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// State is "queued", "running", "done" or "canceled".
	State    string `json:"state"`
	Priority string `json:"priority"`

	Jobs     int                   `json:"jobs"`
	Finished int                   `json:"finished"`
	Counts   map[assign.Status]int `json:"counts"`

	// A time that has not come, or was not given, is zero.
	CreatedAt  time.Time `json:"created_at"`
	StartAt    time.Time `json:"start_at"`
	StartedAt  time.Time `json:"started_at"`
	FinishedAt time.Time `json:"finished_at"`
	DueAt      time.Time `json:"due_at"`
	// Lateness is "on_time", "at_risk" or "late", if the batch is due at some time.
	Lateness string `json:"lateness"`

	// Notices say which jobs are invalid, or what holds the batch up.
	Notices []string `json:"notices"`
}

// Ended reports whether every job has a result.
func (b *Batch) Ended() bool { return !b.FinishedAt.IsZero() }

func batchPath(id string) string { return "/v1/batches/" + url.PathEscape(id) }

// Batch returns a batch as it stands now.
func (c *Client) Batch(ctx context.Context, id string) (*Batch, error) {
	return fetch[Batch](ctx, c, request{method: http.MethodGet, path: batchPath(id)})
}

// Wait returns a batch once every job has a result.
func (c *Client) Wait(ctx context.Context, id string) (*Batch, error) {
	for {
		batch, err := fetch[Batch](ctx, c, request{method: http.MethodGet, path: batchPath(id), query: holding()})
		if err != nil || batch.Ended() {
			return batch, err
		}
	}
}

// Cancel cancels what is unfinished of a batch, and keeps its finished results.
func (c *Client) Cancel(ctx context.Context, id string) (*Batch, error) {
	return fetch[Batch](ctx, c, request{method: http.MethodPost, path: batchPath(id) + "/cancel"})
}

// Retry runs a batch's failed and canceled jobs again.
func (c *Client) Retry(ctx context.Context, id string) (*Batch, error) {
	return fetch[Batch](ctx, c, request{method: http.MethodPost, path: batchPath(id) + "/retry"})
}

// Filter selects batches. A zero field selects all.
type Filter struct {
	Name, State string
	// Since and Until bound the time of submission.
	Since, Until time.Time
}

// Batches yields the key's batches, newest first. An error is the last thing that it yields.
func (c *Client) Batches(ctx context.Context, filter Filter) iter.Seq2[*Batch, error] {
	type page struct {
		Batches    []*Batch `json:"batches"`
		NextCursor string   `json:"next_cursor"`
	}
	return func(yield func(*Batch, error) bool) {
		query := queryOf(map[string]string{"name": filter.Name, "state": filter.State, "since": moment(filter.Since),
			"until": moment(filter.Until)})
		for {
			listed, err := fetch[page](ctx, c, request{method: http.MethodGet, path: "/v1/batches", query: query})
			if err != nil {
				yield(nil, err)
				return
			}
			for _, batch := range listed.Batches {
				if !yield(batch, nil) {
					return
				}
			}
			if listed.NextCursor == "" {
				return
			}
			query.Set("cursor", listed.NextCursor)
		}
	}
}
