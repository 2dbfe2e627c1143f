// Package gate holds the rules that the API and the dashboard share: who a caller is and which batches
// they see, how much they may send and fetch at once, how they are refused, and what is logged.
//
// Make a Gate with New, wrap a handler in Observe, and pass it to Serve.
package gate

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
	// DefaultMemory is the budget for the stored jobs and results that requests load.
	DefaultMemory = 256 << 20

	// Connections is how many database connections a server should have, besides one for each large upload.
	Connections = 24

	// QueryTimeout bounds a quick query, in case Postgres hangs rather than refuses.
	QueryTimeout  = 10 * time.Second
	shutdownGrace = 5 * time.Second
)

// Config sets a server's limits. A zero field means its default.
type Config struct {
	// MaxBody is the most bytes in a request's body, before and after its Content-Encoding is undone.
	MaxBody      int64
	Patience     time.Duration
	LargeUploads int
	Memory       int64
	Webhooks     webhook.Guard
	// Health is nil, or says what keeps a worker in this process from working.
	Health func() error
}

// Gate stands between HTTP requests and the service.
type Gate struct {
	Service *jobs.Service
	Config  Config

	requests requestMetrics
	keys     keyLookups
	rates    rates
	admission

	// stopping ends when Serve begins to shut down.
	stopping context.Context
	stop     context.CancelFunc
}

// New returns a gate, and adds its request counters to the metrics.
func New(service *jobs.Service, registry *metrics.Metrics, config Config) *Gate {
	config.MaxBody = cmp.Or(config.MaxBody, DefaultMaxBody)
	config.Patience = cmp.Or(config.Patience, DefaultPatience)
	config.LargeUploads = cmp.Or(config.LargeUploads, DefaultLargeUploads)
	config.Memory = cmp.Or(config.Memory, DefaultMemory)
	// Postgres tells the workers of each new batch, so no request need wait on Redis.
	withoutQueue := *service
	withoutQueue.Queue = nil
	g := &Gate{Service: &withoutQueue, Config: config,
		keys: keyLookups{tokens: map[string]*keyLookup{}}, requests: newRequestMetrics(registry), admission: newAdmission(config)}
	g.stopping, g.stop = context.WithCancel(context.Background())
	return g
}

// Serve answers requests and sends webhooks until ctx ends, and then gives requests a few seconds to finish.
func (g *Gate) Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: min(g.Config.Patience, 10*time.Second), IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 64 << 10, ErrorLog: slog.NewLogLogger(g.Service.Log.Handler(), slog.LevelWarn),
		ConnContext: func(ctx context.Context, conn net.Conn) context.Context {
			return context.WithValue(ctx, connKey{}, conn)
		},
	}
	defer context.AfterFunc(ctx, g.stop)()
	var background sync.WaitGroup
	defer background.Wait()
	defer g.stop()
	background.Go(func() { webhook.Deliver(g.stopping, g.Service.Store, g.Config.Webhooks, g.Service.Log) })
	background.Go(func() {
		<-g.stopping.Done()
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
