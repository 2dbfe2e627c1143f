package test

import (
	"context"
	"sync"
	"testing"
	"time"

	"assignq/internal/testbed"
)

// BenchmarkSubmitDuringUpgrade migrates a million batches from each release, while a caller of assignq.submit
// times every call. The longest call in the seconds before shows what the machine itself adds.
func BenchmarkSubmitDuringUpgrade(b *testing.B) {
	for _, r := range releases {
		b.Run(r.commit, func(b *testing.B) {
			postgres, bed, sh := onDurableServers(b)
			url, err := postgres.NewDatabase()
			check(b, err)
			bed, sh = &testbed.Bed{DatabaseURL: url, Redis: bed.Redis}, sh.on(url)
			bed.SQL(b, fixture(b, r.commit, "database.sql"))
			bed.SQL(b, `SET session_replication_role = replica; -- skips the checks of foreign keys
				WITH made AS (
					INSERT INTO assignq.batches (name, source, priority, job_count, optimal, finished_at)
					SELECT CASE WHEN n % 2 = 0 THEN 'sql' ELSE 'night-' || n END, 'sql', 'normal', 1, 1, now()
					FROM generate_series(1, 1000000) AS n RETURNING id)
				INSERT INTO assignq.chunks
					(batch_id, first_position, job_count, encoding, memory, priority, due_at, state, finished)
				SELECT id, 0, 1, 0, 0, 'normal', now(), 'done', 1 FROM made`)
			bed.SQL(b, "VACUUM ANALYZE")
			bed.SQL(b, "CHECKPOINT")

			conn := connect(b, url, submitOne)
			timeSubmits := func(unit string, meanwhile func()) {
				var longest time.Duration
				var failures int
				var submitter sync.WaitGroup
				ctx, stop := context.WithCancel(b.Context())
				submitter.Go(func() {
					for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
						start := time.Now()
						if _, err := conn.Exec(b.Context(), submitOne); err != nil {
							failures++
						}
						longest = max(longest, time.Since(start))
					}
				})
				meanwhile()
				stop()
				submitter.Wait()
				b.ReportMetric(float64(longest.Microseconds())/1000, "ms-longest-"+unit)
				b.ReportMetric(float64(failures), "failed-"+unit)
			}
			timeSubmits("before", func() { time.Sleep(3 * time.Second) })
			timeSubmits("during", func() {
				b.ReportMetric(secondsOf(func() { sh.run("assignq", "migrate") }), "s-migrate")
			})
		})
	}
}
