package jobs_test

import (
	"testing"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

func TestEmptyingRedisDuringAJobIsNoFailureOfRedis(t *testing.T) {
	t.Parallel()
	// asynq repeats a failed acknowledgement this often, under a context that it has already canceled.
	const resync = 5 * time.Second
	bed, health := testbed.New(t), new(jobs.Health)
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 1, Memory: 1 << 30, Health: health})
	started, release := hold("flushed-under")
	id := submit(t, bed, submission(problem("flushed-under")))
	<-started
	check(t, bed.Redis.Do("FLUSHALL"))
	release()
	await(t, bed, id)
	for start := time.Now(); time.Since(start) < resync+time.Second; time.Sleep(50 * time.Millisecond) {
		check(t, health.Err())
	}
}
