package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// release is a commit whose promises hold for ever. Its lists name what it added to the releases before it.
// To add one, list it here and run: go test ./test -run TestRecordARelease -record COMMIT
type release struct {
	commit string
	// inputs are files in testdata/release/inputs, each submitted under its own name as an idempotency key.
	inputs []string
	// submissions are commands and SQL that make one more batch each.
	submissions []string
	// readings are commands, routes and SQL that give stored data as JSON Lines, whose values must never change.
	// In a command or a route, ID stands for each batch.
	readings []string
	// outputs are commands and routes of which only the fields are promised.
	outputs []string
	// The rest are public names.
	commands, views, functions, goPackages []string
	hasPython                              bool
}

var releases = []release{{
	commit: "4499628",
	inputs: []string{"problems.jsonl", "grid.csv"},
	submissions: []string{
		`SELECT assignq.submit(assignq.problem(ARRAY['Ana', 'Ana', 'Bo'], ARRAY[1, 2, 1], ARRAY[1, 2.5, 3])
			|| '{"partial":true}')`,
	},
	readings: []string{"assignq results ID --format jsonl"},
	outputs: []string{
		"assignq solve -", "assignq results ID", "assignq status 1", "assignq batches", "assignq keys list",
		"/v1/batches?limit=1", "/v1/batches/ID", "/v1/batches/99", "/v1/key",
	},
	commands: []string{
		"enqueue", "worker", "api", "assignq run", "assignq solve", "assignq up", "assignq generate",
		"assignq export-lp", "assignq batches", "assignq status", "assignq results", "assignq wait", "assignq cancel",
		"assignq retry", "assignq verify", "assignq prune", "assignq sql", "assignq migrate", "assignq keys create",
		"assignq keys list", "assignq keys revoke", "assignq keys set-rate", "assignq keys secret",
	},
	views:     []string{"job_results", "assignments", "unassigned_rows", "covering_stats", "batch_summary"},
	functions: []string{"submit", "problem"},
}, {
	commit: "4046647",
	inputs: []string{"rosters.jsonl", "points.jsonl", "questions.jsonl"},
	submissions: []string{
		"assignq revise rosters.jsonl --job shifts --pin Ana=pack --drop-row Bo",
		`SELECT assignq.submit_batch(
			assignq.points('row', ARRAY['Ana', 'Bo'], ARRAY[[0, 0], [n, 4]])
			|| assignq.points('column', ARRAY[1, 2], ARRAY[[3, 4], [0, 1]]),
			'{"name":"night","due":"2099-01-01"}' ORDER BY n) FROM generate_series(1, 3) AS n`,
	},
	readings: []string{
		"assignq input ID", "assignq results ID --format compact", "assignq diff 7 --format jsonl",
		"/v1/batches/ID/results", "/v1/batches/7/input", "/v1/batches/7/diff",
		"SELECT to_json(a) FROM assignq.assignments_of('Łucja') a ORDER BY a",
	},
	outputs: []string{
		"assignq explain rosters.jsonl --job shifts --row Ana", "assignq diff 7", "assignq status 7", "assignq status 8",
		"/v1/batches/3/explain?job=shifts&row=Ana", "/v1/batches/1/webhooks",
	},
	commands:   []string{"assignq explain", "assignq revise", "assignq diff", "assignq input", "assignq database-url"},
	views:      []string{"unassigned_columns", "line_loads", "what_if"},
	functions:  []string{"submit_batch", "points", "jobs_naming", "assignments_of"},
	goPackages: []string{"assignq/assign", "assignq/client"},
	hasPython:  true,
}}

// eachRelease runs a test for every release, which it gives with all that the earlier ones had.
func eachRelease(t *testing.T, test func(*testing.T, release)) {
	var earlier release
	for _, r := range releases {
		r.inputs = slices.Concat(earlier.inputs, r.inputs)
		r.submissions = slices.Concat(earlier.submissions, r.submissions)
		r.readings = slices.Concat(earlier.readings, r.readings)
		r.outputs = slices.Concat(earlier.outputs, r.outputs)
		r.commands = slices.Concat(earlier.commands, r.commands)
		r.views = slices.Concat(earlier.views, r.views)
		r.functions = slices.Concat(earlier.functions, r.functions)
		r.goPackages = slices.Concat(earlier.goPackages, r.goPackages)
		r.hasPython = r.hasPython || earlier.hasPython
		earlier = r
		t.Run(r.commit, func(t *testing.T) {
			t.Parallel()
			test(t, r)
		})
	}
}

const releaseFixtures = "testdata/release"

func fixture(t testing.TB, path ...string) string {
	content, err := os.ReadFile(filepath.Join(releaseFixtures, filepath.Join(path...)))
	check(t, err)
	return string(content)
}

// build makes the release's programs from the history, and returns the folder of its source.
// A shell runs them as COMMIT/worker and so on.
func (r release) build(t *testing.T) (source string) {
	if exec.Command("git", "cat-file", "-e", r.commit+"^{commit}").Run() != nil {
		t.Skipf("this clone lacks commit %s", r.commit)
	}
	// Go reuses what it has compiled only if the source stays in one place.
	cache, err := os.UserCacheDir()
	check(t, err)
	source = filepath.Join(cache, "assignq-releases", r.commit)
	const script = `if [ ! -d "$1" ]; then
			mkdir -p "$1.$$"; git -C .. archive "$0" | tar -x -C "$1.$$"; mv "$1.$$" "$1"
		fi
		cd -P "$1"; go build -buildvcs=false -ldflags=-w -o "$2/$0/" ./cmd/...`
	if output, err := exec.Command("sh", "-ec", script, r.commit, source, programs).CombinedOutput(); err != nil {
		t.Fatalf("build %s: %v\n%s", r.commit, err, output)
	}
	return source
}
