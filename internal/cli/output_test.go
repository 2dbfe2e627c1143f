package cli

import (
	"os"
	"strings"
	"testing"
)

func TestWhatIsAmissInAFileIsSaid(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"good.json": `{"costs":[[1]]}`,
		"blank.csv": "who,weld,paint\nAna,1,\nBo,2,3\n",
		"bad.jsonl": `{"id":"stuck","costs":[[1,null],[2,null]]}` + strings.Repeat("\n"+`{"cots":[[1]]}`, 6),
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for line, wants := range map[string][]string{
		"solve -o out.csv good.json":  nil,
		"solve bad.jsonl blank.csv":   nil,
		"solve -o out.xlsx blank.csv": {"1 job: 1 optimal", "blank.csv (warning): ", "blank cell"},
		"solve -o out.csv bad.jsonl":  {"7 jobs: 1 infeasible, 6 invalid", "stuck (infeasible): No full", "bad.jsonl:2 (invalid): ", "2 more reasons"},
	} {
		stdout, stderr, code := runOffline(t, line)
		if (stderr == "") != (wants == nil) || (stdout == "") != strings.Contains(line, "-o") || (code != 0) != strings.Contains(line, "bad") {
			t.Errorf("%s: exit code %d\n%s\n%s", line, code, stdout, stderr)
		}
		for _, want := range wants {
			if !strings.Contains(stderr, want) {
				t.Errorf("%s did not say %q:\n%s", line, want, stderr)
			}
		}
	}
}
