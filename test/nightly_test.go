package test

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
	"testing"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"assignq/internal/testbed"
)

// nightly is examples/nightly set up in a bed's database.
type nightly struct {
	*testbed.Bed
	shell
	folder string
}

func setUpNightly(t *testing.T, bed *testbed.Bed) nightly {
	folder, err := filepath.Abs("../examples/nightly")
	check(t, err)
	n := nightly{bed, newShell(t, bed.Environment()...).with("DATABASE_URL=" + bed.DatabaseURL), folder}
	n.psql("tables.sql")
	n.psql("night.sql")
	return n
}

func (n nightly) psql(file string) string {
	return n.runScript(`psql -XAt -v ON_ERROR_STOP=1 "$DATABASE_URL" -f '` + filepath.Join(n.folder, file) + `'`)
}

// commandIn returns what follows a prefix on one of a file's lines.
func (n nightly) commandIn(file, prefix string) string {
	text, err := os.ReadFile(filepath.Join(n.folder, file))
	check(n.t, err)
	return regexp.MustCompile("(?m)^" + prefix + "(.*)$").FindStringSubmatch(string(text))[1]
}

func TestTheNightlyExampleRunsFromCronToReport(t *testing.T) {
	t.Parallel()
	n := setUpNightly(t, testbed.New(t))
	if output := n.runScript(n.commandIn("crontab", `0 22 \* \* \* `)); output != "" {
		t.Errorf("cron would mail %q", output)
	}
	n.StartWorker(t)
	n.run("assignq", "wait", "1")
	report := n.psql("report.sql")
	expectText(t, report, "done|")
	expectText(t, report, strings.Join([]string{
		"Harbour|bakery|Bo|25", "Harbour|florist|Ana|30", "Harbour|lighthouse||", "Hillside|school|Cy|15", "Hillside|clinic|Dee|18",
	}, "\n"))
	n.ExpectSQL(t, "SELECT batch_name, job_id, row_name FROM assignq.unassigned_rows", "night|1|103")
	n.ExpectSQL(t, "SELECT planner.submit_night() = planner.submit_night()", "t")
}

func TestTheNightlyExampleRunsFromSystemd(t *testing.T) {
	t.Parallel()
	n := setUpNightly(t, testbed.New(t))
	n.runScript("set -f; " + n.commandIn("nightly.service", "ExecStart="))
	n.ExpectSQL(t, "SELECT batch_name, job_count FROM assignq.batch_summary", "night|2")
	if _, err := exec.LookPath("systemd-analyze"); err != nil {
		t.Skip("systemd is not installed, so the units' syntax is unchecked")
	}
	if complaints := n.runScript("cd '" + n.folder + "'; systemd-analyze verify ./nightly.service ./nightly.timer"); strings.Contains(complaints, "nightly") {
		t.Error(complaints)
	}
}

func TestTheNightlyExampleRunsFromPgCron(t *testing.T) {
	t.Parallel()
	if probe, _ := unmigratedBed(t); probe.SQL(t, "SELECT name FROM pg_available_extensions WHERE name = 'pg_cron'") == "" {
		t.Skip("pg_cron is not installed")
	}
	postgres, err := testbed.StartPostgres("fsync=off", "shared_preload_libraries=pg_cron", "cron.database_name=test1", "cron.host=127.0.0.1")
	check(t, err)
	t.Cleanup(postgres.Close)
	n := setUpNightly(t, testbed.NewOn(t, postgres))
	n.psql("pg_cron.sql")
	n.SQL(t, "UPDATE cron.job SET schedule = '@reboot'") // which spares the test the wait for a whole minute
	postgres.Kill()
	check(t, postgres.Start())
	n.AwaitSQL(t, "SELECT batch_name, job_count FROM assignq.batch_summary", "night|2")
}

func TestCommandsSendSignedWebhooksWithoutAnAPI(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	verifier, err := standardwebhooks.NewWebhook(sh.run("assignq", "keys", "secret", "--keyless"))
	check(t, err)
	events := make(chan string, 10)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		body, err := io.ReadAll(request.Body)
		if err := errors.Join(err, verifier.Verify(body, request.Header)); err != nil {
			t.Error(err)
		}
		events <- string(body)
	}))
	defer receiver.Close()

	sh.feed(problem("allowed"), "assignq", "run", "--webhook", receiver.URL, "--webhook-allow", "127.0.0.1", "--due", "1h", "-")
	bed.ExpectSQL(t, "SELECT state FROM assignq.webhook_deliveries", "delivered")
	expectText(t, <-events, `"lateness":"on_time"`)
	expectText(t, sh.try(problem("private"), "assignq", "run", "--webhook", receiver.URL, "-").stderr, "the address is not public")

	bed.SQL(t, `DELETE FROM assignq.webhook_deliveries; SELECT assignq.submit_batch('{}', '{"at":"1h","due":"2h","webhook":"`+receiver.URL+`"}');
		UPDATE assignq.batches SET due_at = now() WHERE id = 3`)
	sh.startWorker("--webhook-allow", "127.0.0.1")
	bed.AwaitSQL(t, "SELECT state FROM assignq.webhook_deliveries", "delivered")
	expectText(t, <-events, `"type":"batch.late"`)
}

func TestAStartInASkippedHourIsNotEarly(t *testing.T) {
	t.Parallel()
	_, sh := onRealServers(t)
	expectText(t, sh.with("TZ=America/New_York").try(problem("a"), "enqueue", "--at", "2100-03-14 02:30", "-").stderr, "2100-03-14 03:30:00 EDT")
}
