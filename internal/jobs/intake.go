package jobs

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hibiken/asynq"

	"assignq/internal/format"
	"assignq/internal/model"
	"assignq/internal/store"
)

// intakeSlots is how many tasks of other systems are recorded at once, and so the most in one batch.
const intakeSlots = 64

// arrival is a task from another system's asynq client.
type arrival struct {
	id, kind string
	payload  []byte
	recorded chan error
}

// handleProblem returns once the task is safe in Postgres. From there it runs like any other job.
func (w *worker) handleProblem(ctx context.Context, task *asynq.Task) error {
	id, _ := asynq.GetTaskID(ctx)
	a := arrival{id: id, kind: task.Type(), payload: task.Payload(), recorded: make(chan error, 1)}
	select {
	case w.arrivals <- a:
		return <-a.recorded
	case <-w.storing.Done():
		return w.storing.Err()
	}
}

// runIntake records as one batch all the tasks that arrived while the last batch was being stored.
func (w *worker) runIntake(ctx context.Context) {
	for {
		var group []arrival
		select {
		case a := <-w.arrivals:
			group = append(group, a)
		case <-ctx.Done():
			return
		}
		for more := true; more && len(group) < intakeSlots; {
			select {
			case a := <-w.arrivals:
				group = append(group, a)
			default:
				more = false
			}
		}
		err := persist(ctx, func() error { return w.record(ctx, group) })
		for _, a := range group {
			a.recorded <- err
		}
	}
}

func (w *worker) record(ctx context.Context, group []arrival) error {
	ids := make([]string, len(group))
	for k, a := range group {
		ids[k] = a.id
	}
	var chunks chunker
	spec := store.NewBatch{Name: TaskSolve, Source: store.SourceQueue, Priority: store.PriorityNormal}
	return w.Store.RecordTasks(ctx, w.id, spec, ids, func(upload *store.Upload, k int) error {
		return chunks.add(upload, group[k].job(w.Limits))
	})
}

func (a arrival) job(limits format.Limits) *model.Job {
	id := storable(a.id, model.MaxIDBytes)
	if a.kind != TaskSolve {
		return &model.Job{ID: id, Error: fmt.Sprintf("task %s: its type is %q, and this queue takes only %s", id, storable(a.kind, 100), TaskSolve)}
	}
	return format.ReadProblem(a.payload, id, "task "+id, format.Options{Limits: limits})
}

// storable makes any bytes into text of at most size bytes that Postgres accepts.
func storable(text string, size int) string {
	text = strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", "\uFFFD"), "\uFFFD")
	return strings.ToValidUTF8(text[:min(len(text), size)], "")
}

// recoverStrandedTasks records the tasks that a dead worker left active, which asynq would take
// minutes to notice, and those that asynq archived. Recording a task twice is harmless.
func (w *worker) recoverStrandedTasks(ctx context.Context) error {
	const prefix = "asynq:{" + PublicQueue + "}:"
	if count, err := w.Queue.redis.Exists(ctx, prefix+"active", prefix+"archived").Result(); err != nil || count == 0 {
		return err
	}
	// A client names its queue to asynq only once, so a flush would hide it from the Inspector.
	if err := w.Queue.redis.SAdd(ctx, "asynq:queues", PublicQueue).Err(); err != nil {
		return err
	}
	inspector := asynq.NewInspectorFromRedisClient(w.Queue.redis)
	active, activeErr := inspector.ListActiveTasks(PublicQueue, asynq.PageSize(16*intakeSlots))
	archived, archivedErr := inspector.ListArchivedTasks(PublicQueue, asynq.PageSize(16*intakeSlots))
	var group []arrival
	for _, task := range append(active, archived...) {
		group = append(group, arrival{id: task.ID, kind: task.Type, payload: task.Payload})
	}
	if err := errors.Join(activeErr, archivedErr, w.record(ctx, group)); err != nil {
		return err
	}
	for _, task := range archived {
		if err := inspector.DeleteTask(PublicQueue, task.ID); err != nil && !errors.Is(err, asynq.ErrTaskNotFound) {
			return err
		}
	}
	return nil
}
