package cli

import (
	"context"
	"net"
	"strconv"

	"golang.org/x/sync/errgroup"

	"assignq/internal/format"
	"assignq/internal/metrics"
)

type upCommand struct {
	ServeFlags
	WorkFlags
	RetentionFlag
	LogFlags
	Limits format.Limits `embed:""`
}

func (upCommand) Help() string {
	return `With no server URLs set, this uses the embedded stack, and other commands join it.

Examples:
  assignq up
  assignq up --listen 127.0.0.1:9000 --concurrency 4`
}

func (c *upCommand) Run(ctx context.Context) error {
	listener, err := c.listen(c.Limits)
	if err != nil {
		return err
	}
	defer listener.Close()
	s, err := connect(ctx, needs{queue: mustQueue, connections: c.connections() + c.concurrency(), patient: true,
		limits: c.Limits, log: c.logger()})
	if err != nil {
		return err
	}
	defer s.Close()
	say("assignq is up at %s. Ctrl-C stops it.", localURL(listener))
	say("  API key:  assignq keys create NAME")
	// Named servers' URLs may hold passwords. The embedded stack's are sockets, and hold none.
	if s.stack != nil {
		say("  Postgres: %s\n  Redis:    %s", s.stack.DatabaseURL, s.stack.RedisURL)
	}

	registry := metrics.New(s.Store)
	config := c.lastingConfig(c.WorkFlags, registry)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.Work(ctx, config) })
	group.Go(func() error { return c.serve(ctx, s, listener, registry, localURL(listener), config.Health.Err) })
	return group.Wait()
}

// localURL is where a client on this machine finds a listener.
func localURL(listener net.Listener) string {
	if address, ok := listener.Addr().(*net.TCPAddr); ok && address.IP.IsUnspecified() {
		return "http://localhost:" + strconv.Itoa(address.Port)
	}
	return "http://" + listener.Addr().String()
}
