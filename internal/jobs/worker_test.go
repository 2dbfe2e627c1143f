package jobs_test

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

func TestAJobThatPanicsFailsAlone(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	jobs.Intercept("bomb", func(context.Context) error { panic("out of cheese") })
	id := submit(t, bed, submission(problem("before")+problem("bomb")+problem("after")))
	await(t, bed, id)
	bed.ExpectSQL(t, "SELECT job_id, status, error FROM assignq.job_results ORDER BY position",
		"before|optimal|\nbomb|failed|gave up after 4 attempts: the worker panicked: out of cheese\nafter|optimal|")
	expectSound(t, bed, id, 3)
}

func TestAStoppedWorkerStoresWhatItFinishedAndHandsBackTheRest(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	stop := bed.StartWorker(t)
	started, release := hold("handed-back")
	id := submit(t, bed, submission(problem("first")+problem("handed-back")+problem("last")))
	<-started
	stop()
	bed.ExpectSQL(t, outcomes, "first|optimal|2")
	bed.ExpectSQL(t, "SELECT state, casualties, (SELECT count(*) FROM assignq.workers) FROM assignq.chunks", "pending|{}|0")
	expectNotice(t, bed, id, "No live worker")

	release()
	bed.StartWorker(t)
	await(t, bed, id)
	expectSound(t, bed, id, 3)
}

// bulky returns jobs whose matrices take 32 MB each.
func bulky(ids ...string) (text string) {
	row := "[" + strings.Repeat("1,", 1999) + "1]"
	for _, id := range ids {
		text += fmt.Sprintf(`{"id":%q,"costs":[%s%s]}`+"\n", id, strings.Repeat(row+",", 1999), row)
	}
	return text
}

func TestLargeJobsWaitForMemory(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	var running, overlaps atomic.Int32
	for _, id := range []string{"bulky-1", "bulky-2"} {
		jobs.Intercept(id, func(context.Context) error {
			if running.Add(1) > 1 {
				overlaps.Add(1)
			}
			time.Sleep(500 * time.Millisecond)
			running.Add(-1)
			return nil
		})
	}
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 4, Memory: jobs.MinMemory})
	id := submit(t, bed, submission(bulky("bulky-1", "bulky-2")+problem("small")))
	bed.AwaitSQL(t, outcomes, "small|optimal|2")
	expectNotice(t, bed, id, "No worker can hold 2 jobs, from number 1 on")

	var needed int64
	_, err := fmt.Sscan(bed.SQL(t, "SELECT max(memory) FROM assignq.chunks"), &needed)
	check(t, err)
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 4, Memory: needed * 3 / 2})
	if batch := await(t, bed, id); batch.Optimal != 3 || overlaps.Load() > 0 {
		t.Fatalf("%d optimal, and %d ran beside another that did not fit", batch.Optimal, overlaps.Load())
	}
}

func TestADamagedInputFailsItsJobsRatherThanHang(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	id := submit(t, bed, submission(problems("j", 3)))
	bed.SQL(t, "UPDATE assignq.inputs SET data = substring(data FOR length(data) / 2)")
	bed.StartWorker(t)
	await(t, bed, id)
	bed.ExpectSQL(t, "SELECT status, error LIKE '%damaged%' FROM assignq.job_results ORDER BY position",
		"optimal|\nfailed|t\nfailed|t")
}
