package test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"assignq/internal/testbed"
)

func connect(t testing.TB, databaseURL, statements string) *pgx.Conn {
	conn, err := pgx.Connect(t.Context(), databaseURL)
	check(t, err)
	t.Cleanup(func() { _ = conn.Close(t.Context()) })
	_, err = conn.Exec(t.Context(), statements)
	check(t, err)
	return conn
}

// eagerVictim makes a session the first to look for a deadlock, and so the victim of any that it is in.
const eagerVictim = "SET deadlock_timeout = '1ms';"

const submitOne = `SELECT assignq.submit('{"costs":[[4,1],[2,3]]}')`

func TestAnUpgradeDeadlocksWithNoSubmitter(t *testing.T) {
	t.Parallel()
	in := releases[0].restore(t)
	planner := connect(t, in.bed.DatabaseURL, eagerVictim+"BEGIN; SELECT FROM assignq.batch_summary")
	upgrade := in.sh.start("assignq", "migrate")
	in.bed.AwaitSQL(t, `SELECT count(*) FROM pg_stat_activity
		WHERE datname = current_database() AND wait_event = 'relation'`, "1")
	_, err := planner.Exec(t.Context(), submitOne+"; COMMIT")
	check(t, err)
	upgrade.awaitLog(t, "up to date")
}

func TestABatchsNameMayBeOfAnyLength(t *testing.T) {
	t.Parallel()
	in := releases[0].restore(t)
	// Hashes do not compress. These names have 3,200 and 96,000 bytes, and the one begins the other.
	const names = `(SELECT string_agg(md5(k::text), '' ORDER BY k) AS name
		FROM unnest('{100,3000}'::integer[]) AS size, generate_series(1, size) AS k GROUP BY size) AS names`
	const submit = "SELECT assignq.submit('{}', name) FROM " + names
	in.bed.SQL(t, submit)
	in.sh.run("assignq", "migrate")
	in.bed.SQL(t, submit)
	const lookUp = "SELECT length(name), (SELECT count(*) FROM assignq.batch_summary WHERE batch_name = name) FROM " +
		names + " ORDER BY 1"
	in.bed.ExpectSQL(t, "SET enable_seqscan = off;"+lookUp, "3200|2\n96000|2")
	expectText(t, in.bed.SQL(t, "SET enable_seqscan = off; EXPLAIN "+lookUp), "batches_by_any_name")
}

func TestEverythingWorksUnderAPublicationOfAllTables(t *testing.T) {
	t.Parallel()
	const publish = "CREATE PUBLICATION everything FOR ALL TABLES"
	expectToWork := func(t *testing.T, bed *testbed.Bed, sh shell) {
		bed.SQL(t, publish)
		sh.run("assignq", "migrate")
		bed.SQL(t, `SELECT assignq.submit_batch('{"costs":[[1]],"row_names":["Ana"]}', NULL)`)
		sh.startWorker()
		bed.AwaitSQL(t, unfinishedBatches, "0")
		bed.ExpectSQL(t, "SELECT count(bits) > 0 AND count(bits) = count(*) FROM assignq.name_filters", "t")
		sh.run("assignq", "prune", "--older-than", "1ms")
		bed.ExpectSQL(t, "SELECT count(*), (SELECT count(*) FROM assignq.name_filters) FROM assignq.batches", "0|0")
		bed.ExpectSQL(t, `SELECT relname FROM pg_class c
			WHERE relnamespace = 'assignq'::regnamespace AND relkind = 'r' AND relreplident <> 'f' AND NOT EXISTS (
				SELECT FROM pg_index WHERE indrelid = c.oid AND (indisreplident OR indisprimary AND relreplident = 'd'))`, "")
	}
	eachRelease(t, func(t *testing.T, r release) {
		in := r.restore(t)
		expectToWork(t, in.bed, in.sh)
	})
	bed, sh := unmigratedBed(t)
	expectToWork(t, bed, sh)
}

func TestSubmitBatchLeavesNothingStaged(t *testing.T) {
	t.Parallel()
	// Only a hash aggregate stages every group before it finishes the first.
	const groups = `SELECT assignq.submit_batch('{"costs":[[1]]}', '{"name":"part"}')
		FROM generate_series(1, 12) AS n GROUP BY n % 4`
	const hashed, staged = "SET enable_sort = off;", "SELECT count(*) FROM assignq.staged_jobs"
	in := releases[1].restore(t)
	bed := in.bed
	bed.SQL(t, hashed+groups+" LIMIT 1")
	bed.ExpectSQL(t, staged, "9")
	bed.SQL(t, `CREATE ROLE stager; GRANT USAGE ON SCHEMA assignq TO stager;
		GRANT EXECUTE ON FUNCTION assignq.submit_batch TO stager`)
	in.sh.run("assignq", "migrate")
	bed.ExpectSQL(t, staged, "0")

	submissions := []string{
		groups + " LIMIT 1",
		"BEGIN; SET CONSTRAINTS ALL IMMEDIATE;" + groups + " LIMIT 1; COMMIT",
		"BEGIN; DECLARE parts CURSOR FOR " + groups + "; FETCH 1 FROM parts; COMMIT",
	}
	for _, submission := range submissions {
		bed.SQL(t, "SET ROLE stager;"+hashed+submission)
		bed.ExpectSQL(t, staged, "0")
	}
	_, err := testbed.Query(bed.DatabaseURL,
		hashed+"BEGIN; DECLARE parts CURSOR WITH HOLD FOR "+groups+"; FETCH 1 FROM parts; COMMIT")
	if err == nil || !strings.Contains(err.Error(), "fetch all of the query's rows") {
		t.Errorf("a cursor that outlives its transaction gave %v", err)
	}

	in.sh.startWorker()
	bed.AwaitSQL(t, unfinishedBatches, "0")
	bed.ExpectSQL(t, `SELECT count(*), min(optimal), max(job_count), (SELECT count(*) FROM assignq.open_stagings)
		FROM assignq.batch_summary WHERE batch_name = 'part'`, fmt.Sprint(len(submissions)+1, "|3|3|0"))
}
