package test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"assignq/internal/testbed"
)

// gatedJob goes to the external solver, which a test can stand in front of.
const gatedJob = `{"id":"gated","method":"milp","costs":[[4,1],[2,3]]}` + "\n"

// gate makes gatedJob run for exactly as long as a test wants, with no hook in the product.
type gate struct {
	t      testing.TB
	folder string
}

// standIn puts a script in place of CBC.
func (s shell) standIn(script string) shell {
	return s.with("PATH=" + filepath.Dir(writeFile(s.t, "cbc", "#!/bin/sh\n"+script+"\n")) + ":" + os.Getenv("PATH"))
}

func (s shell) gated() (shell, gate) {
	cbc, err := exec.LookPath("cbc")
	check(s.t, err)
	g := gate{t: s.t, folder: s.t.TempDir()}
	return s.standIn(fmt.Sprintf(`echo >> '%[1]s/entries'
while [ -d '%[1]s' ] && [ ! -e '%[1]s/open' ]; do sleep 0.1; done
exec '%s' "$@"`, g.folder, cbc)), g
}

func (g gate) entries() int {
	entries, _ := os.ReadFile(filepath.Join(g.folder, "entries"))
	return strings.Count(string(entries), "\n")
}

// awaitEntry waits until the job has begun for the nth time.
func (g gate) awaitEntry(n int) {
	g.t.Helper()
	testbed.Await(g.t, fmt.Sprint("solve number ", n), func() bool { return g.entries() >= n })
}

func (g gate) open() { check(g.t, os.WriteFile(filepath.Join(g.folder, "open"), nil, 0o644)) }
