package api

import (
	"context"
	_ "embed" // for the spec
	"errors"
	"net/http"
)

//go:embed openapi.json
var spec []byte

var healthy = map[string]string{"status": "ok"}

func showHealth(c *call) error { return c.reply(http.StatusOK, healthy) }

// showReadiness asks only Postgres, since batches are accepted and read without Redis.
func (s *Server) showReadiness(c *call) error {
	ctx, cancel := context.WithTimeout(c.Context(), queryTimeout)
	defer cancel()
	if err := s.service.Store.CheckSchema(ctx); err != nil {
		return errors.Join(putOff(http.StatusServiceUnavailable, "unavailable", "the database is not answering, or is not migrated"), err)
	}
	return c.reply(http.StatusOK, healthy)
}

func (s *Server) showMetrics(c *call) error {
	s.metrics.Handler().ServeHTTP(c.out, c.Request)
	return nil
}

func showSpec(c *call) error {
	c.out.Header().Set("Content-Type", "application/json")
	_, _ = c.out.Write(spec)
	return nil
}
