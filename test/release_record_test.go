package test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"assignq/internal/testbed"
)

var releasePrograms = flag.String("release", "", "a folder of released programs, with which to remake testdata/release")

const releaseFixtures = "testdata/release"

// The batches of the recorded database, in the order they are made.
var (
	endedBatches   = []string{"1", "2", "3", "4", "5"}
	waitingBatches = []string{"6", "7"}
)

var releasedViews = []string{"job_results", "assignments", "unassigned_rows", "covering_stats", "batch_summary"}

// keyedInputs are the fixtures that are submitted under their own names as idempotency keys.
var keyedInputs = []string{"problems.jsonl", "grid.csv"}

// waitingAnswers is what any release must make of the batches that were left waiting.
const waitingAnswers = `SELECT batch_id, job_id, status, value, pair_count FROM assignq.job_results WHERE batch_id IN (6, 7) ORDER BY batch_id, position`

func fixture(t testing.TB, name string) string {
	content, err := os.ReadFile(filepath.Join(releaseFixtures, name))
	check(t, err)
	return string(content)
}

// unmigratedBed has an empty database, and no service.
func unmigratedBed(t *testing.T) (*testbed.Bed, shell) {
	url, err := testbed.SharedPostgres(t).NewDatabase()
	check(t, err)
	redis, err := testbed.StartRedis()
	check(t, err)
	t.Cleanup(redis.Close)
	bed := &testbed.Bed{DatabaseURL: url, Redis: redis}
	return bed, newShell(t, bed.Environment()...).with("TZ=UTC")
}

func viewRows(t *testing.T, bed *testbed.Bed, view string) string {
	return bed.SQL(t, "SET timezone = 'UTC'; SELECT to_json(v) FROM assignq."+view+" v ORDER BY v") + "\n"
}

func endedResults(sh shell) (results string) {
	for _, batch := range endedBatches {
		results += sh.try("", "assignq", "results", batch, "--format", "jsonl").stdout
	}
	return results
}

// TestRecordARelease is run by scripts/record-release. Only the release's programs touch the database.
func TestRecordARelease(t *testing.T) {
	if *releasePrograms == "" {
		t.Skip("scripts/record-release runs this")
	}
	programs = *releasePrograms
	save := func(name, content string) {
		check(t, os.WriteFile(filepath.Join(releaseFixtures, name), []byte(content), 0o644))
	}
	bed, sh := unmigratedBed(t)
	sh.run("assignq", "migrate")
	save("key.txt", sh.run("assignq", "keys", "create", "--admin", "fixture")+"\n")
	const fromSQL = `SELECT assignq.submit(assignq.problem(ARRAY['Ana', 'Ana', 'Bo'], ARRAY[1, 2, 1], ARRAY[1, 2.5, 3]) || '{"partial":true}')`

	worker := sh.startWorker()
	for _, name := range keyedInputs {
		sh.feed(fixture(t, name), "enqueue", "--wait", "--name", name, "--idempotency-key", name, "-")
	}
	sh.try(problem("sound")+`{"id":"typo","cots":[[1]]}`, "enqueue", "--wait", "-")
	sh.run("assignq", "wait", bed.SQL(t, fromSQL))
	worker.end(syscall.SIGTERM)
	sh.run("assignq", "cancel", sh.feed(problems(2), "enqueue", "-"))
	sh.feed(fixture(t, "problems.jsonl"), "enqueue", "--priority", "low", "-")
	bed.SQL(t, fromSQL)

	dump, err := exec.Command(filepath.Join(testbed.SharedPostgres(t).Binaries, "pg_dump"), "--inserts", "--no-owner", "--no-comments", bed.DatabaseURL).Output()
	check(t, err)
	save("database.sql", regexp.MustCompile(`(?m)^(--.*|\\.*)?\n`).ReplaceAllString(string(dump), "")) // comments, and commands of psql's own
	save("results.jsonl", endedResults(sh))
	for _, view := range releasedViews {
		save(view+".jsonl", viewRows(t, bed, view))
	}
	save("surface.txt", strings.Join(surfaceOf(t, bed, sh), "\n")+"\n")

	sh.startWorker()
	for _, batch := range waitingBatches {
		sh.run("assignq", "wait", batch)
	}
	save("waiting.txt", bed.SQL(t, waitingAnswers)+"\n")
}
