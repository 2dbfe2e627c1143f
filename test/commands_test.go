package test

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"assignq/internal/testbed"
)

type answer struct {
	ID, Status  string
	Value       float64
	Pairs       json.RawMessage
	Certificate json.RawMessage
	Covering    json.RawMessage
}

func answers(t *testing.T, lines string) (all []answer) {
	for line := range strings.Lines(lines) {
		var a answer
		check(t, json.Unmarshal([]byte(line), &a))
		all = append(all, a)
	}
	return all
}

func TestSolveRunAndTwoWorkersGiveTheSameRightAnswers(t *testing.T) {
	t.Parallel()
	cases, err := filepath.Abs("testdata/mixed.jsonl")
	check(t, err)
	expected, err := os.ReadFile("testdata/mixed.expected.jsonl")
	check(t, err)
	embedded, _ := onEmbeddedStack(t, "data")
	solved, want := answers(t, embedded.run("assignq", "solve", "--format", "jsonl", cases)), answers(t, string(expected))
	if len(solved) != len(want) {
		t.Fatalf("%d results, want %d", len(solved), len(want))
	}
	for k, got := range solved {
		if got.ID != want[k].ID || got.Status != want[k].Status || math.Abs(got.Value-want[k].Value) > 1e-9*math.Abs(want[k].Value) {
			t.Errorf("%s is %s at %v, want %+v", got.ID, got.Status, got.Value, want[k])
		}
	}

	_, sh := onRealServers(t)
	sh.startWorker()
	sh.startWorker()
	batch := sh.run("enqueue", "--wait", cases)
	for way, lines := range map[string]string{
		"run":     embedded.run("assignq", "run", "--format", "jsonl", cases),
		"workers": sh.run("assignq", "results", batch, "--format", "jsonl"),
	} {
		if !reflect.DeepEqual(answers(t, lines), solved) {
			t.Errorf("%s differs from solve", way)
		}
	}
}

func TestExitCodesAndMessages(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	bed.StartWorker(t)
	unmigrated, err := testbed.SharedPostgres(t).NewDatabase()
	check(t, err)
	nowhere, err := testbed.FreeAddress()
	check(t, err)
	mixed := problem("good") + `{"id":"bad\u001b[2J","costs":[[1,2],[3]]}` + "\n"
	for _, test := range []struct {
		env, stdin, command string
		code                int
		says                string
	}{
		{"", `{"costs":[[null]]}`, "assignq solve -", 0, "infeasible"},
		{"", mixed, "assignq solve -", 3, "1 optimal, 1 invalid"},
		{"", mixed, "assignq run --format summary -", 3, "line 2"},
		{"", mixed, "enqueue --wait -", 3, "1 optimal, 1 invalid"},
		{"", "", "assignq results --status invalid --format csv", 3, "invalid"},
		{"", "", "assignq results --job good", 0, "optimal"},
		{"", "", "assignq status --format jsonl", 0, `"state":"done"`},
		{"", "", "assignq batches", 0, "standard input"},
		{"", mixed, "enqueue --strict -", 1, "nothing was stored"},
		{"", mixed, "enqueue --dry-run -", 3, "invalid"},
		{"", problem("a"), "enqueue --at 23:59 -", 0, "23:59:00"},
		{"", "", "assignq prune --older-than 0s --dry-run", 0, "Would remove 2 batches"},
		{"", "", "assignq solve missing.csv", 1, "missing.csv"},
		{"", "", "assignq status 999", 1, "no batch 999"},
		{"", "DELETE FROM batches", "assignq sql -", 1, "read-only"},
		{"", "COMMIT; DELETE FROM batches", "assignq sql -", 1, "one statement at a time"},
		{"", "SELECT job_id FROM job_results WHERE false", "assignq sql --format csv -", 0, "job_id"},
		{"", "SELECT job_id FROM job_results", "assignq sql -", 0, "good"},
		{"", "", "assignq solve", 2, "--help"},
		{"", "", "assignq solve --objective best -", 2, "minimax"},
		{"", "", "assignq solve --format pdf -", 2, "jsonl"},
		{"", "", "assignq solve -o plan.xls -", 2, ".xlsx"},
		{"", "", "assignq help solve", 0, "Usage: assignq solve"},
		{"", "", "assignq version", 0, "assignq "},
		{"", problem("a"), "assignq enqueue --dry-run -", 0, "2 rows × 2 columns"},
		{"", "", "assignq help worker", 0, "--concurrency"},
		{"", "", "assignq api --help", 0, "--listen"},
		{"", problem("a"), "enqueue --time-limit 90 --dry-run -", 0, "time limit 1m30s"},
		{"", "", "assignq wait --timeout soon", 2, `--timeout: must be a duration such as "90s"`},
		{"", "", "worker --memory 5", 2, "512MiB"},
		{"", "", "enqueue --at tonight -", 2, "22:00"},
		{"ASSIGNQ_DATABASE_URL=", "", "assignq batches", 2, "ASSIGNQ_REDIS_URL is set without"},
		{"ASSIGNQ_REDIS_URL=", "", "worker", 2, "needs the queue"},
		{"ASSIGNQ_REDIS_URL=", "", "assignq batches", 0, "done"},
		{"ASSIGNQ_DATABASE_URL=" + unmigrated, "", "worker", 1, "assignq migrate"},
		{"ASSIGNQ_DATABASE_URL=" + unmigrated, "", "assignq migrate", 0, "up to date"},
		{"ASSIGNQ_DATABASE_URL=postgres://ana:hunter2@" + nowhere + "/db", "", "assignq batches", 1, "reach the database"},
	} {
		got := sh.with(strings.Fields(test.env)...).try(test.stdin, strings.Fields(test.command)...)
		output := got.stdout + got.stderr
		if got.code != test.code || !strings.Contains(output, test.says) || strings.Contains(output, "\x1b") || strings.Contains(output, "hunter2") {
			t.Errorf("%s %s: want exit code %d and %q, got %d and %q", test.env, test.command, test.code, test.says, got.code, output)
		}
	}
}

func TestEveryProgramHasAVersionAndHelpWithExamples(t *testing.T) {
	t.Parallel()
	sh := newShell(t)
	for _, program := range []string{"assignq", "enqueue", "worker", "api"} {
		expectText(t, sh.run(program, "--version"), program+" ")
		expectText(t, sh.run(program, "--help"), "Examples:")
	}
}

// dumpAndRestore copies a database through pg_dump, and returns the copy's URL.
func dumpAndRestore(t testing.TB, postgres *testbed.Postgres, url string) string {
	restored, err := postgres.NewDatabase()
	check(t, err)
	dump := filepath.Join(t.TempDir(), "dump")
	for _, words := range [][]string{
		{"pg_dump", "--format=custom", "--compress=0", "--file", dump, url},
		{"pg_restore", "--exit-on-error", "--dbname", restored, dump},
	} {
		if output, err := exec.Command(filepath.Join(postgres.Binaries, words[0]), words[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", words[0], err, output)
		}
	}
	return restored
}

func TestARestoredBackupKeepsResultsAndResumesWork(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	stop := bed.StartWorker(t)
	finished := sh.feed(problems(100), "enqueue", "--wait", "-")
	stop()
	unfinished := sh.feed(problems(5000), "enqueue", "-")
	check(t, bed.Redis.Do("FLUSHALL"))
	sh = sh.with("ASSIGNQ_DATABASE_URL=" + dumpAndRestore(t, testbed.SharedPostgres(t), bed.DatabaseURL))
	sh.startWorker()
	sh.expectWhole(finished, 100)
	sh.expectWhole(unfinished, 5000)
}
