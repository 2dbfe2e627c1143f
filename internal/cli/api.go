package cli

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/sync/errgroup"

	"assignq/internal/api"
	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/metrics"
	"assignq/internal/store"
	"assignq/internal/web"
)

// API runs the api program, and returns its exit code.
func API(args []string) int {
	return execute(&apiProgram{}, args, "api", `Serve the HTTP API and send webhooks until interrupted. Run as many as you like.
Make a key with "assignq keys create NAME". The routes are described at /openapi.json.

Examples:
  api
  api --listen :8080 --max-body 512MiB
  api --webhook-allow 10.20.0.0/16`)
}

// ServeFlags configure the HTTP server.
type ServeFlags struct {
	Listen        string        `group:"HTTP" env:"ASSIGNQ_LISTEN" default:"127.0.0.1:8080" placeholder:"HOST:PORT" help:"Where to listen. The default, ${default}, serves only this machine; :8080 serves every network."`
	MaxBody       bodySize      `group:"HTTP" env:"ASSIGNQ_MAX_BODY" placeholder:"SIZE" help:"Largest request body (default 4GiB)."`
	ClientTimeout time.Duration `group:"HTTP" env:"ASSIGNQ_CLIENT_TIMEOUT" placeholder:"DURATION" help:"How long a client may stall while it sends or reads (default 30s)."`
	LargeUploads  uint8         `group:"HTTP" env:"ASSIGNQ_LARGE_UPLOADS" placeholder:"N" help:"How many uploads of over 1 MiB to parse at once (default 2). Each holds one matrix in memory."`
	RequestMemory bodySize      `group:"HTTP" env:"ASSIGNQ_REQUEST_MEMORY" placeholder:"SIZE" help:"Memory for the results and stored jobs that downloads, pages and questions load (default 256MiB). One request at a time may go past it."`
	WebhookFlags
}

type bodySize int64

func (b *bodySize) UnmarshalText(text []byte) error {
	const most = 1 << 50
	size, err := humanize.ParseBytes(string(text))
	if err != nil || size == 0 || size > most {
		return fmt.Errorf("%q is not a size: write 512MiB or 8GB", text)
	}
	*b = bodySize(size)
	return nil
}

// listen comes before any server is started, so that a mistake is told at once.
func (f *ServeFlags) listen(limits format.Limits) (net.Listener, error) {
	if err := (&format.Options{Limits: limits}).Validate(); err != nil {
		return nil, usageError{err}
	}
	if f.ClientTimeout < 0 {
		return nil, usagef("--client-timeout cannot be negative")
	}
	if _, _, err := net.SplitHostPort(f.Listen); err != nil {
		return nil, usagef("--listen takes HOST:PORT, such as 127.0.0.1:8080 or :8080, not %q", f.Listen)
	}
	listener, err := net.Listen("tcp", f.Listen)
	if err != nil {
		return nil, fmt.Errorf("%w; --listen chooses another address", err)
	}
	return listener, nil
}

func (f *ServeFlags) connections() int { return gate.Connections + int(f.LargeUploads) }

// serve answers requests until ctx ends, with 503 for as long as Postgres is away.
func (f *ServeFlags) serve(ctx context.Context, s *servers, listener net.Listener, registry *metrics.Metrics,
	signInAt string, health func() error) error {
	g := gate.New(s.Service, registry, gate.Config{
		MaxBody: int64(f.MaxBody), Patience: f.ClientTimeout, LargeUploads: int(f.LargeUploads), Memory: int64(f.RequestMemory),
		Webhooks: f.guard(), Health: health,
	})
	return g.Serve(ctx, listener, api.Handler(g, registry, dashboard(g, signInAt)))
}

type apiProgram struct {
	Globals
	ServeFlags
	LogFlags
	Limits format.Limits `embed:""`
}

func (p *apiProgram) Run(ctx context.Context) error {
	listener, err := p.listen(p.Limits)
	if err != nil {
		return err
	}
	defer listener.Close()
	s, err := connect(ctx, needs{connections: p.connections(), patient: true, limits: p.Limits, log: p.logger()})
	if err != nil {
		return err
	}
	defer s.Close()
	s.Log.Info("api started", "address", listener.Addr().String())
	defer s.Log.Info("api stopped")
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.awaitSchema(ctx) })
	group.Go(func() error { return p.serve(ctx, s, listener, metrics.New(s.Store), "", nil) })
	return group.Wait()
}

// awaitSchema waits for Postgres, which may start later, and fails only if waiting cannot help.
func (s *servers) awaitSchema(ctx context.Context) error {
	for first := true; ; first = false {
		err := s.Store.CheckSchema(ctx)
		if err == nil || store.Misconfigured(err) {
			return err
		}
		if first && ctx.Err() == nil {
			s.Log.Warn("Postgres is failing; will keep trying", "error", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(time.Second):
		}
	}
}

// dashboard returns the pages that share the API's listener. Given the listener's URL,
// it also prints a link that signs the operator in.
func dashboard(g *gate.Gate, signInAt string) http.Handler {
	site := web.New(g)
	if signInAt != "" {
		say("\nOpen the dashboard with this link, which signs you in as an admin:\n  %s\n", signInAt+site.OperatorLink())
	}
	return site
}
