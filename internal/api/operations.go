package api

import (
	"context"
	"errors"
	"net/http"
	"time"

	"assignq/internal/gate"
)

var healthy = map[string]string{"status": "ok"}

func (s *server) showHealth(c *call) error {
	if s.Config.Health != nil {
		if err := s.Config.Health(); err != nil {
			return gate.PutOff(http.StatusServiceUnavailable, "unavailable", "%v", err)
		}
	}
	return c.reply(http.StatusOK, healthy)
}

// showReadiness asks only Postgres, since batches are accepted and read without Redis.
func (s *server) showReadiness(c *call) error {
	ctx, cancel := context.WithTimeout(c.Context(), gate.QueryTimeout)
	defer cancel()
	if err := s.Service.Store.CheckSchema(ctx); err != nil {
		return errors.Join(gate.PutOff(http.StatusServiceUnavailable, "unavailable",
			"the database is not answering, or is not migrated"), err)
	}
	return c.reply(http.StatusOK, healthy)
}

func (s *server) showMetrics(c *call) error {
	s.metrics.Handler().ServeHTTP(c.Out, c.Request)
	return nil
}

func showKey(c *call) error {
	return c.reply(http.StatusOK, struct {
		ID            int64     `json:"id,string"`
		Name          string    `json:"name"`
		ReadOnly      bool      `json:"read_only"`
		Admin         bool      `json:"admin"`
		Rate          int32     `json:"rate"`
		WebhookSecret string    `json:"webhook_secret"`
		CreatedAt     time.Time `json:"created_at"`
	}{c.Key.ID, c.Key.Name, c.Key.ReadOnly, c.Key.Admin, c.Key.Rate, c.Key.WebhookSecret, c.Key.CreatedAt})
}
