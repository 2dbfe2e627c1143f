package test

import (
	"os"
	"regexp"
	"syscall"
	"testing"
	"time"

	"assignq/internal/testbed"
)

func secondsOf(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds()
}

// BenchmarkSubmitBatch sends the same 100,000 jobs from a table and from a file.
func BenchmarkSubmitBatch(b *testing.B) {
	const count = 100_000
	_, bed, sh := onDurableServers(b)
	input := smallJobs(sh, count)
	sh.runScript(`psql -X "$ASSIGNQ_DATABASE_URL" -c 'CREATE TABLE problems (number serial, problem jsonb)' -c "\copy problems (problem) FROM '` + input + `'"`)
	solveRate := func(batch string) float64 {
		worker := sh.startWorker()
		defer worker.end(syscall.SIGTERM)
		return count / secondsOf(func() { sh.run("assignq", "wait", batch) })
	}
	b.ReportMetric(secondsOf(func() {
		bed.SQL(b, `SELECT assignq.submit_batch(problem, '{"idempotency_key":"k"}' ORDER BY number) FROM problems`)
	}), "submit-s")
	b.ReportMetric(solveRate("1"), "sql-jobs/s")
	b.ReportMetric(solveRate(sh.run("enqueue", input)), "file-jobs/s")
}

func BenchmarkProblemFromRows(b *testing.B) {
	_, bed, _ := onDurableServers(b)
	bed.SQL(b, `CREATE TABLE offers AS SELECT 'courier ' || r AS courier, 'order ' || c AS parcel, round(random()::numeric * 100, 1) AS minutes
		FROM generate_series(1, 700) AS r, generate_series(1, 700) AS c`)
	b.ReportMetric(medianMS(5, func() {
		bed.SQL(b, "SELECT assignq.problem(array_agg(courier), array_agg(parcel), array_agg(minutes)) IS NULL FROM offers")
	}), "700x700-ms")
}

// millionJobs adds batch 100 to the release's database: 10 × 10 results among 100,000 people, whose orders are all different.
const millionJobs = `
	INSERT INTO assignq.batches (id, name, source, priority, job_count, optimal, finished_at) OVERRIDING SYSTEM VALUE
	VALUES (100, 'million', 'sql', 'normal', 1000000, 1000000, now());
	INSERT INTO assignq.chunks (batch_id, first_position, job_count, finished, state, encoding, memory, priority, due_at)
	SELECT 100, first, 2000, 2000, 'done', 1, 0, 'normal', now() FROM generate_series(0, 999999, 2000) AS first;
	INSERT INTO assignq.results (batch_id, position, job_id, status, objective, method, row_count, column_count, durations, solve_ms, value, total,
		basic_level, final_level, levels, uncovered_basic, uncovered_final, circles, forced_steps, choice_steps, modifications, repairs, resolved_by,
		pair_columns, pair_costs, pair_row_names, pair_column_names, certificate)
	SELECT 100, k, 'depot-' || k, 'optimal', 'minimax', 'matrix', 10, 10, false, 0.01, 10, 55, 9, 10, 2, 20, 25, 1, 8, 2, k % 7 / 6, 0, 'deflation',
		'{0,1,2,3,4,5,6,7,8,9}', '{1,2,3,4,5,6,7,8,9,10}',
		string_to_array(replace('#0,#1,#2,#3,#4,#5,#6,#7,#8,#9', '#', 'person-' || k % 10000 || '-'), ','),
		string_to_array(replace('#0,#1,#2,#3,#4,#5,#6,#7,#8,#9', '#', 'order-' || k || '-'), ','), '\x01000100'
	FROM generate_series(0, 999999) AS k`

// BenchmarkMillionJobs upgrades a database that the release filled, and then times reports on it.
func BenchmarkMillionJobs(b *testing.B) {
	postgres, err := testbed.StartPostgres("max_wal_size=4GB")
	check(b, err)
	b.Cleanup(postgres.Close)
	url, err := postgres.NewDatabase()
	check(b, err)
	bed := &testbed.Bed{DatabaseURL: url}
	for _, statements := range []string{fixture(b, releases[0].commit, "database.sql"), millionJobs, "VACUUM ANALYZE"} {
		bed.SQL(b, statements)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(secondsOf(func() { newShell(b).on(url).run("assignq", "migrate") }), "upgrade-s")

	page, err := os.ReadFile("../docs/reporting.md")
	check(b, err)
	covering := regexp.MustCompile("(?s)### How often modification.*?```sql\n(.*?)```").FindStringSubmatch(string(page))[1]
	b.ReportMetric(medianMS(5, func() { bed.SQL(b, covering) }), "covering-ms")
	b.ReportMetric(medianMS(5, func() { bed.ExpectSQL(b, "SELECT count(cost) FROM assignq.assignments_of('person-77-7')", "100") }), "person-ms")
	b.ReportMetric(medianMS(5, func() {
		bed.ExpectSQL(b, "SELECT job_id FROM assignq.assignments_of('order-654321-0')", "depot-654321")
	}), "order-ms")
}
