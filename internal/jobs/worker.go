package jobs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/store"
)

const (
	// shutdownGrace is how long a running job may go on once its worker is told to stop.
	shutdownGrace = time.Second
	// handBackPatience is how long a stopping worker then tries to store what it has finished.
	handBackPatience = 3 * time.Second
	// attemptTimeout bounds one round of a background loop, in case a server hangs rather than refuses.
	attemptTimeout = 8 * time.Second
)

// MinMemory is the least budget with which a worker can run small jobs.
const MinMemory = 2 * chunkOverhead

// WorkerConfig sizes a worker.
type WorkerConfig struct {
	// Concurrency is the number of chunks solved at once.
	Concurrency int
	// Memory is the budget, in bytes, for the jobs being solved.
	Memory  int64
	Version string
	// Recorded, if set, is told the status and solve time of each result once it is stored.
	Recorded func(status model.Status, solveMS float64)
}

type worker struct {
	*Service
	config WorkerConfig
	id     int64

	// A shutdown ends these in turn: first no job starts, then solves stop, then commits do.
	accepting, solving, storing context.Context

	admission *admission
	holdings  holdings
	solvers   sync.Pool
	arrivals  chan arrival
	lanes     []*lane

	connectedSince atomic.Pointer[time.Time]
	known          atomic.Bool
	topUp          chan struct{}
}

// Work solves jobs until ctx ends, and then finishes or hands back what it holds within seconds.
// It rides out outages of either server, and fails only if Postgres refuses it outright.
func (s *Service) Work(ctx context.Context, config WorkerConfig) error {
	w := &worker{
		Service: s, config: config, id: 1 + rand.Int64N(math.MaxInt64),
		accepting: ctx, admission: newAdmission(config.Concurrency, config.Memory),
		holdings: holdings{held: map[chunkTask]*holding{}}, arrivals: make(chan arrival),
		topUp: make(chan struct{}, 1),
	}
	w.solvers.New = func() any { return new(method.Solver) }
	if err := w.enlist(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	var stopSolving, stopStoring context.CancelFunc
	w.solving, stopSolving = context.WithCancel(context.WithoutCancel(ctx))
	defer stopSolving()
	w.storing, stopStoring = context.WithCancel(context.WithoutCancel(ctx))
	defer stopStoring()

	w.lanes = []*lane{
		w.newLane(ctx, config.Concurrency, chunkQueue(store.PriorityHigh), chunkQueue(store.PriorityNormal), chunkQueue(store.PriorityLow)),
		w.newLane(ctx, expressSlots, chunkQueue(store.PriorityHigh)),
		w.newLane(ctx, intakeSlots, PublicQueue),
	}
	for k, handle := range []asynq.HandlerFunc{w.handleChunk, w.handleChunk, w.handleProblem} {
		if err := w.lanes[k].server.Start(handle); err != nil {
			return fmt.Errorf("start asynq: %w", err)
		}
	}
	var loops, servers sync.WaitGroup
	loops.Go(func() { w.runHeartbeat(w.storing) })
	loops.Go(func() { w.runIntake(w.storing) })
	loops.Go(func() { w.runDispatcher(ctx) })
	loops.Go(func() { w.runRecoverer(ctx) })
	go w.runLookout(ctx, PublicQueue)
	for _, priority := range store.Priorities {
		go w.runLookout(ctx, chunkQueue(priority))
	}
	s.Log.Info("worker started", "concurrency", config.Concurrency, "memory", config.Memory)
	if s.Queue.evicts(ctx) {
		s.Log.Warn("Redis evicts keys when full, which can drop assignment:solve tasks: set maxmemory-policy to noeviction")
	}
	w.followBatches(ctx)

	defer time.AfterFunc(shutdownGrace, stopSolving).Stop()
	defer time.AfterFunc(shutdownGrace+handBackPatience, stopStoring).Stop()
	for _, l := range w.lanes {
		servers.Go(l.server.Shutdown)
	}
	waitWithin(w.storing, servers.Wait)
	stopStoring()
	loops.Wait()
	w.retire()
	return nil
}

// enlist waits for Postgres, which may start after the worker, and sends the first heartbeat.
func (w *worker) enlist(ctx context.Context) error {
	trouble := outage{log: w.Log, what: "Postgres"}
	for pause := (backoff{}); ; {
		err := w.Store.CheckSchema(ctx)
		if err == nil {
			err = w.beat(ctx)
		}
		if store.Misconfigured(err) {
			return err
		}
		if trouble.note(ctx, err); err == nil || !pause.wait(ctx) {
			return nil
		}
	}
}

// followBatches wakes the dispatcher for each new batch, until ctx ends.
func (w *worker) followBatches(ctx context.Context) {
	changed, stop := w.Store.Watch(store.AnyBatch)
	defer stop()
	for {
		select {
		case <-changed:
			signal(w.topUp)
		case <-ctx.Done():
			return
		}
	}
}

func (w *worker) retire() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if err := w.Store.RetireWorker(ctx, w.id); err != nil && !errors.Is(err, context.Canceled) {
		w.Log.Warn("could not sign off; others will take over this worker's jobs", "error", err)
	}
	w.Log.Info("worker stopped")
}

// waitWithin gives up on wait when ctx ends, as asynq's shutdown hangs while Redis does.
func waitWithin(ctx context.Context, wait func()) {
	done := make(chan struct{})
	go func() {
		wait()
		close(done)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
}
