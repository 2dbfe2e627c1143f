package jobs

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

// lane is one asynq server, with a gate in front of its dequeues.
//
// Left alone, asynq either runs a script for every queue many times a second or is slow to
// notice a task, and it spins when Redis is down or full. The gate holds each dequeue until
// a lookout has seen a task waiting, and pauses after an error.
type lane struct {
	redis.UniversalClient
	server *asynq.Server

	ctx     context.Context
	keys    []string // the queues' pending lists, most urgent first
	waiting []atomic.Bool
	wake    chan struct{}
	pause   backoff
	trouble outage
}

func (w *worker) newLane(ctx context.Context, slots int, queues ...string) *lane {
	l := &lane{UniversalClient: w.Queue.redis, ctx: ctx, waiting: make([]atomic.Bool, len(queues)), wake: make(chan struct{}, 1)}
	l.trouble = outage{log: w.Log, what: "taking tasks from Redis"}
	weights := map[string]int{}
	for k, queue := range queues {
		l.keys = append(l.keys, pendingKey(queue))
		weights[queue] = len(queues) - k
	}
	l.server = asynq.NewServerFromRedisClient(l, asynq.Config{
		Concurrency: slots, Queues: weights, StrictPriority: true,
		TaskCheckInterval: 100 * time.Microsecond,
		ShutdownTimeout:   shutdownGrace + handBackPatience,
		JanitorInterval:   time.Minute,
		// Only an outage or a shutdown makes a handler fail, and neither may use up a task's retries.
		IsFailure:      func(error) bool { return false },
		RetryDelayFunc: func(int, error, *asynq.Task) time.Duration { return time.Second },
		Logger:         asynqLog{w.Log},
	})
	return l
}

// EvalSha gates asynq's dequeue script, which it knows by its first two keys, and passes on all others.
func (l *lane) EvalSha(ctx context.Context, sha string, keys []string, args ...any) *redis.Cmd {
	queue := -1
	if len(keys) > 1 && strings.HasSuffix(keys[1], ":paused") {
		queue = slices.Index(l.keys, keys[0])
	}
	if queue < 0 {
		return l.UniversalClient.EvalSha(ctx, sha, keys, args...)
	}
	if queue == 0 {
		l.awaitTask()
	}
	if l.ctx.Err() != nil || !l.waiting[queue].Swap(false) {
		return redis.NewCmdResult(nil, redis.Nil)
	}
	reply := l.UniversalClient.EvalSha(ctx, sha, keys, args...)
	switch err := reply.Err(); {
	case err == nil || redis.HasErrorPrefix(err, "NOSCRIPT"):
		l.waiting[queue].Store(true) // there may be more
		l.pause = backoff{}
		l.trouble.note(l.ctx, nil)
	case err != redis.Nil: //nolint:errorlint // go-redis never wraps Nil
		l.trouble.note(l.ctx, err)
		l.pause.wait(l.ctx)
	}
	return reply
}

// Subscribe denies asynq its channel for cancellations, which are kept in Postgres instead.
// Its subscriber panics if the client is closed under it, as after a shutdown that had to be cut short.
func (l *lane) Subscribe(ctx context.Context, _ ...string) *redis.PubSub {
	closed := l.UniversalClient.Subscribe(ctx)
	_ = closed.Close()
	return closed
}

func (l *lane) awaitTask() {
	for {
		for k := range l.waiting {
			if l.waiting[k].Load() {
				return
			}
		}
		select {
		case <-l.wake:
		case <-l.ctx.Done():
			return
		}
	}
}

func (l *lane) open(key string) {
	if k := slices.Index(l.keys, key); k >= 0 {
		l.waiting[k].Store(true)
		signal(l.wake)
	}
}

// asynqLog keeps asynq's messages for debugging. The worker reports each outage once by itself.
type asynqLog struct{ log *slog.Logger }

func (a asynqLog) Debug(...any)      {}
func (a asynqLog) Info(args ...any)  { a.log.Debug(fmt.Sprint(args...), "from", "asynq") }
func (a asynqLog) Warn(args ...any)  { a.Info(args...) }
func (a asynqLog) Error(args ...any) { a.Info(args...) }
func (a asynqLog) Fatal(args ...any) { a.log.Error(fmt.Sprint(args...), "from", "asynq") }
