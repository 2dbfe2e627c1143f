package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	// lookInterval is how often a lookout asks about a queue while it holds tasks.
	lookInterval = 30 * time.Millisecond
	// lookPatience is how long one look blocks on an empty queue.
	lookPatience = 5 * time.Second
)

// runLookout opens the lanes of a queue whenever it holds a task. While Postgres is away it leaves
// tasks in Redis. A look cannot be interrupted, so this may return some seconds after ctx ends.
func (w *worker) runLookout(ctx context.Context, queue string) {
	trouble := outage{log: w.Log, what: "Redis"}
	var pause backoff
	for ok := true; ok; ok = sleep(ctx, lookInterval, nil) {
		filled, err := w.Queue.awaitTask(ctx, pendingKey(queue))
		if queue == PublicQueue { // one lookout reports for all
			trouble.note(ctx, err)
		}
		if err != nil {
			pause.wait(ctx)
			continue
		}
		if pause = (backoff{}); filled && w.connectedFor() > 0 {
			w.openLanes(queue)
		}
	}
}

func (w *worker) openLanes(queue string) {
	for _, l := range w.lanes {
		l.open(pendingKey(queue))
	}
}

// awaitTask reports whether a list holds anything, waiting a while if it does not. Moving the
// last item to where it already is changes nothing, and is the one way to block without taking.
func (q *Queue) awaitTask(ctx context.Context, key string) (bool, error) {
	err := q.redis.BLMove(ctx, key, key, "RIGHT", "RIGHT", lookPatience).Err()
	if err == nil || errors.Is(err, redis.Nil) {
		return err == nil, nil
	}
	// A full Redis refuses the move, and one before 6.2 does not know it.
	count, err := q.redis.Exists(ctx, key).Result()
	return count > 0, err
}
