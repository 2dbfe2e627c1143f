package test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"assignq/internal/testbed"
)

var programs string

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("/tmp", "assignq-programs-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(programs)
	if err := os.Chmod(programs, 0o755); err != nil {
		panic(err)
	}
	if err := testbed.BuildPrograms(programs); err != nil {
		panic(err)
	}
	testbed.Main(m)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// shell runs the programs with one environment, and none of the developer's own settings.
type shell struct {
	t       testing.TB
	env     []string
	account *syscall.Credential
}

func newShell(t testing.TB, env ...string) shell {
	base := []string{"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir(), "ASSIGNQ_POSTGRES_BIN=" + os.Getenv("ASSIGNQ_POSTGRES_BIN")}
	return shell{t: t, env: append(base, env...)}
}

func (s shell) with(env ...string) shell {
	s.env = slices.Concat(s.env, env)
	return s
}

func (s shell) command(words ...string) *exec.Cmd {
	command := exec.Command(filepath.Join(programs, words[0]), words[1:]...)
	command.Env, command.Dir, command.SysProcAttr = s.env, "/", &syscall.SysProcAttr{Credential: s.account}
	testbed.TieToParent(command)
	return command
}

type outcome struct {
	stdout, stderr string
	code           int
}

func (s shell) try(stdin string, words ...string) outcome {
	s.t.Helper()
	var stdout, stderr bytes.Buffer
	command := s.command(words...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		s.t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// feed runs a program that must succeed, and returns its output without the last newline.
func (s shell) feed(stdin string, words ...string) string {
	s.t.Helper()
	got := s.try(stdin, words...)
	if got.code != 0 {
		s.t.Fatalf("%s: exit code %d\n%s%s", words, got.code, got.stdout, got.stderr)
	}
	return strings.TrimSuffix(got.stdout, "\n")
}

func (s shell) run(words ...string) string {
	s.t.Helper()
	return s.feed("", words...)
}

// report returns a query's rows as CSV, without the header.
func (s shell) report(query string) string {
	s.t.Helper()
	_, rows, _ := strings.Cut(s.run("assignq", "sql", "--format", "csv", query), "\n")
	return rows
}

// process is a program running in the background. It is ended with its test.
type process struct {
	*exec.Cmd
	exited chan struct{}
	mutex  sync.Mutex
	output bytes.Buffer
}

func (p *process) Write(data []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.Write(data)
}

func (p *process) log() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.String()
}

func (p *process) awaitLog(t testing.TB, text string) {
	t.Helper()
	testbed.Await(t, "a log line with "+text, func() bool { return strings.Contains(p.log(), text) })
}

func (p *process) signal(signal syscall.Signal) { _ = p.Process.Signal(signal) }

// end signals the process, waits for it and returns its exit code.
func (p *process) end(signal syscall.Signal) int {
	p.signal(signal)
	p.signal(syscall.SIGCONT)
	<-p.exited
	return p.ProcessState.ExitCode()
}

func (s shell) start(words ...string) *process {
	s.t.Helper()
	return s.launch(s.command(words...))
}

func (s shell) launch(command *exec.Cmd) *process {
	s.t.Helper()
	p := &process{Cmd: command, exited: make(chan struct{})}
	p.Stdout, p.Stderr = p, p
	check(s.t, p.Start())
	go func() {
		_ = p.Wait()
		close(p.exited)
	}()
	s.t.Cleanup(func() {
		if p.end(syscall.SIGTERM); s.t.Failed() {
			s.t.Logf("%s:\n%s", p.Args, p.log())
		}
	})
	return p
}

func (s shell) startWorker(flags ...string) *process {
	s.t.Helper()
	worker := s.start(append([]string{"worker"}, flags...)...)
	worker.awaitLog(s.t, "worker started")
	return worker
}

// problem has the minimax value 2.
func problem(id string) string { return fmt.Sprintf(`{"id":%q,"costs":[[4,1],[2,3]]}`+"\n", id) }

func problems(count int) string {
	var text strings.Builder
	for k := range count {
		text.WriteString(problem(fmt.Sprint("job-", k)))
	}
	return text.String()
}

func writeFile(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o755))
	return path
}

func expectText(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Fatalf("want %q in:\n%s", want, got)
	}
}

// expectWhole waits for a batch, and checks that each of its jobs has one sound, optimal result.
func (s shell) expectWhole(batch string, jobs int) {
	s.t.Helper()
	s.run("assignq", "wait", batch, "--timeout", "2m")
	got := s.report("SELECT count(*), count(DISTINCT job_id), count(*) FILTER (WHERE status = 'optimal') FROM job_results WHERE batch_id = " + batch)
	if want := fmt.Sprintf("%d,%[1]d,%[1]d", jobs); got != want {
		s.t.Fatalf("results, ids and optima are %s, want %s", got, want)
	}
	s.run("assignq", "verify", batch)
}
