package jobs

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/gather"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/store"
)

const (
	// shutdownGrace is how long a running job may go on once its worker is told to stop.
	shutdownGrace = time.Second
	// finalCommitTimeout is how long a stopping worker then tries to store what it has finished.
	finalCommitTimeout = 3 * time.Second
	// attemptTimeout bounds one round of a background loop.
	attemptTimeout = 8 * time.Second
)

// MinMemory is the least budget with which a worker can run small jobs.
const MinMemory = 2 * chunkOverhead

// WorkerConfig sets up a worker.
type WorkerConfig struct {
	// Concurrency is the number of chunks solved at once.
	Concurrency int
	// Memory is the budget, in bytes, for the jobs being solved.
	Memory  int64
	Version string
	// Retention, unless 0, is how long after their end the worker prunes batches.
	Retention time.Duration
	// Health and Observer, if set, follow how the worker fares.
	Health   *Health
	Observer Observer
}

// Observer counts what a worker does.
type Observer interface {
	// Recorded is told of each result once it is stored.
	Recorded(status model.Status, solveMS float64)
	// TaskConflicted is told of each task that is dropped, as its id was recorded with another payload.
	TaskConflicted()
}

type noObserver struct{}

func (noObserver) Recorded(model.Status, float64) {}
func (noObserver) TaskConflicted()                {}

type worker struct {
	*Service
	config WorkerConfig
	id     int64

	// A shutdown ends these in turn: first no job starts, then solves stop, then commits do.
	accepting, solving, storing context.Context

	admission  *admission
	scheduler  *scheduler
	heldChunks heldChunks
	solvers    sync.Pool
	intake     *gather.Group[*arrival]

	// connectedSince is the start of the current run of successful heartbeats, or nil.
	connectedSince atomic.Pointer[time.Time]
	// known is set by the first heartbeat, so that a later "returned" means an expired lease.
	known atomic.Bool

	// topUp wakes the dispatcher, and repliesDue the sender of replies.
	topUp, repliesDue chan struct{}
	redispatch        *time.Timer
}

func (s *Service) newWorker(ctx context.Context, config WorkerConfig) *worker {
	config.Health, config.Observer = cmp.Or(config.Health, new(Health)), cmp.Or[Observer](config.Observer, noObserver{})
	w := &worker{
		Service: s, config: config, id: 1 + rand.Int64N(math.MaxInt64), accepting: ctx,
		admission: newAdmission(config.Concurrency, config.Memory), scheduler: newScheduler(time.Now),
		heldChunks: heldChunks{held: map[*heldChunk]struct{}{}},
		topUp:      make(chan struct{}, 1), repliesDue: make(chan struct{}, 1),
	}
	w.solvers.New = func() any { return new(method.Solver) }
	w.intake = gather.New(w.recordPersistently)
	w.redispatch = time.AfterFunc(0, func() { signal(w.topUp) })
	return w
}

func (w *worker) watch(what string) *outage { return w.config.Health.watch(w.Log, what) }

// Work solves jobs until ctx ends, and then finishes or hands back what it holds within seconds.
// It rides out outages of either server, and fails only if Postgres refuses it outright.
func (s *Service) Work(ctx context.Context, config WorkerConfig) error {
	w := s.newWorker(ctx, config)
	if err := w.register(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	var stopSolving, stopStoring context.CancelFunc
	w.solving, stopSolving = context.WithCancel(context.WithoutCancel(ctx))
	defer stopSolving()
	w.storing, stopStoring = context.WithCancel(context.WithoutCancel(ctx))
	defer stopStoring()

	var heartbeat, working sync.WaitGroup
	heartbeat.Go(w.runHeartbeat)
	w.startLoops(ctx, &working)
	w.startServers(ctx, &working)
	s.Log.Info("worker started", "concurrency", config.Concurrency, "memory", config.Memory)
	if s.Queue.evicts(ctx) {
		s.Log.Warn("Redis evicts keys when full, which can drop assignment:solve tasks: set maxmemory-policy to noeviction")
	}
	w.followBatches(ctx)

	defer time.AfterFunc(shutdownGrace, stopSolving).Stop()
	defer time.AfterFunc(shutdownGrace+finalCommitTimeout, stopStoring).Stop()
	waitWithin(w.storing, working.Wait)
	stopStoring()
	heartbeat.Wait()
	w.retire()
	return nil
}

// register waits for Postgres, which may start after the worker, and sends the first heartbeat.
func (w *worker) register(ctx context.Context) error {
	trouble := w.watch("Postgres")
	for pause := (backoff{}); ; {
		err := w.Store.CheckSchema(ctx)
		if err == nil {
			trouble.note(ctx, nil)
			err = bounded(w.beat)(ctx)
		}
		if store.Misconfigured(err) {
			return err
		}
		trouble.note(ctx, err)
		if err == nil || !pause.wait(ctx) {
			return nil
		}
	}
}

// runHeartbeat goes on through a shutdown, for as long as the worker may still commit.
func (w *worker) runHeartbeat() {
	canceled, stop := w.Store.Watch(store.Cancellations)
	defer stop()
	w.watch("Postgres").repeat(w.storing, heartbeatInterval, canceled, bounded(w.beat))
}

func (w *worker) startLoops(ctx context.Context, running *sync.WaitGroup) {
	start := func(what string, interval time.Duration, wake <-chan struct{}, round func(context.Context) error) {
		running.Go(func() { w.watch(what).repeat(ctx, interval, wake, round) })
	}
	start("queueing", dispatchInterval, w.topUp, bounded(w.dispatchRound))
	start("trying oversized jobs", oversizedIdleInterval, nil, (&oversizedLoop{worker: w}).round)
	start("recovery", recoverInterval, nil, bounded(w.recoverAbandoned))
	start("sweeping the queue "+PublicQueue, sweepInterval, nil, w.sweep)
	start("sending replies", replyInterval, w.repliesDue, bounded(w.sendReplies))
	if retention := w.config.Retention; retention > 0 {
		start("pruning", min(max(retention, time.Second), retentionInterval), nil, w.pruneOutlived)
	}
}

func (w *worker) startServers(ctx context.Context, running *sync.WaitGroup) {
	start := func(server *asynq.Server, handle asynq.HandlerFunc) {
		running.Go(func() {
			_ = server.Start(handle) // it fails only for a server that has run before
			<-ctx.Done()
			server.Shutdown()
		})
	}
	start(w.newServer(turnQueue, w.config.Concurrency, turnPoll, nil), w.turnHandler(store.Priorities...))
	start(w.newServer(expressQueue, expressSlots, expressPoll, nil), w.turnHandler(store.PriorityHigh))
	start(w.newServer(PublicQueue, intakeSlots, intakePoll, asynq.ErrorHandlerFunc(w.handleExpired)), w.handleProblem)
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

// retire releases what the worker still holds, and deletes its row.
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
