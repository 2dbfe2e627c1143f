package jobs_test

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

const stored = "SELECT (SELECT count(*) FROM assignq.batches), (SELECT count(*) FROM assignq.inputs), " +
	"(SELECT count(*) FROM assignq.results)"

func TestPruneRemovesOnlyBatchesThatEndedLongAgo(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	stop := bed.StartWorker(t)
	old := await(t, bed, submit(t, bed, submission(problem("old")))).ID
	await(t, bed, submit(t, bed, submission(problem("recent"))))
	stop()
	submit(t, bed, submission(problem("unfinished")))
	bed.SQL(t, fmt.Sprintf(`UPDATE assignq.batches SET created_at = created_at - interval '9 days';
		UPDATE assignq.batches SET finished_at = finished_at - interval '9 days' WHERE id = %d`, old))

	for _, step := range []struct {
		dryRun bool
		left   string
	}{{true, "3|3|2"}, {false, "2|2|1"}} {
		var removed []int64
		check(t, bed.Prune(t.Context(), time.Now().Add(-24*time.Hour), step.dryRun, func(b *store.Batch) error {
			removed = append(removed, b.ID)
			return nil
		}))
		if len(removed) != 1 || removed[0] != old {
			t.Fatalf("removed %v", removed)
		}
		bed.ExpectSQL(t, stored, step.left)
	}
}

func TestAHalfPrunedBatchCountsAsGoneAndTheNextPruneFinishesIt(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	batch, err := bed.Cancel(t.Context(), submit(t, bed, submission(problems("j", 3))))
	check(t, err)
	bed.SQL(t, "CREATE TABLE obstacle (chunk bigint REFERENCES assignq.chunks); INSERT INTO obstacle VALUES (1)")
	ignore := func(*store.Batch) error { return nil }
	if err := bed.Prune(t.Context(), time.Now().Add(time.Hour), false, ignore); err == nil {
		t.Fatal("the obstacle did not stop it")
	}
	_, lookErr := bed.Store.Batch(t.Context(), batch.ID)
	_, _, retryErr := bed.Retry(t.Context(), batch.ID)
	if !errors.Is(lookErr, store.ErrNotFound) || !errors.Is(retryErr, store.ErrNotFound) {
		t.Fatalf("a look gave %v, and a retry %v", lookErr, retryErr)
	}
	bed.SQL(t, "DROP TABLE obstacle")
	check(t, bed.Prune(t.Context(), time.Now().Add(-time.Hour), false, ignore))
	bed.ExpectSQL(t, stored, "0|0|0")
}

func TestAWorkerWithARetentionPrunesByItself(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	tonight := submission(problem("tonight"))
	tonight.StartAt = time.Now().Add(time.Hour)
	submit(t, bed, tonight)
	submit(t, bed, submission(problem("soon-old")))
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 1, Memory: 1 << 30, Retention: time.Second})
	bed.AwaitSQL(t, stored, "1|1|0")
}
