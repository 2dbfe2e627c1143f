package api_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"assignq/internal/cli"
	"assignq/internal/testbed"
)

var programs = map[string]func([]string) int{"assignq": cli.Assignq, "api": cli.API, "worker": cli.Worker}

// TestMain runs as one of the programs when called by its name, which saves building them.
func TestMain(m *testing.M) {
	if program := programs[filepath.Base(os.Args[0])]; program != nil {
		os.Exit(program(os.Args[1:]))
	}
	testbed.Main(m)
}

// installation is a folder with the programs, and an environment that names only the test's own servers.
type installation struct {
	testing.TB
	folder      string
	environment []string
}

func install(t testing.TB, environment ...string) installation {
	self, err := os.Executable()
	must(t, err)
	folder := t.TempDir()
	for name := range programs {
		must(t, os.Symlink(self, filepath.Join(folder, name)))
	}
	// Not in t.TempDir, which the account that Postgres runs under cannot enter.
	data, err := os.MkdirTemp("/tmp", "assignq-api-")
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(data) })
	return installation{t, folder, append(environment, "HOME="+folder, "PATH="+folder+":"+os.Getenv("PATH"),
		"ASSIGNQ_DATA="+data, "ASSIGNQ_POSTGRES_BIN="+os.Getenv("ASSIGNQ_POSTGRES_BIN"))}
}

func (i installation) command(name string, args ...string) *exec.Cmd {
	if programs[name] != nil {
		name = filepath.Join(i.folder, name)
	}
	command := exec.Command(name, args...)
	command.Dir, command.Env = i.folder, i.environment
	testbed.TieToParent(command)
	return command
}

// start runs a program until the test ends, when it must stop cleanly.
func (i installation) start(name string, args ...string) (log *syncBuffer) {
	command, log := i.command(name, args...), new(syncBuffer)
	command.Stderr = log
	must(i, command.Start())
	i.Cleanup(func() {
		if err := errors.Join(command.Process.Signal(syscall.SIGTERM), command.Wait()); err != nil {
			i.Errorf("%s: %v\n%.5000s", name, err, log)
		}
	})
	return log
}

var listening = regexp.MustCompile(`(?:is up at http://|"address":")(127\.0\.0\.1:\d+)\D`)

// serve starts a program that listens, and returns a client without a key once the path answers.
// The program picks its own port, since one picked for it could be taken meanwhile.
func (i installation) serve(path, name string, args ...string) (c client, log *syncBuffer) {
	log = i.start(name, append(args, "--listen", "127.0.0.1:0")...)
	testbed.Await(i, name+" to listen", func() bool { return listening.MatchString(log.String()) })
	c = client{TB: i.TB, address: listening.FindStringSubmatch(log.String())[1]}
	testbed.Await(i, name+" to answer", func() bool {
		response, err := plainClient.Do(c.request("GET", path, nil))
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
	})
	return c, log
}

// assignq runs a command, and returns its standard output.
func (i installation) assignq(exitCode int, args ...string) string {
	i.Helper()
	command := i.command("assignq", args...)
	var said strings.Builder
	command.Stderr = &said
	output, _ := command.Output()
	if code := command.ProcessState.ExitCode(); code != exitCode {
		i.Fatalf("assignq %v: exit code %d: %s", args, code, &said)
	}
	return strings.TrimSuffix(string(output), "\n")
}

func TestDocumentedExamples(t *testing.T) {
	t.Parallel()
	hooks := make(chan string, 10)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		hooks <- string(body)
	}))
	defer receiver.Close()
	i := install(t)
	c, log := i.serve("/readyz", "assignq", "up", "--webhook-allow", "127.0.0.1")
	c.token = i.assignq(0, "keys", "create", "--admin", "operator")
	// The first example waits only ten seconds, which must not go on starting the worker.
	c.finish(c.submit("", problem))

	page, err := os.ReadFile("../../docs/http.md")
	must(t, err)
	const boundary = "=== end of example"
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	var script string
	for _, block := range blocks {
		script += block[1] + "echo " + boundary + "\n"
	}
	script = strings.NewReplacer("http://127.0.0.1:8080", "http://"+c.address, "https://planner.example", receiver.URL).Replace(script)
	for _, address := range regexp.MustCompile(`\w+://[^/\s"']+`).FindAllString(script, -1) {
		if address != "http://"+c.address && address != receiver.URL {
			t.Fatalf("an example would reach %s, which is not this test's", address)
		}
	}
	output, err := i.command("bash", "-euo", "pipefail", "-c", script).CombinedOutput()
	if err != nil || len(blocks) == 0 {
		t.Fatalf("%d examples: %v\n%s", len(blocks), err, output)
	}
	for k, shown := range strings.Split(string(output), boundary)[:len(blocks)] {
		for _, promise := range regexp.MustCompile(`(?m)^# → (.*)$`).FindAllStringSubmatch(blocks[k][1], -1) {
			if !strings.Contains(shown, promise[1]) {
				t.Errorf("example %d does not show %s:\n%s", k+1, promise[1], shown)
			}
		}
	}
	select {
	case event := <-hooks:
		reply{TB: t}.fits("Event", event)
	case <-time.After(time.Minute):
		t.Error("no webhook came")
	}

	path := "/v1/batches/" + c.listed()[0] + "/webhooks"
	testbed.Await(t, "the delivery to be recorded", func() bool { return strings.Contains(c.get(path).body, `"state":"delivered"`) })
	if said := log.String(); !strings.Contains(said, "is up at http://"+c.address) || !strings.Contains(said, "Postgres: postgres://") || strings.Contains(said, receiver.URL) {
		t.Errorf("assignq up said:\n%s", said)
	}
}

func TestKeysCommands(t *testing.T) {
	t.Parallel()
	i := install(t, testbed.New(t).Environment()...)
	first, _ := i.serve("/readyz", "api")
	second := first
	first.token, second.token = i.assignq(0, "keys", "create", "twin"), i.assignq(0, "keys", "create", "twin", "--read-only", "--admin", "--rate", "70")
	i.assignq(0, "keys", "set-rate", "1", "50")
	first.get("/v1/key").is(200, `"read_only":false,"admin":false,"rate":50`, `"webhook_secret":"`+i.assignq(0, "keys", "secret", "1")+`"`)
	second.get("/v1/key").is(200, `"read_only":true,"admin":true,"rate":70`)
	if stored := i.assignq(0, "sql", "--format", "jsonl", "SELECT k::text FROM assignq.api_keys k"); !strings.Contains(stored, "twin") || strings.Contains(stored, first.token) {
		t.Errorf("the stored keys are %s", stored)
	}
	i.assignq(1, "keys", "revoke", "twin")
	i.assignq(0, "keys", "revoke", "1")
	first.get("/v1/key").is(401)
	second.get("/v1/key").is(200)
	if list := i.assignq(0, "keys", "list", "--format", "jsonl"); strings.Count(list, `"name":"twin"`) != 2 || strings.Count(list, `"revoked":null`) != 1 {
		t.Errorf("the list is %s", list)
	}
	i.assignq(2, "keys", "create", "12")
	i.assignq(2, "keys", "create", "slow", "--rate", "0")
}
