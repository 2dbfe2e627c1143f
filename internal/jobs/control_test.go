package jobs_test

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// hold makes solves of a job hang until they are stopped or release is called.
func hold(id string) (started <-chan struct{}, release func()) {
	begun, released := make(chan struct{}, 100), make(chan struct{})
	jobs.Intercept(id, func(ctx context.Context) error {
		begun <- struct{}{}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-released:
			return nil
		}
	})
	return begun, func() { close(released) }
}

func expectSound(t *testing.T, bed *testbed.Bed, id int64, results int) {
	t.Helper()
	checked, err := bed.Verify(t.Context(), id, func(f jobs.Finding) { t.Errorf("%+v", f) })
	if check(t, err); checked != results {
		t.Fatalf("%d results, want %d", checked, results)
	}
}

func TestCancelKeepsFinishedResultsAndRetryRunsOnlyTheRest(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	started, release := hold("cancel-me")
	var solves atomic.Int32
	jobs.Intercept("cancel-first", func(context.Context) error { solves.Add(1); return nil })
	id := submit(t, bed, submission(problem("cancel-first")+problem("cancel-me")+`{"id":"bad"}`+"\n"+problem("last")))
	<-started

	batch, err := bed.Cancel(t.Context(), id)
	if check(t, err); batch.State != "canceled" {
		t.Fatalf("the batch is %s", batch.State)
	}
	bed.ExpectSQL(t, outcomes, "cancel-first|optimal|2\ncancel-me|canceled|\nbad|invalid|\nlast|canceled|")
	expectSound(t, bed, id, 4)

	release()
	if _, retried, err := bed.Retry(t.Context(), id); err != nil || retried != 2 {
		t.Fatalf("%d retried: %v", retried, err)
	}
	if batch := await(t, bed, id); batch.State != "done" || solves.Load() != 1 {
		t.Fatalf("the batch is %s, and its first job ran %d times", batch.State, solves.Load())
	}
	bed.ExpectSQL(t, outcomes, "cancel-first|optimal|2\ncancel-me|optimal|2\nbad|invalid|\nlast|optimal|2")
	expectSound(t, bed, id, 4)
}

func TestCancelNeedsNoWorkerAndWorkersFinishAnInterruptedOne(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	batch, err := bed.Cancel(t.Context(), submit(t, bed, submission(problems("j", 15000))))
	if check(t, err); batch.Counts() != (model.Counts{model.Canceled: 15000}) {
		t.Fatalf("%+v", batch)
	}

	later := submission(problems("j", 15000))
	later.StartAt = time.Now().Add(time.Hour)
	id := submit(t, bed, later)
	check(t, bed.Store.RequestCancel(t.Context(), id))
	bed.StartWorker(t)
	if batch := await(t, bed, id); batch.Canceled != 15000 {
		t.Fatalf("%+v", batch)
	}
}

func TestAnUrgentJobPassesBusyWorkersAndABacklog(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	started, _ := hold("hog")
	for range 2 {
		submit(t, bed, submission(problem("hog")))
		<-started
	}
	expectNotice(t, bed, submit(t, bed, submission(problems("backlog", 90000))), "Batch 1 is ahead")
	urgent := submission(problem("urgent"))
	urgent.Priority = store.PriorityHigh
	await(t, bed, submit(t, bed, urgent))
	bed.ExpectSQL(t, outcomes, "urgent|optimal|2")
	inspector := asynq.NewInspector(asynq.RedisClientOpt{Addr: bed.Redis.Address})
	defer inspector.Close()
	if queue, err := inspector.GetQueueInfo("assignq-normal"); err != nil || queue.Pending > 5 {
		t.Fatalf("the backlog is in Redis: %+v, %v", queue, err)
	}
}

func TestABatchWaitsForItsTime(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	tonight, soon := submission(problem("tonight")), submission(problem("soon"))
	tonight.StartAt, soon.StartAt = time.Now().Add(time.Hour), time.Now().Add(1500*time.Millisecond)
	id := submit(t, bed, tonight)
	if batch := await(t, bed, submit(t, bed, soon)); batch.StartedAt.Before(soon.StartAt) {
		t.Fatalf("it started at %v", batch.StartedAt)
	}
	expectNotice(t, bed, id, "The batch starts at "+jobs.Moment(tonight.StartAt))
	bed.ExpectSQL(t, outcomes, "soon|optimal|2")
}

func expectNotice(t *testing.T, bed *testbed.Bed, id int64, want string) {
	t.Helper()
	batch, err := bed.Store.Batch(t.Context(), id)
	check(t, err)
	notices, err := bed.Notices(t.Context(), &batch)
	if check(t, err); !strings.Contains(strings.Join(notices, "\n"), want) {
		t.Fatalf("the notices are %q, want %q", notices, want)
	}
}

func TestATimeLimitFailsOnlyItsJob(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	row := "[" + strings.Repeat("1,", 499) + "1]"
	slow := fmt.Sprintf(`{"id":"slow","time_limit":"1ns","costs":[%s%s]}`, strings.Repeat(row+",", 499), row)
	await(t, bed, submit(t, bed, submission(slow+"\n"+problem("next"))))
	bed.ExpectSQL(t, "SELECT job_id, status, error FROM assignq.job_results ORDER BY position",
		"slow|failed|the time limit of 1ns ran out\nnext|optimal|")
}

func TestCancelDoesNotWaitForADeadWorker(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	id := submit(t, bed, submission(problem("held")))
	bed.SQL(t, `INSERT INTO assignq.workers VALUES (7, 'host', 1, 'test', 1, 0, now(), now() + interval '1 hour');
		UPDATE assignq.chunks SET state = 'running', worker_id = 7;
		UPDATE assignq.batches SET canceled_at = now() + interval '1 hour'`)
	if chunks, err := bed.Store.ChunksToCancel(t.Context(), id); err != nil || len(chunks) > 0 {
		t.Fatalf("%d chunks would be taken from a live worker: %v", len(chunks), err)
	}
	bed.SQL(t, "UPDATE assignq.workers SET seen_at = now() - interval '6 seconds'")
	_, err := bed.Cancel(t.Context(), id)
	check(t, err)
	bed.ExpectSQL(t, outcomes, "held|canceled|")
}
