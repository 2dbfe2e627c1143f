// Package api serves batches over HTTP, behind API keys. docs/http.md and openapi.json describe it.
//
// Make a Server with New, and pass its Handler to Serve. Pages that share the listener go to
// Handler too, and keep to the same rules through Authenticate, FindBatch, Receive, Submit,
// Cancel, SendResults and BeginRefusal.
package api

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/metrics"
	"assignq/internal/webhook"
)

const (
	// DefaultMaxBody holds the largest dense matrix that the default limits allow, written as text.
	DefaultMaxBody = 4 << 30
	// DefaultPatience is how long a client may stall.
	DefaultPatience = 30 * time.Second
	// DefaultLargeUploads is how many large uploads are parsed at once.
	DefaultLargeUploads = 2

	// Connections is how many database connections a server should have. Uploads can take only some.
	Connections = smallParses + 8

	// queryTimeout bounds a quick query, in case Postgres hangs rather than refuses.
	queryTimeout  = 10 * time.Second
	shutdownGrace = 5 * time.Second
)

// Config sets a server's limits. A zero field means its default.
type Config struct {
	// MaxBody is the most bytes in a request's body, before and after its Content-Encoding is undone.
	MaxBody      int64
	Patience     time.Duration
	LargeUploads int
	Webhooks     webhook.Guard
}

// Server answers the API's routes.
type Server struct {
	service  *jobs.Service
	config   Config
	metrics  *metrics.Metrics
	requests requestMetrics
	rates    rates
	admission

	// stopping ends when Serve begins to shut down.
	stopping context.Context
	stop     context.CancelFunc
}

// New returns a server, and adds its request counters to the metrics.
func New(service *jobs.Service, registry *metrics.Metrics, config Config) *Server {
	config.MaxBody = cmp.Or(config.MaxBody, DefaultMaxBody)
	config.Patience = cmp.Or(config.Patience, DefaultPatience)
	config.LargeUploads = cmp.Or(config.LargeUploads, DefaultLargeUploads)
	// Postgres tells the workers of each new batch, so no request need wait on Redis.
	withoutQueue := *service
	withoutQueue.Queue = nil
	s := &Server{service: &withoutQueue, config: config, metrics: registry,
		requests: newRequestMetrics(registry), admission: newAdmission(config)}
	s.stopping, s.stop = context.WithCancel(context.Background())
	return s
}

// Serve answers requests and sends webhooks until ctx ends, and then gives requests a few seconds to finish.
func (s *Server) Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: min(s.config.Patience, 10*time.Second), IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 64 << 10, ErrorLog: slog.NewLogLogger(s.service.Log.Handler(), slog.LevelWarn),
	}
	defer context.AfterFunc(ctx, s.stop)()
	var background sync.WaitGroup
	defer background.Wait()
	defer s.stop()
	background.Go(func() { webhook.Deliver(s.stopping, s.service.Store, s.config.Webhooks, s.service.Log) })
	background.Go(func() {
		<-s.stopping.Done()
		grace, cancel := context.WithTimeout(context.Background(), shutdownGrace)
		defer cancel()
		if server.Shutdown(grace) != nil {
			_ = server.Close()
		}
	})
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
