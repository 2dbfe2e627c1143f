package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

// The mean intervals at which an idle server polls its queue. They set both the latency of a job on an idle system
// and the cost of an idle worker. The express slot can poll slowly, as it matters only while all other slots are
// busy.
const (
	turnPoll    = 25 * time.Millisecond
	intakePoll  = 30 * time.Millisecond
	expressPoll = 80 * time.Millisecond
)

const (
	// redisPause follows each command that Redis fails, since asynq itself would try again at once.
	redisPause = 500 * time.Millisecond
	// redisQuietPeriod is how long Redis must go without a failure to count as working. A full one fails only some commands.
	redisQuietPeriod = 3 * redisPause
)

// newServer prepares an asynq server for one queue. It has a connection of its own, as asynq
// panics if that is closed under it, which a shutdown that is cut short would do to a shared one.
func (w *worker) newServer(queue string, slots int, poll time.Duration, failed asynq.ErrorHandler) *asynq.Server {
	return asynq.NewServer(&pacedRedis{worker: w, trouble: w.watch("Redis")}, asynq.Config{
		Concurrency: slots, Queues: map[string]int{queue: 1},
		TaskCheckInterval: poll, DelayedTaskCheckInterval: time.Second,
		ShutdownTimeout: shutdownGrace + finalCommitTimeout,
		ErrorHandler:    failed,
		// A task that fails waits for the sweeper, and keeps its retries.
		IsFailure:      func(error) bool { return false },
		RetryDelayFunc: func(int, error, *asynq.Task) time.Duration { return time.Minute },
		Logger:         asynqLog{w.Log},
	})
}

// pacedRedis makes a client that reports Redis's failures, and slows down while they last.
type pacedRedis struct {
	worker *worker

	mutex    sync.Mutex
	trouble  *outage
	failedAt time.Time
}

func (p *pacedRedis) MakeRedisClient() any {
	client := p.worker.Queue.connect()
	client.AddHook(p)
	return client
}

func (p *pacedRedis) DialHook(next redis.DialHook) redis.DialHook { return next }

func (p *pacedRedis) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

func (p *pacedRedis) ProcessHook(next redis.ProcessHook) redis.ProcessHook {
	return func(ctx context.Context, command redis.Cmder) error {
		err := next(ctx, command)
		switch {
		case harmless(err):
			p.note(nil)
		case ctx.Err() != nil:
			// The caller gave up, which says nothing of Redis. asynq repeats a failed acknowledgement under an ended context.
		default:
			p.note(err)
			sleep(p.worker.accepting, redisPause, nil)
		}
		return err
	}
}

func (p *pacedRedis) note(err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if err != nil {
		p.failedAt = time.Now()
	}
	if err != nil || time.Since(p.failedAt) > redisQuietPeriod {
		p.trouble.note(p.worker.accepting, err)
	}
}

// harmless is true of the errors of a working Redis: an empty queue, a script that it has yet to
// be sent, and a task that it lost when it was emptied.
func harmless(err error) bool {
	return err == nil || errors.Is(err, redis.Nil) ||
		redis.HasErrorPrefix(err, "NOSCRIPT") || redis.HasErrorPrefix(err, "NOT FOUND")
}

// asynqLog keeps asynq's messages for debugging. The worker reports each outage by itself.
type asynqLog struct{ log *slog.Logger }

func (a asynqLog) Debug(...any)      {}
func (a asynqLog) Info(args ...any)  { a.log.Debug(fmt.Sprint(args...), "from", "asynq") }
func (a asynqLog) Warn(args ...any)  { a.Info(args...) }
func (a asynqLog) Error(args ...any) { a.Info(args...) }
func (a asynqLog) Fatal(args ...any) { a.log.Error(fmt.Sprint(args...), "from", "asynq") }
