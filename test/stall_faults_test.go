package test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"assignq/internal/testbed"
)

// startWatchedWorker also returns a function that gives the status code and body of one of the worker's pages.
func (s shell) startWatchedWorker() (worker *process, get func(path string) string) {
	address, err := testbed.FreeAddress()
	check(s.t, err)
	return s.startWorker("--metrics-listen", address), func(path string) string {
		response, err := http.Get("http://" + address + path)
		check(s.t, err)
		defer response.Body.Close()
		body, err := io.ReadAll(response.Body)
		check(s.t, err)
		return fmt.Sprint(response.StatusCode, " ", string(body))
	}
}

// limitedRole makes a role that may do all that a worker does, and returns a shell that logs in as it.
func limitedRole(t *testing.T, bed *testbed.Bed, sh shell) (role string, as shell) {
	role = bed.SQL(t, "SELECT 'worker_' || current_database()")
	bed.SQL(t, fmt.Sprintf("CREATE ROLE %s LOGIN; GRANT USAGE ON SCHEMA assignq TO %[1]s; GRANT ALL ON ALL TABLES IN SCHEMA assignq TO %[1]s", role))
	return role, sh.with("ASSIGNQ_DATABASE_URL=" + strings.Replace(bed.DatabaseURL, "assignq@", role+"@", 1))
}

func TestAStallGivesItsCauseEverywhereUntilItIsMended(t *testing.T) {
	t.Parallel()
	inSQL := func(statements string) func(*testing.T, *testbed.Bed, string) {
		return func(t *testing.T, bed *testbed.Bed, role string) {
			bed.SQL(t, strings.ReplaceAll(statements, "$role", role))
		}
	}
	inRedis := func(words ...string) func(*testing.T, *testbed.Bed, string) {
		return func(t *testing.T, bed *testbed.Bed, _ string) { check(t, bed.Redis.Do(words...)) }
	}
	for cause, stall := range map[string]struct {
		begin, mend func(t *testing.T, bed *testbed.Bed, role string)
	}{
		"permission denied for table results": {inSQL("REVOKE INSERT ON assignq.results FROM $role"), inSQL("GRANT INSERT ON assignq.results TO $role")},
		"permission denied for table inputs":  {inSQL("REVOKE SELECT ON assignq.inputs FROM $role"), inSQL("GRANT SELECT ON assignq.inputs TO $role")},
		"statement timeout": {
			inSQL(`ALTER ROLE $role SET statement_timeout = '1s';
				CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(5); RETURN NULL; END';
				CREATE TRIGGER dawdle BEFORE INSERT ON assignq.results EXECUTE FUNCTION dawdle()`),
			inSQL("DROP FUNCTION dawdle CASCADE"),
		},
		"WRONGPASS": {inRedis("ACL", "SETUSER", "worker", "resetpass", ">other"), inRedis("ACL", "SETUSER", "worker", ">hunter2")},
	} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			bed, sh := onRealServers(t)
			check(t, bed.Redis.Do("ACL", "SETUSER", "worker", "on", ">hunter2", "~*", "&*", "+@all"))
			role, limited := limitedRole(t, bed, sh)
			stall.begin(t, bed, role)
			batch := sh.feed(problem("stuck"), "enqueue", "-")
			worker, get := limited.with("ASSIGNQ_REDIS_URL=redis://worker:hunter2@" + bed.Redis.Address).startWatchedWorker()

			testbed.Await(t, "status to give the cause", func() bool { return strings.Contains(sh.run("assignq", "status"), cause) })
			worker.awaitLog(t, cause)
			expectText(t, get("/healthz"), "503 ")
			expectText(t, get("/healthz"), cause)
			expectText(t, get("/metrics"), "assignq_live_workers 0\n")

			stall.mend(t, bed, role)
			sh.expectWhole(batch, 1)
			testbed.Await(t, "health", func() bool {
				return get("/healthz") == "200 ok\n" && strings.Contains(get("/metrics"), "assignq_live_workers 1\n")
			})
			if strings.Contains(worker.log(), "hunter2") {
				t.Fatal("the password is in the log")
			}
		})
	}
}

func TestPruneFitsAStatementTimeout(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	sh.run("assignq", "cancel", sh.feed(problems(40000), "enqueue", "-"))
	// The server's own clock would make this depend on the machine, so the limit is one of rows.
	bed.SQL(t, `CREATE FUNCTION time_out() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
			IF (SELECT count(*) FROM gone) > 10000 THEN RAISE 'canceling statement due to statement timeout' USING ERRCODE = 'query_canceled'; END IF;
			RETURN NULL; END $$;
		CREATE TRIGGER time_out AFTER DELETE ON assignq.results REFERENCING OLD TABLE AS gone EXECUTE FUNCTION time_out()`)
	expectText(t, sh.run("assignq", "prune", "--older-than", "0s"), "Removed 1 batch with 40,000 jobs")
	bed.ExpectSQL(t, "SELECT (SELECT count(*) FROM assignq.batches), (SELECT count(*) FROM assignq.results)", "0|0")
}

func TestALateBatchShowsInStatusAndTheMetric(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	_, get := sh.startWatchedWorker()
	for range 2 {
		sh.feed(problem("tonight"), "enqueue", "--name", "night", "--at", "5h", "-")
	}
	bed.SQL(t, "UPDATE assignq.batches SET due_at = now() + interval '6 hours' - (id - 1) * interval '8 hours'")
	expectText(t, sh.run("assignq", "status", "1"), ": on time")
	byName := sh.try("", "assignq", "status", "night")
	expectText(t, byName.stdout, ": late by 2h0m")
	expectText(t, byName.stderr, "This is the newest, batch 2")
	expectText(t, sh.run("assignq", "batches"), "queued, late")
	expectText(t, get("/metrics"), `assignq_late_batches{lateness="late"} 1`)
}
