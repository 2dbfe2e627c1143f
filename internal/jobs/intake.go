package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hibiken/asynq"

	"assignq/internal/format"
	"assignq/internal/model"
	"assignq/internal/store"
)

// intakeSlots is how many tasks of other systems are recorded at once.
const intakeSlots = 64

// arrival is a task from another system's asynq client.
type arrival struct {
	store.Task
	kind string
	// receipt is set once the task is recorded.
	receipt store.Receipt
}

// handleProblem returns once the task is safe in Postgres. From there it runs like any other job.
func (w *worker) handleProblem(ctx context.Context, task *asynq.Task) error {
	a, err := w.takeIn(ctx, task)
	if err != nil {
		return err
	}
	if err := w.answerConflict(w.storing, a); err != nil {
		return err // the sweeper tries again
	}
	w.countConflict(a)
	receipt, err := json.Marshal(struct {
		BatchID string `json:"batch_id"`
		JobID   string `json:"job_id"`
		Error   string `json:"error,omitempty"`
	}{strconv.FormatInt(a.receipt.BatchID, 10), a.jobID(w.Limits), a.conflict()})
	if err != nil {
		return err
	}
	_, err = task.ResultWriter().Write(receipt) // asynq drops it with a task that has no retention
	return err
}

// handleExpired records a task whose deadline passed before it was taken, which asynq shows to
// no other handler. The sweeper then takes it out of Redis.
func (w *worker) handleExpired(ctx context.Context, task *asynq.Task, cause error) {
	if errors.Is(cause, context.DeadlineExceeded) {
		_, _ = w.takeIn(ctx, task) // or else the sweeper will
	}
}

// takeIn records a task. Tasks that arrive during one commit share the next, and become one batch.
func (w *worker) takeIn(ctx context.Context, task *asynq.Task) (*arrival, error) {
	id, _ := asynq.GetTaskID(ctx)
	a := &arrival{Task: store.Task{ID: id, Payload: task.Payload()}, kind: task.Type()}
	return a, w.intake.Do(w.storing, a)
}

func (w *worker) recordPersistently(group []*arrival) error {
	return w.watch("recording tasks").persist(w.storing, func() error { return w.record(w.storing, group) })
}

// record stores tasks and sets their receipts. It is idempotent: a task recorded before gets its earlier receipt.
func (w *worker) record(ctx context.Context, group []*arrival) error {
	tasks := make([]store.Task, len(group))
	for k, a := range group {
		tasks[k] = a.Task
	}
	var chunks chunker
	spec := store.NewBatch{Name: TaskSolve, Source: store.SourceQueue, Priority: store.PriorityNormal}
	receipts, err := w.Store.RecordTasks(ctx, w.id, spec, tasks, func(upload *store.Upload, k int) (string, string, error) {
		job, replyQueue := group[k].read(w.Limits)
		return job.ID, replyQueue, chunks.add(upload, job)
	})
	if err != nil {
		return err
	}
	for k, receipt := range receipts {
		group[k].receipt = receipt
	}
	return nil
}

func (a *arrival) read(limits format.Limits) (job *model.Job, replyQueue string) {
	id := storable(a.ID, model.MaxIDBytes)
	if a.kind != TaskSolve {
		reason := fmt.Sprintf("task %s: its type is %q, and this queue takes only %s", id, storable(a.kind, 100), TaskSolve)
		return &model.Job{ID: id, Error: reason}, ""
	}
	job, replyQueue = format.ReadTask(a.Payload, id, "task "+id, format.Options{Limits: limits})
	if fault := replyQueueFault(replyQueue); fault != "" {
		return &model.Job{ID: job.ID, Tags: job.Tags, Error: fmt.Sprintf("task %s: reply_queue %s", id, fault)}, ""
	}
	return job, replyQueue
}

// jobID reads the payload again only for a receipt that an older program left without the id.
func (a *arrival) jobID(limits format.Limits) string {
	if a.receipt.JobID != "" {
		return a.receipt.JobID
	}
	job, _ := a.read(limits)
	return job.ID
}

func replyQueueFault(name string) string {
	switch {
	case slices.Contains(ownQueues, name):
		return fmt.Sprintf("%q is a queue of assignq's own: name one that your own asynq server takes", name)
	case name != "" && strings.TrimSpace(name) == "", name != storable(name, maxLabelBytes):
		return fmt.Sprintf("must be a name of at most %d bytes, without NUL", maxLabelBytes)
	}
	return ""
}

// storable makes any bytes into text of at most size bytes that Postgres accepts.
func storable(text string, size int) string {
	text = strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", "\uFFFD"), "\uFFFD")
	return strings.ToValidUTF8(text[:min(len(text), size)], "")
}
