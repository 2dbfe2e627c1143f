package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/store"
)

// taskTurn is the type of a turn task, which tells a free slot to claim work from Postgres. It names no chunk, so
// the choice is made at the last moment, and a task that is lost or delivered twice does no harm.
const taskTurn = "assignq:turn"

const (
	// turnTimeout stands for no limit, which asynq cannot express. Jobs have time limits of their own.
	turnTimeout = 365 * 24 * time.Hour
	// dispatchInterval bounds the wait for a batch that falls due, or whose notification was lost.
	dispatchInterval = time.Second
	// redispatchDelay is the shorter interval used while chunks wait, since a worker with too little memory for
	// them may have used up their turn tasks.
	redispatchDelay = 200 * time.Millisecond
	// dispatchPause follows each round, so that the next serves all the small batches that arrived meanwhile.
	dispatchPause = 10 * time.Millisecond
)

// dispatch keeps a turn in Redis for each waiting chunk that fits in memory, up to one a slot.
// It reports whether any chunk waits.
func (s *Service) dispatch(ctx context.Context, memory int64, slots int) (waiting bool, err error) {
	subqueues, err := s.Store.WaitingSubqueues(ctx, memory, slots)
	if err != nil {
		return false, fmt.Errorf("look for waiting work: %w", err)
	}
	var chunks, urgent int
	for _, subqueue := range subqueues {
		chunks += subqueue.Chunks
		if subqueue.Priority == store.PriorityHigh {
			urgent += subqueue.Chunks
		}
	}
	err = errors.Join(s.Queue.topUp(ctx, expressQueue, min(urgent, expressSlots)),
		s.Queue.topUp(ctx, turnQueue, min(chunks, slots)))
	if err != nil {
		return true, fmt.Errorf("send a task to Redis: %w", err)
	}
	return chunks > 0, nil
}

// topUp adds turn tasks to a queue until the given number are pending.
func (q *Queue) topUp(ctx context.Context, queue string, turns int) error {
	if turns == 0 {
		return nil
	}
	pending, err := q.inspector.ListPendingTasks(queue, asynq.PageSize(turns))
	if err != nil && !errors.Is(err, asynq.ErrQueueNotFound) {
		return err
	}
	client := q.client()
	for range turns - len(pending) {
		// Older workers read the payload as JSON, and find no chunk in it.
		task := asynq.NewTask(taskTurn, []byte("{}"), asynq.Queue(queue), asynq.MaxRetry(0), asynq.Timeout(turnTimeout))
		if _, err := client.EnqueueContext(ctx, task); err != nil {
			return err
		}
	}
	return nil
}

// dispatchRound is one round of a worker's dispatcher, which is woken as chunks are taken and batches arrive.
func (w *worker) dispatchRound(ctx context.Context) error {
	waiting, err := w.dispatch(ctx, w.config.Memory, w.config.Concurrency)
	if waiting {
		w.redispatch.Reset(redispatchDelay)
	}
	sleep(ctx, dispatchPause, nil)
	return err
}
