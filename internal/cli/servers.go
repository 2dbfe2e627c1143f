package cli

import (
	"context"
	"log/slog"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"assignq/internal/embedded"
	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
)

// The servers are chosen by the environment alone, which keeps passwords out of process lists.
const (
	databaseVariable = "ASSIGNQ_DATABASE_URL"
	redisVariable    = "ASSIGNQ_REDIS_URL"
	dataVariable     = "ASSIGNQ_DATA"
	binariesVariable = "ASSIGNQ_POSTGRES_BIN"
)

// spareConnections serve a process's heartbeat, dispatcher, recoverer, intake and readers.
const spareConnections = 8

type queueNeed int

const (
	noQueue queueNeed = iota
	// mayQueue stores batches even without Redis, for workers to find.
	mayQueue
	// queueIfEmbedded works batches itself when no servers are named, and otherwise only watches.
	queueIfEmbedded
	mustQueue
)

// needs says what a command wants of the servers.
type needs struct {
	queue queueNeed
	// connections is how many the command may hold at once, beyond the spare ones.
	connections int
	// patient leaves the schema unchecked, for a command that migrates or waits for Postgres.
	patient bool
	// submitsFirst lets the embedded stack start while Submit reads, for a command that does nothing before that.
	submitsFirst bool
	limits       format.Limits
	// log is nil for warnings as plain text.
	log *slog.Logger
}

// servers is a command's connection to Postgres and Redis, named or embedded.
type servers struct {
	*jobs.Service
	stack *embedded.Stack // nil unless embedded
}

func connect(ctx context.Context, need needs) (_ *servers, err error) {
	// A closed pipe must come back as an error rather than end the process, so that Close runs.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if need.log == nil {
		need.log = quietLog()
	}
	s := &servers{Service: &jobs.Service{Limits: need.limits, Log: need.log}}
	defer func() {
		if err != nil {
			s.Close()
		}
	}()

	databaseURL, redisURL := os.Getenv(databaseVariable), os.Getenv(redisVariable)
	switch {
	case databaseURL == "" && redisURL != "":
		return nil, usagef("%s is set without %s: set both, or neither to use the embedded stack", redisVariable,
			databaseVariable)
	case databaseURL == "" && need.submitsFirst:
		s.Starting = sync.OnceValue(func() error { return s.embed(ctx, need) })
		go func() { _ = s.Starting() }()
	case databaseURL == "":
		err = s.embed(ctx, need)
	case redisURL == "" && need.queue == mustQueue:
		return nil, usagef("this command needs the queue: set %s as well as %s, or neither to use the embedded stack",
			redisVariable, databaseVariable)
	default:
		err = s.dial(ctx, need, databaseURL, redisURL)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *servers) dial(ctx context.Context, need needs, databaseURL, redisURL string) (err error) {
	if s.Store, err = store.Open(databaseURL, need.connections+spareConnections); err != nil {
		return usagef("%s: %w", databaseVariable, err)
	}
	if redisURL != "" && need.queue != noQueue {
		if s.Queue, err = jobs.OpenQueue(redisURL); err != nil {
			return usagef("%s: %w", redisVariable, err)
		}
	}
	if need.patient {
		return nil
	}
	return s.Store.CheckSchema(ctx)
}

func (s *servers) embed(ctx context.Context, need needs) (err error) {
	s.stack, err = embedded.Join(ctx, embedded.Config{
		Folder: os.Getenv(dataVariable), Binaries: os.Getenv(binariesVariable),
		HostRedis: need.queue >= queueIfEmbedded, Log: need.log,
		Prepare: func(databaseURL string, first bool) (err error) {
			if s.Store, err = store.Open(databaseURL, need.connections+spareConnections); err != nil {
				return err
			}
			if err := s.Store.Migrate(ctx); err != nil || !first {
				return err
			}
			return s.ForgetWorkers(ctx)
		},
	})
	if err != nil || need.queue == noQueue {
		return err
	}
	s.Queue, err = jobs.OpenQueue(s.stack.RedisURL)
	return err
}

func (s *servers) Close() {
	if s.Starting != nil {
		_ = s.Starting()
	}
	if s.Queue != nil {
		_ = s.Queue.Close()
	}
	if s.Store != nil {
		s.Store.Close()
	}
	if s.stack != nil {
		s.stack.Leave()
	}
}

// withBatch connects, finds the batch that the user named, and runs work on it.
func withBatch(ctx context.Context, need needs, reference batchReference, work func(*servers, *store.Batch) error) error {
	s, err := connect(ctx, need)
	if err != nil {
		return err
	}
	defer s.Close()
	batch, err := reference.find(ctx, s.Store)
	if err != nil {
		return err
	}
	return work(s, &batch)
}
