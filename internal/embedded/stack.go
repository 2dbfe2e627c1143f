// Package embedded runs a private Postgres and Redis out of one data folder, with nothing to set up.
//
// Every process that calls Join shares the same servers. Postgres is a real child process, which
// runs for as long as any member does and no longer, even if they are killed. Redis lives inside
// one member, and another takes it over when that one leaves: it holds nothing that Postgres cannot rebuild.
package embedded

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// superviseInterval is how soon a member replaces a Redis or Postgres that has gone.
const superviseInterval = 250 * time.Millisecond

// Config says where the stack lives.
type Config struct {
	// Folder holds the data. Empty means DefaultFolder.
	Folder string
	// Binaries is the folder of Postgres's programs. Empty means to search for them.
	Binaries string
	// HostRedis makes this member run Redis whenever no other does.
	HostRedis bool
	// Prepare runs once Postgres is up, before any other process may join. First says that
	// there is no other member.
	Prepare func(databaseURL string, first bool) error
	Log     *slog.Logger
}

// Stack is one process's membership.
type Stack struct {
	DatabaseURL, RedisURL string

	config   Config
	postgres *postgres
	redis    *redisHost
	// members carries a shared lock for each member. The lifeline is a pipe that each holds open:
	// when the last copy closes, however that happens, Postgres is told to stop.
	members, lifeline *os.File

	stopSupervising context.CancelFunc
	supervising     sync.WaitGroup
}

// Join starts the stack, or joins it if another process has it running.
func Join(ctx context.Context, config Config) (*Stack, error) {
	var err error
	if config.Folder == "" {
		if config.Folder, err = DefaultFolder(); err != nil {
			return nil, err
		}
	}
	if config.Folder, err = prepareFolder(config.Folder); err != nil {
		return nil, fmt.Errorf("use the data folder (ASSIGNQ_DATA chooses another): %w", err)
	}
	s := &Stack{config: config}
	if err := s.exclusively(ctx, func() error {
		err := s.join(ctx)
		if err != nil {
			s.leave()
		}
		return err
	}); err != nil {
		return nil, err
	}
	supervision, stop := context.WithCancel(context.WithoutCancel(ctx))
	s.stopSupervising = stop
	s.supervising.Go(func() { s.supervise(supervision) })
	return s, nil
}

func (s *Stack) join(ctx context.Context) (err error) {
	if s.postgres, err = newPostgres(s.config); err != nil {
		return err
	}
	if s.members, err = os.OpenFile(s.path("members.lock"), os.O_CREATE|os.O_RDWR, 0o600); err != nil {
		return err
	}
	first := tryLock(s.members)
	if first {
		// Any server still here has lost its last member, and is on its way down.
		s.postgres.awaitStop()
	}
	if err := unix.Flock(int(s.members.Fd()), unix.LOCK_SH); err != nil {
		return fmt.Errorf("lock %s: %w", s.members.Name(), err)
	}
	if err := unix.Mkfifo(s.path(lifelineName), 0o600); err != nil && !errors.Is(err, os.ErrExist) {
		return fmt.Errorf("create %s: %w", s.path(lifelineName), err)
	}
	if s.lifeline, err = os.OpenFile(s.path(lifelineName), os.O_RDWR, 0); err != nil {
		return err
	}
	if err := s.postgres.ensureRunning(ctx); err != nil {
		return err
	}

	s.DatabaseURL = s.postgres.url()
	s.redis = &redisHost{lockPath: s.path("redis.lock"), socket: filepath.Join(s.postgres.sockets, "redis")}
	s.RedisURL = (&url.URL{Scheme: "unix", Path: s.redis.socket}).String()
	if s.config.HostRedis {
		if err := s.redis.takeOver(); err != nil {
			return err
		}
	}
	return s.config.Prepare(s.DatabaseURL, first)
}

// escape writes a path for a URL's query in the way that both pgx and psql read.
func escape(path string) string {
	var escaped []byte
	for _, c := range []byte(path) {
		if c == '/' || c != ' ' && url.QueryEscape(string(c)) == string(c) {
			escaped = append(escaped, c)
		} else {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		}
	}
	return string(escaped)
}

// Leave ends the membership. The last to leave returns once Postgres has stopped.
func (s *Stack) Leave() {
	s.stopSupervising()
	s.supervising.Wait()
	if err := s.exclusively(context.Background(), func() error { s.leave(); return nil }); err != nil {
		s.leave()
	}
}

func (s *Stack) leave() {
	if s.redis != nil {
		s.redis.stop()
	}
	if s.lifeline != nil {
		_ = s.lifeline.Close()
	}
	if s.members != nil {
		if tryLock(s.members) {
			s.postgres.awaitStop()
			s.postgres.removeSockets()
		}
		_ = s.members.Close()
	}
}

func (s *Stack) supervise(ctx context.Context) {
	ticker := time.NewTicker(superviseInterval)
	defer ticker.Stop()
	var reported string
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		var err error
		if s.config.HostRedis {
			err = s.redis.takeOver()
		}
		if _, running := s.postgres.state(); !running {
			err = errors.Join(err, s.exclusively(ctx, func() error { return s.postgres.ensureRunning(ctx) }))
		}
		if err != nil && ctx.Err() == nil && err.Error() != reported {
			reported = err.Error()
			s.config.Log.Warn("could not restart the embedded stack; will keep trying", "error", err)
		}
	}
}

// exclusively runs work while no other process joins, leaves or starts Postgres.
func (s *Stack) exclusively(ctx context.Context, work func() error) error {
	lock, err := os.OpenFile(s.path("control.lock"), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return fmt.Errorf("use the data folder (ASSIGNQ_DATA chooses another): %w", err)
	}
	defer lock.Close()
	for !tryLock(lock) {
		if err := pause(ctx); err != nil {
			return err
		}
	}
	return work()
}

func (s *Stack) path(name string) string { return filepath.Join(s.config.Folder, name) }

// tryLock reports false only if another holds the lock. Where locks do not work at all,
// the shared lock that every member needs reports it.
func tryLock(file *os.File) bool {
	return !errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(5 * time.Millisecond):
		return nil
	}
}
