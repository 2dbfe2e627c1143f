package jobs_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"golang.org/x/sync/errgroup"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Main(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// problem has the minimax value 2.
func problem(id string) string { return fmt.Sprintf(`{"id":%q,"costs":[[4,1],[2,3]]}`+"\n", id) }

func problems(prefix string, count int) string {
	var text strings.Builder
	for k := range count {
		text.WriteString(problem(fmt.Sprint(prefix, k)))
	}
	return text.String()
}

func submission(text string) jobs.Submission {
	return submissionFrom(strings.NewReader(text))
}

func submissionFrom(input io.Reader) jobs.Submission {
	return jobs.Submission{
		NewBatch: store.NewBatch{Name: "test", Source: store.SourceCommand},
		Sources:  []format.Source{{Name: "jobs.jsonl", Open: func() (io.ReadCloser, error) { return io.NopCloser(input), nil }}},
	}
}

func submit(t *testing.T, bed *testbed.Bed, s jobs.Submission) int64 {
	t.Helper()
	receipt, err := bed.Submit(t.Context(), s)
	check(t, err)
	return receipt.Batch.ID
}

func await(t *testing.T, bed *testbed.Bed, id int64) store.Batch {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	batch, err := bed.Await(ctx, id, nil)
	check(t, err)
	return batch
}

const outcomes = "SELECT job_id, status, value FROM assignq.job_results ORDER BY batch_id, position"

func TestBadJobsAreInvalidAndTheRestGoOn(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	input := problem("a") + `{"id":"ragged","costs":[[1,2],[3]]}` + "\n" + problem("a") +
		`{"id":"nul","tags":{"x":"\u0000"},"costs":[[1]]}` + "\n" + `{"id":"none","costs":[[null]]}` + "\n" + problem("z")
	receipt, err := bed.Submit(t.Context(), submission(input))
	if check(t, err); receipt.Invalid != 3 || receipt.QueueError != nil {
		t.Fatalf("%+v", receipt)
	}
	await(t, bed, receipt.Batch.ID)
	bed.ExpectSQL(t, outcomes, "a|optimal|2\nragged|invalid|\na|invalid|\nnul|invalid|\nnone|infeasible|\nz|optimal|2")
	bed.ExpectSQL(t, "SELECT state, optimal, infeasible, invalid FROM assignq.batch_summary", "done|2|1|3")
}

func TestRefusedSubmissionsStoreNothing(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	strict, badName, badPriority := submission(problem("a")+"{]\n"), submission(problem("a")), submission(problem("a"))
	strict.Strict, badName.Name, badPriority.Priority = true, "nul\x00", "urgent"
	for name, s := range map[string]jobs.Submission{"strict": strict, "name": badName, "priority": badPriority} {
		if _, err := bed.Submit(t.Context(), s); !errors.As(err, new(*jobs.RefusalError)) {
			t.Errorf("%s: %v", name, err)
		}
	}
	broken := errors.New("the line went dead")
	if _, err := bed.Submit(t.Context(), submissionFrom(io.MultiReader(strings.NewReader(problems("j", 9000)),
		iotest.ErrReader(broken)))); !errors.Is(err, broken) {
		t.Errorf("a broken upload gave %v", err)
	}
	bed.ExpectSQL(t, "SELECT (SELECT count(*) FROM assignq.batches), (SELECT count(*) FROM assignq.inputs)", "0|0")
}

func TestAnIdempotencyKeyMakesOneBatch(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	keyed := func(text string, keyID int64) (jobs.Receipt, error) {
		s := submission(text)
		s.IdempotencyKey, s.KeyID = "night-7", keyID
		return bed.Submit(t.Context(), s)
	}
	var repeats errgroup.Group
	receipts := make([]jobs.Receipt, 6)
	for k := range receipts {
		repeats.Go(func() (err error) { receipts[k], err = keyed(problem("a"), 0); return err })
	}
	check(t, repeats.Wait())
	fresh := 0
	for _, receipt := range receipts {
		if !receipt.Repeated {
			fresh++
		}
		if receipt.Batch.ID != receipts[0].Batch.ID {
			t.Fatalf("batches %d and %d", receipt.Batch.ID, receipts[0].Batch.ID)
		}
	}
	if _, err := keyed(problem("b"), 0); fresh != 1 || !errors.Is(err, store.ErrIdempotencyConflict) {
		t.Fatalf("%d were stored, and other content gave %v", fresh, err)
	}
	if other, err := keyed(problem("b"), 5); err != nil || other.Repeated {
		t.Fatalf("another API key's own idempotency key gave %+v, %v", other, err)
	}
}

func TestALargeJobIsStoredInParts(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	const n = 1100
	rows := make([]string, n)
	for i := range rows {
		rows[i] = "[" + strings.Repeat("9.5,", i) + "0.25" + strings.Repeat(",9.5", n-1-i) + "]"
	}
	id := submit(t, bed, submission(problem("before")+`{"id":"large","objective":"min_sum","costs":[`+strings.Join(rows, ",")+"]}\n"+problem("after")))
	await(t, bed, id)
	bed.ExpectSQL(t, outcomes, "before|optimal|2\nlarge|optimal|275\nafter|optimal|2")
	bed.ExpectSQL(t, "SELECT count(*) FROM assignq.inputs GROUP BY first_position ORDER BY first_position", "1\n3\n1")
}
