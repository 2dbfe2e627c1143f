package jobs

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/store"
)

// The sweeper records the tasks of the public queue that asynq would deliver late or never: those active under a
// dead worker, waiting for a retry, archived after a failure, or held in a group.

const (
	sweepInterval = 3 * time.Second
	sweepPage     = 256
)

type taskLister func(queue string, options ...asynq.ListOption) ([]*asynq.TaskInfo, error)

// sweepRound is one round. It goes on after a reply that could not be sent, so that one task holds up no other.
type sweepRound struct {
	*worker
	unsent error
}

func (w *worker) sweep(ctx context.Context) error {
	inspector, s := w.Queue.inspector, &sweepRound{worker: w}
	// A dead worker's tasks stay active for minutes. A live one's are only recorded twice, to no effect.
	err := w.sweepList(ctx, inspector.ListActiveTasks, func(ctx context.Context, tasks []*asynq.TaskInfo) (int, error) {
		_, err := s.recordListed(ctx, tasks)
		return 0, err
	})
	if errors.Is(err, asynq.ErrQueueNotFound) {
		return w.Queue.register(ctx, PublicQueue)
	}
	err = cmp.Or(err, w.Queue.ungroup(PublicQueue),
		w.sweepList(ctx, inspector.ListRetryTasks, s.rescue), w.sweepList(ctx, inspector.ListArchivedTasks, s.rescue))
	return cmp.Or(err, s.unsent)
}

// sweepList shows each page of a list to handle, which says how many of its tasks it removed.
func (w *worker) sweepList(ctx context.Context, list taskLister,
	handle func(context.Context, []*asynq.TaskInfo) (removed int, err error)) error {
	for page := 1; ctx.Err() == nil; {
		tasks, err := list(PublicQueue, asynq.PageSize(sweepPage), asynq.Page(page))
		if err != nil || len(tasks) == 0 {
			return err
		}
		removed, err := handle(ctx, tasks)
		if err != nil {
			return err
		}
		if removed == 0 {
			page++
		}
	}
	return nil
}

// recordListed records tasks and answers the conflicts. It returns the tasks' arrivals in order, with nil for
// each whose reply could not be sent.
func (s *sweepRound) recordListed(ctx context.Context, tasks []*asynq.TaskInfo) ([]*arrival, error) {
	group := make([]*arrival, len(tasks))
	for k, task := range tasks {
		group[k] = &arrival{Task: store.Task{ID: task.ID, Payload: task.Payload}, kind: task.Type}
	}
	if err := s.record(ctx, group); err != nil {
		return nil, err
	}
	for k, a := range group {
		if err := s.answerConflict(ctx, a); err != nil {
			group[k], s.unsent = nil, err
		}
	}
	return group, nil
}

// rescue records tasks that failed, and deletes them from Redis, which frees their ids. One with a retention is
// enqueued again without its deadline, since only a handler can write the receipt as the task's result.
func (s *sweepRound) rescue(ctx context.Context, tasks []*asynq.TaskInfo) (removed int, err error) {
	tasks = slices.DeleteFunc(tasks, archivedByOperator)
	if len(tasks) == 0 {
		return 0, nil
	}
	arrivals, err := s.recordListed(ctx, tasks)
	if err != nil {
		return 0, err
	}
	client := s.Queue.client()
	for k, task := range tasks {
		if arrivals[k] == nil {
			continue
		}
		if s.Queue.inspector.DeleteTask(PublicQueue, task.ID) != nil {
			continue // another worker has removed or taken it
		}
		removed++
		if task.Retention == 0 {
			s.countConflict(arrivals[k])
			continue
		}
		again := asynq.NewTaskWithHeaders(task.Type, task.Payload, task.Headers,
			asynq.Queue(PublicQueue), asynq.TaskID(task.ID), asynq.Retention(task.Retention))
		if _, err := client.EnqueueContext(ctx, again); err != nil && !errors.Is(err, asynq.ErrTaskIDConflict) {
			return removed, err
		}
	}
	return removed, nil
}

// archivedByOperator reports whether a person archived the task. asynq archives one only when it fails with no
// retry left.
func archivedByOperator(task *asynq.TaskInfo) bool {
	return task.State == asynq.TaskStateArchived && (task.LastErr == "" || task.Retried < task.MaxRetry)
}

// ungroup makes grouped tasks pending. Left to asynq they would wait for ever, or be merged and lose their ids.
func (q *Queue) ungroup(queue string) error {
	groups, err := q.inspector.Groups(queue)
	for k := 0; k < len(groups) && err == nil; k++ {
		_, err = q.inspector.RunAllAggregatingTasks(queue, groups[k].Group)
	}
	return err
}

// register makes a queue visible to the Inspector again after Redis was emptied, which a sender's long-lived client
// does not do. Only enqueueing registers a queue, so this enqueues a task for the far future and deletes it.
func (q *Queue) register(ctx context.Context, queue string) error {
	task, err := q.client().EnqueueContext(ctx, asynq.NewTask(taskTurn, nil),
		asynq.Queue(queue), asynq.ProcessIn(100*turnTimeout))
	if err != nil {
		return err
	}
	return q.inspector.DeleteTask(queue, task.ID)
}
