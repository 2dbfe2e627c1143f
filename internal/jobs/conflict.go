package jobs

import (
	"context"
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/method"
	"assignq/internal/model"
)

// A conflict is a task whose id is recorded with another payload. Nothing of it is stored, so its reply
// cannot go through the outbox. Instead the task stays in Redis until the reply is there too.

// conflictRetention is how long asynq keeps a conflict's reply after it is handled, and so refuses a duplicate by
// its id. It outlasts the time that a dead worker's task stays active, during which every sweep sends the reply
// again.
const conflictRetention = 5 * time.Minute

// conflict says why a task was not recorded, and is empty if it was.
func (a *arrival) conflict() string {
	if !a.receipt.Conflict {
		return ""
	}
	return fmt.Sprintf("task %s was not solved: its task id is already recorded with another payload, as job %q of batch %d; "+
		"give each problem a task id of its own", storable(a.ID, model.MaxIDBytes), a.receipt.JobID, a.receipt.BatchID)
}

// answerConflict sends an invalid result, if the task is a conflict that asks for a reply.
func (w *worker) answerConflict(ctx context.Context, a *arrival) error {
	if !a.receipt.Conflict {
		return nil
	}
	job, queue := a.read(w.Limits)
	if queue == "" {
		return nil
	}
	result := method.Unanswered(job, model.Invalid, a.conflict())
	id := fmt.Sprintf("conflict-%d-%.8x-%.8x", a.receipt.BatchID, sha256.Sum256([]byte(a.ID)), sha256.Sum256(a.Payload))
	return sendResult(ctx, w.Queue.client(), queue, a.receipt.BatchID, &result,
		asynq.TaskID(id), asynq.Retention(conflictRetention))
}

// countConflict logs and counts a conflict. Only the caller that removes the task from Redis calls it, so that each
// conflict counts once.
func (w *worker) countConflict(a *arrival) {
	if a.receipt.Conflict {
		w.Log.Warn("dropped a task whose id was already recorded with another payload",
			"task", storable(a.ID, model.MaxIDBytes), "batch", a.receipt.BatchID)
		w.config.Observer.TaskConflicted()
	}
}
