package test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"assignq/internal/embedded"
	"assignq/internal/testbed"
)

func onEmbeddedStack(t testing.TB, name string) (shell, string) {
	data := filepath.Join(t.TempDir(), name)
	return newShell(t, "ASSIGNQ_DATA="+data), data
}

func postmaster(data string) int {
	content, _ := os.ReadFile(filepath.Join(data, "postgres", "data", "postmaster.pid"))
	line, _, _ := strings.Cut(string(content), "\n")
	pid, _ := strconv.Atoi(line)
	return pid
}

// awaitGone waits until no live process is left in the group that a postmaster led.
func awaitGone(t *testing.T, group int) {
	t.Helper()
	testbed.Await(t, "Postgres and its watchdog to end", func() bool {
		listing, err := exec.Command("ps", "-A", "-o", "pgid=,stat=").Output()
		check(t, err)
		for line := range strings.Lines(string(listing)) {
			if fields := strings.Fields(line); fields[0] == strconv.Itoa(group) && fields[1][0] != 'Z' {
				return false
			}
		}
		return true
	})
}

func expectLastingData(t *testing.T, sh shell, data string) {
	expectText(t, sh.feed(problem("kept"), "assignq", "run", "-"), "optimal")
	if postmaster(data) != 0 {
		t.Fatal("Postgres outlived the command")
	}
	if got := sh.report("SELECT job_id, value FROM job_results"); got != "kept,2" {
		t.Fatalf("a later command found %q", got)
	}
}

func TestEmbeddedDataLastsInAnyFolder(t *testing.T) {
	t.Parallel()
	for name, folder := range map[string]string{"awkward": `it's a "ünï" & 100%, $x`, "long": strings.Repeat("long/", 30)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sh, data := onEmbeddedStack(t, folder)
			expectLastingData(t, sh, data)
		})
	}
}

func TestEmbeddedStackServesAnOrdinaryUserFromTheirHome(t *testing.T) {
	t.Parallel()
	home, err := os.MkdirTemp("/tmp", "a b+c-")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	sh := newShell(t, "HOME="+home, "XDG_DATA_HOME="+home+"/share")
	if os.Geteuid() == 0 {
		const nobody = 65534
		sh.account = &syscall.Credential{Uid: nobody, Gid: nobody}
		check(t, os.Chown(home, nobody, nobody))
	}
	expectLastingData(t, sh, home+"/share/assignq")
	_, err = os.Stat(home + "/share/assignq/postgres/data/PG_VERSION")
	check(t, err)
}

func TestCommandsStartedTogetherShareOneStack(t *testing.T) {
	t.Parallel()
	sh, data := onEmbeddedStack(t, "data")
	var commands sync.WaitGroup
	for k := range 5 {
		commands.Go(func() {
			if got := sh.try(problem(fmt.Sprint(k)), "enqueue", "--wait", "-"); got.code != 0 {
				t.Errorf("%+v", got)
			}
		})
	}
	if commands.Wait(); postmaster(data) != 0 {
		t.Fatal("Postgres outlived the commands")
	}
	if got := sh.report("SELECT count(*) FROM job_results WHERE value = 2"); got != "5" {
		t.Fatalf("%s results", got)
	}
}

func TestAJoinerTakesTheStackOver(t *testing.T) {
	t.Parallel()
	sh, data := onEmbeddedStack(t, "data")
	got := sh.try(problem("early"), "enqueue", "-")
	expectText(t, got.stderr, "Nothing is running")
	founder := sh.startWorker()
	joiner := sh.startWorker()
	founder.end(syscall.SIGKILL)
	sh.feed(problem("late"), "enqueue", "-")
	testbed.Await(t, "both results", func() bool { return sh.report("SELECT count(*) FROM job_results") == "2" })

	crashed := postmaster(data)
	check(t, syscall.Kill(crashed, syscall.SIGKILL))
	testbed.Await(t, "a new Postgres", func() bool { return postmaster(data) != crashed && postmaster(data) != 0 })
	sh.expectWhole(sh.feed(problem("after the crash"), "enqueue", "-"), 1)
	restarted := postmaster(data)
	joiner.end(syscall.SIGTERM)
	awaitGone(t, crashed)
	awaitGone(t, restarted)
}

func TestAKilledRunOrUpLeavesNoProcessAndTheNextStartResumesIt(t *testing.T) {
	t.Parallel()
	sh, data := onEmbeddedStack(t, "data")
	sh, gate := sh.gated()
	for k, words := range [][]string{
		{"assignq", "run", writeFile(t, "jobs.jsonl", gatedJob+problems(20000))},
		{"assignq", "up", "--listen", "127.0.0.1:0"},
	} {
		victim := sh.start(words...)
		gate.awaitEntry(k + 1)
		orphan := postmaster(data)
		victim.end(syscall.SIGKILL)
		awaitGone(t, orphan)
	}
	gate.open()
	sh.expectWhole("1", 20001)
}

func TestAStalePidThatIsNowAnotherProgramsDoesNotBlockTheStart(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux can tell whose a pid is")
	}
	sh, data := onEmbeddedStack(t, "data")
	sh.run("assignq", "migrate")
	account, err := embedded.ServerAccount(filepath.Join(data, "postgres"))
	check(t, err)
	command := exec.Command("sleep", "600")
	command.SysProcAttr = &syscall.SysProcAttr{Credential: account}
	bystander := sh.launch(command)
	check(t, os.WriteFile(filepath.Join(data, "postgres", "data", "postmaster.pid"), fmt.Appendf(nil, "%d\n\n\n\n\n\n\nready\n", bystander.Process.Pid), 0o644))
	expectLastingData(t, sh, data)
	check(t, bystander.Process.Signal(syscall.Signal(0)))
}

func TestADamagedDataFolderIsLeftAlone(t *testing.T) {
	t.Parallel()
	sh, data := onEmbeddedStack(t, "data")
	version := filepath.Join(data, "postgres", "data", "PG_VERSION")
	check(t, os.MkdirAll(filepath.Dir(version), 0o700))
	check(t, os.WriteFile(version, []byte("9\n"), 0o600))
	got := sh.try("", "assignq", "batches")
	expectText(t, got.stderr, "made by Postgres 9")
	if content, _ := os.ReadFile(version); got.code != 1 || string(content) != "9\n" {
		t.Fatalf("%+v, and the version is now %q", got, content)
	}
}
