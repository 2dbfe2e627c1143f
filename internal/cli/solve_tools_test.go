package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// runOffline runs a command that needs no servers inside the test's own process.
func runOffline(t *testing.T, line string) (stdout, stderr string, code int) {
	t.Helper()
	streams := [2]**os.File{&os.Stdout, &os.Stderr}
	var paths [2]string
	for k, stream := range streams {
		paths[k] = filepath.Join(t.TempDir(), "stream")
		file, err := os.Create(paths[k])
		if err != nil {
			t.Fatal(err)
		}
		defer func(original *os.File) { *stream = original; file.Close() }(*stream)
		*stream = file
	}
	code = Assignq(strings.Fields(line))
	out, _ := os.ReadFile(paths[0])
	log, _ := os.ReadFile(paths[1])
	return string(out), string(log), code
}

func TestGenerateSolveAndExport(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, step := range []struct {
		line, stdout, stderr string
		code                 int
	}{
		{"generate example1 -n 5 -o one.jsonl", "", "", 0},
		{"generate uniform --count 3 --objective max_sum --method milp -o three.jsonl", "", "", 0},
		{"generate example3 -n 1 --objective MIN_SUM", `{"id":"example3-1","objective":"min_sum","costs":[[20]]}`, "", 0},
		{"generate normal", "", "must be one of example1", exitUsage},
		{"generate uniform --method simplex", "", "--method must be one of", exitUsage},
		{"solve --objective min_sum --format jsonl one.jsonl", `"value":175`, "", 0},
		{"solve --trace --method paper one.jsonl", "R5 → C1 at 40", "", 0},
		{"solve --trace --format csv one.jsonl", "example1-1", "Circle 1", 0},
		{"export-lp one.jsonl", "worst_1_1: y - 15 x_1_1 >= 0", "", 0},
		{"export-lp --model 1 one.jsonl", "Minimize\n z: + 15 x_1_1", "", 0},
		{"export-lp --job uniform-2 three.jsonl", "Maximize", "", 0},
		{"export-lp three.jsonl", "", `--job "uniform-1"`, exitUsage},
		{"export-lp --job other three.jsonl", "", "no job with the id", exitCouldNotRun},
		{"export-lp --model 2 one.jsonl", "", "--model must be", exitUsage},
		{"export-lp one.jsonl -o one.jsonl", "", "would overwrite", exitUsage},
	} {
		stdout, stderr, code := runOffline(t, step.line)
		if code != step.code || !strings.Contains(stdout, step.stdout) || !strings.Contains(stderr, step.stderr) ||
			(stdout == "") != (step.stdout == "") || (stderr == "") != (step.stderr == "") {
			t.Errorf("%s: exit code %d\n%s\n%s", step.line, code, stdout, stderr)
		}
	}
	if stdout, _, _ := runOffline(t, "solve --trace --format jsonl one.jsonl"); !json.Valid([]byte(stdout)) {
		t.Errorf("the trace got into the data: %s", stdout)
	}
}
