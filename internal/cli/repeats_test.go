package cli

import (
	"os"
	"strings"
	"testing"
)

func TestNoRepeatedFlagDropsAValueInSilence(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"costs.csv": "who,weld,paint\nAna,1,5\nBo,2,3\n", "weld.csv": "task,max\nweld,2\n", "paint.csv": "task,max\npaint,0\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct{ line, stdout, stderr string }{
		{"solve --format csv --format jsonl costs.csv", `"value":3`, "--format is given 2 times, and only the last counts.\n"},
		{"solve --column-max 0 --column-max=1 --column-max 2 costs.csv", "Bo", "--column-max is given 3 times, and only the last counts.\n"},
		{"solve --format jsonl --column-loads weld.csv --column-loads paint.csv costs.csv", `"value":2`, ""},
		{"generate example1 -n 3 -n 5", "costs", "is given 2 times, and only the last counts.\n"},
		{"solve --format jsonl --forbid Ana=weld --forbid Bo=paint costs.csv", `"value":5`, ""},
	} {
		stdout, stderr, code := runOffline(t, c.line)
		if code != 0 || !strings.Contains(stdout, c.stdout) || !strings.HasSuffix(stderr, c.stderr) || c.stderr == "" && stderr != "" {
			t.Errorf("%s: exit code %d\n%s\n%s", c.line, code, stdout, stderr)
		}
	}
}
