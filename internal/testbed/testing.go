package testbed

import (
	"context"
	"log/slog"
	"sync"
	"testing"

	"assignq/internal/jobs"
	"assignq/internal/store"
)

var shared struct {
	once     sync.Once
	postgres *Postgres
	err      error
}

// Main runs a package's tests, and then stops the Postgres that they shared. Call it from TestMain.
func Main(m *testing.M) {
	m.Run()
	if shared.postgres != nil {
		shared.postgres.Close()
	}
}

// SharedPostgres returns the cluster that a package's tests share, and must not stop.
func SharedPostgres(t testing.TB) *Postgres {
	t.Helper()
	shared.once.Do(func() { shared.postgres, shared.err = StartPostgres("fsync=off") })
	must(t, shared.err)
	return shared.postgres
}

// Bed is one test's own migrated database and Redis, with a service on them.
type Bed struct {
	*jobs.Service
	DatabaseURL string
	Redis       *Redis
}

// New makes a bed on the shared cluster. It is cleared away when the test ends.
func New(t testing.TB) *Bed {
	t.Helper()
	return NewOn(t, SharedPostgres(t))
}

// NewOn makes a bed on the given cluster.
func NewOn(t testing.TB, postgres *Postgres) *Bed {
	t.Helper()
	var err error
	bed := &Bed{Service: &jobs.Service{Log: slog.New(slog.NewTextHandler(t.Output(),
		&slog.HandlerOptions{Level: slog.LevelWarn}))}}
	bed.DatabaseURL, err = postgres.NewDatabase()
	must(t, err)
	bed.Store, err = store.Open(bed.DatabaseURL, 10)
	must(t, err)
	t.Cleanup(bed.Store.Close)
	must(t, bed.Store.Migrate(t.Context()))
	bed.Redis, err = StartRedis()
	must(t, err)
	t.Cleanup(bed.Redis.Close)
	bed.Queue, err = jobs.OpenQueue(bed.Redis.URL)
	must(t, err)
	t.Cleanup(func() { _ = bed.Queue.Close() })
	return bed
}

// Environment points a program at the bed's servers.
func (b *Bed) Environment() []string {
	return []string{"ASSIGNQ_DATABASE_URL=" + b.DatabaseURL, "ASSIGNQ_REDIS_URL=" + b.Redis.URL}
}

// StartWorker runs a worker in this process until stop is called or the test ends.
func (b *Bed) StartWorker(t testing.TB) (stop func()) {
	return b.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 2, Memory: 1 << 30, Version: "test"})
}

// StartWorkerWith is StartWorker with settings of the caller's.
func (b *Bed) StartWorkerWith(t testing.TB, config jobs.WorkerConfig) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := b.Work(ctx, config); err != nil {
			t.Errorf("worker: %v", err)
		}
	})
	stop = func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return stop
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
