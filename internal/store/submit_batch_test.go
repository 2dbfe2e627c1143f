package store_test

import (
	"fmt"
	"strings"
	"testing"

	"assignq/internal/jobs"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

func expectRefusal(t *testing.T, url, statements, words string) {
	t.Helper()
	if _, err := testbed.Query(url, statements); err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("%s\ngave %v, want %q", statements, err, words)
	}
}

func TestOneStatementMakesOneBatchInTheOrderGiven(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	const night = `SELECT assignq.submit_batch(
		jsonb_build_object('costs', ARRAY[ARRAY[n]]) || CASE WHEN n IN (2, 4000) THEN '{"id":"twice\n"}' WHEN n = 7 THEN '{"cots":1}'
			WHEN n = 3000 THEN jsonb_build_object('costs', array_fill(n, '{1,800000}')) ELSE '{}' END,
		'{"name":"night","priority":"low"}' ORDER BY n DESC) FROM generate_series(1, 5000) AS n`
	bed.ExpectSQL(t, "BEGIN;"+night+"; ROLLBACK; SELECT count(*) FROM assignq.batch_summary", "0")
	bed.ExpectSQL(t, night+" WHERE false", "")
	bed.ExpectSQL(t, night, "2")
	bed.ExpectSQL(t, "SELECT count(*), sum(job_count), min(job_count), (SELECT count(*) FROM assignq.staged_jobs) "+
		"FROM assignq.chunks", "5|5000|1|0")

	bed.StartWorker(t)
	bed.AwaitSQL(t, "SELECT batch_name, priority, source, state, optimal, invalid FROM assignq.batch_summary",
		"night|low|sql|done|4998|2")
	bed.ExpectSQL(t, "SELECT count(*) FROM assignq.job_results WHERE value = 5000 - position "+
		"AND job_id = 'job-' || position + 1", "4997")
	bed.ExpectSQL(t, "SELECT error FROM assignq.job_results WHERE position = 4998",
		`assignq.submit_batch, job 4999: job 1001 of this batch already has the id "twice\n"`)
	_, err := bed.Verify(t.Context(), 2, func(f jobs.Finding) { t.Errorf("%+v", f) })
	check(t, err)

	for id, want := range map[string]int{"job-4000": 3999, "twice\n": 1000} {
		var text strings.Builder
		err := bed.WriteInputs(t.Context(), &text, &store.Batch{ID: 2, JobCount: 5000}, id)
		if err != nil || !strings.Contains(text.String(), fmt.Sprintf(`"costs":[[%d]]`, 5000-want)) {
			t.Errorf("job %q is %s: %v", id, &text, err)
		}
	}
}

func TestEachGroupGetsABatchOfItsOwn(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, `SELECT assignq.submit_batch('{}', jsonb_build_object('name', n % 2)) FROM generate_series(1, 5) AS n GROUP BY n % 2`)
	bed.ExpectSQL(t, "SELECT batch_name, job_count FROM assignq.batch_summary ORDER BY 1", "0|2\n1|3")
}

func TestARerunUnderAnIdempotencyKeyIsSafe(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	submit := func(order string, count int) string {
		return fmt.Sprintf(`SELECT assignq.submit_batch(jsonb_build_object('id', n), '{"idempotency_key":"k"}' ORDER BY n %s) FROM generate_series(1, %d) AS n`, order, count)
	}
	bed.ExpectSQL(t, submit("ASC", 3), "1")
	bed.ExpectSQL(t, submit("DESC", 3), "1")
	expectRefusal(t, bed.DatabaseURL, submit("ASC", 4), "already used for different content, in batch 1")
	bed.ExpectSQL(t, "SELECT count(*), (SELECT count(*) FROM assignq.staged_jobs) FROM assignq.chunks", "1|0")
}

func TestOptionsAreCheckedAndKept(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	for arguments, words := range map[string]string{
		`NULL, '{}'`:                             "problem number 1 is null",
		`'{}', jsonb_build_object('name', n)`:    "differ between rows",
		`'{}', '[]'`:                             "must be a JSON object",
		`'{}', '{"title":"x"}'`:                  `"title" is not an option`,
		`'{}', '{"priority":"urgent"}'`:          "high, normal or low",
		`'{}', '{"at":"tonight"}'`:               `"tonight" is not a time`,
		`'{}', '{"webhook":"ftp://x"}'`:          "http or https",
		`'{}', '{"at":"1h","due":"2020-01-01"}'`: "due before it starts",
	} {
		expectRefusal(t, bed.DatabaseURL, "SELECT assignq.submit_batch("+arguments+") FROM generate_series(1, 2) AS n", words)
	}
	bed.SQL(t, `SELECT assignq.submit_batch('{}', NULL), assignq.submit_batch('{}', '{"at":"22:00 Asia/Tokyo","due":"06:00 Asia/Tokyo"}')`)
	bed.ExpectSQL(t, `SELECT (start_at AT TIME ZONE 'UTC')::time, b.due_at - start_at, start_at = c.due_at, lateness
		FROM assignq.batch_summary b JOIN assignq.chunks c USING (batch_id) WHERE b.due_at IS NOT NULL`, "13:00:00|08:00:00|t|on_time")
}

func TestGoAndSQLAgreeOnLateness(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	for _, test := range []struct{ state, want string }{
		{"due_at = NULL", ""},
		{"due_at = now() + '1h'", "on_time"},
		{"due_at = now() - interval '1s'", "late"},
		{"due_at = now() + '1h', started_at = now() - interval '10m', optimal = 500", "on_time"},
		{"due_at = now() + '1h', started_at = now() - interval '10m', optimal = 100", "at_risk"},
		{"due_at = now() + '1h', started_at = now() - interval '5s', optimal = 1", "on_time"}, // too soon to tell
		{"due_at = now() + '1h', started_at = now() - interval '900 days', optimal = 1", "at_risk"},
		{"due_at = now() - interval '1h', finished_at = now() - interval '2h', optimal = 1000", "on_time"},
		{"due_at = now() - interval '2h', finished_at = now() - interval '1h', optimal = 1000", "late"},
	} {
		id := bed.SQL(t, "SELECT assignq.submit('{}')")
		bed.ExpectSQL(t, "UPDATE assignq.batches SET job_count = 1000, "+test.state+" WHERE id = "+id+
			"; SELECT lateness FROM assignq.batch_summary WHERE batch_id = "+id, test.want)
		newest, err := bed.Store.Batches(t.Context(), store.BatchPage{Size: 1})
		if check(t, err); newest[0].Lateness() != test.want {
			t.Errorf("%s: in Go, it is %s", test.state, newest[0].Lateness())
		}
	}
	if late, err := bed.Store.LateBatches(t.Context()); err != nil || late.Late != 1 || late.AtRisk != 2 {
		t.Errorf("the counts are %+v, %v", late, err)
	}
}
