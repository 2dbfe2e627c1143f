package jobs_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

// startOneSlot runs a worker that does one thing at a time.
func startOneSlot(t *testing.T, bed *testbed.Bed) {
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 1, Memory: 1 << 30})
}

const batchesAsTheyEnded = "SELECT string_agg(batch_name, ' ' ORDER BY finished_at, batch_id) FROM assignq.batch_summary"

func TestASmallBatchPassesOnlyAnotherSubmittersLargeOne(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	named := func(name string, keyID int64, text string) int64 {
		s := submission(text)
		s.Name, s.KeyID = name, keyID
		return submit(t, bed, s)
	}
	named("large", 1, problems("j", 60000))
	last := named("own", 1, problem("j"))
	named("other", 2, problem("j"))
	bed.SQL(t, `SELECT assignq.submit('{"costs":[[1]]}', 'other')`)
	startOneSlot(t, bed)
	await(t, bed, last)
	bed.AwaitSQL(t, batchesAsTheyEnded, "other other large own")
}

func TestEachDatabaseRoleIsASubmitter(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, `CREATE ROLE night_planner; GRANT USAGE ON SCHEMA assignq TO night_planner; GRANT EXECUTE ON FUNCTION assignq.submit(jsonb) TO night_planner;
		SELECT assignq.submit('{}'); SET ROLE night_planner; SELECT assignq.submit('{}')`)
	bed.ExpectSQL(t, "SELECT submitter FROM assignq.chunks ORDER BY id", "role assignq\nrole night_planner")
}

func submitEach(t *testing.T, bed *testbed.Bed, ids ...string) {
	for _, id := range ids {
		submit(t, bed, submission(problem(id)))
	}
}

func TestSmallBatchesShareCommits(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	var submitters sync.WaitGroup
	for k := range 200 {
		submitters.Go(func() {
			if _, err := bed.Submit(t.Context(), submission(problem(fmt.Sprint("j", k)))); err != nil {
				t.Error(err)
			}
		})
	}
	submitters.Wait()
	bed.ExpectSQL(t, "SELECT count(*), count(DISTINCT created_at) < 200 FROM assignq.batch_summary", "200|t")
	startOneSlot(t, bed)
	bed.AwaitSQL(t, "SELECT count(*) FROM assignq.batch_summary WHERE state = 'done' AND optimal = 1", "200")
	bed.ExpectSQL(t, "SELECT count(DISTINCT job_id), count(DISTINCT finished_at) < 200 FROM assignq.job_results", "200|t")
}

func TestARefusedBatchDoesNotTakeOthersWithIt(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, "ALTER TABLE assignq.batches ADD CHECK (name <> 'refused')")
	var submitters sync.WaitGroup
	for k := range 40 {
		submitters.Go(func() {
			s := submission(problem("j"))
			s.Name = []string{"taken", "refused"}[k%2]
			if _, err := bed.Submit(t.Context(), s); (err == nil) != (s.Name == "taken") {
				t.Errorf("%s gave %v", s.Name, err)
			}
		})
	}
	submitters.Wait()
	bed.ExpectSQL(t, "SELECT count(*) FROM assignq.chunks", "20")
}

func TestASlowJobHoldsUpNoBatchThatSharesItsTurn(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	_, release := hold("slow-sharer")
	submitEach(t, bed, "before", "slow-sharer", "after")
	bed.StartWorker(t)
	bed.AwaitSQL(t, outcomes, "before|optimal|2\nafter|optimal|2")
	release()
	bed.AwaitSQL(t, outcomes, "before|optimal|2\nslow-sharer|optimal|2\nafter|optimal|2")
}

func TestAFatalJobFailsNoBatchThatSharesItsTurn(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	jobs.Intercept("panics", func(context.Context) error { panic("out of cheese") })
	bed.SQL(t, "ALTER TABLE assignq.results ADD CHECK (job_id <> 'unstorable' OR status = 'failed')")
	submitEach(t, bed, strings.Fields("a unstorable b panics c")...)
	startOneSlot(t, bed)
	bed.AwaitSQL(t, outcomes, "a|optimal|2\nunstorable|failed|\nb|optimal|2\npanics|failed|\nc|optimal|2")
}
