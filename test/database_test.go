package test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"assignq/internal/embedded"
	"assignq/internal/testbed"
)

func asRole(databaseURL, role string) string {
	return strings.Replace(databaseURL, "assignq@", role+"@", 1)
}

func (s shell) on(databaseURL string) shell { return s.with("ASSIGNQ_DATABASE_URL=" + databaseURL) }

// expectRefusal runs a program that must stop by itself, saying why.
func (s shell) expectRefusal(why string, words ...string) {
	s.t.Helper()
	if got := s.try(problem("Łódź"), words...); got.code != 1 || !strings.Contains(got.stderr, why) {
		s.t.Errorf("%s: exit code %d, and no %q in:\n%s", words, got.code, why, got.stderr)
	}
}

// script runs shell commands, with our programs and Postgres's on the path.
func (s shell) script(commands string) *exec.Cmd {
	command := exec.Command("sh", "-ec", commands)
	path := strings.Join([]string{programs, testbed.SharedPostgres(s.t).Binaries, os.Getenv("PATH")}, ":")
	command.Env, command.Dir = s.with("PATH="+path).env, s.t.TempDir()
	testbed.TieToParent(command)
	return command
}

func (s shell) runScript(commands string) string {
	s.t.Helper()
	output, err := s.script(commands).CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s", commands, err, output)
	}
	return string(output)
}

func TestADatabaseThatIsNotUTF8IsRefusedAtTheStart(t *testing.T) {
	t.Parallel()
	bed, sh := unmigratedBed(t)
	bed.SQL(t, "CREATE DATABASE latin ENCODING LATIN1 TEMPLATE template0")
	sh = sh.on(regexp.MustCompile(`/test\d+`).ReplaceAllString(bed.DatabaseURL, "/latin"))
	for _, command := range []string{"assignq migrate", "enqueue -", "worker"} {
		sh.expectRefusal("encoding is LATIN1", strings.Fields(command)...)
	}
}

func TestNothingDependsOnARolesSettings(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	bed.SQL(t, `CREATE ROLE particular LOGIN SUPERUSER; ALTER ROLE particular SET extra_float_digits = -10;
		ALTER ROLE particular SET default_transaction_isolation = serializable`)
	particular := &testbed.Bed{DatabaseURL: asRole(bed.DatabaseURL, "particular")}
	sh = sh.on(particular.DatabaseURL)
	const cost = "0.30000000000000004"
	sh.feed(`{"costs":[[`+cost+`]]}`, "assignq", "run", "-")
	particular.ExpectSQL(t, `SELECT value, r.total, cost, final_level, l.total FROM assignq.job_results r, assignq.assignments, assignq.covering_stats,
		assignq.line_loads l WHERE side = 'row'`, strings.Repeat(cost+"|", 4)+cost)
	expectText(t, sh.report("SELECT current_setting('transaction_isolation'), 0.1::float8 + 0.2"), "read committed,"+cost)
}

func TestAStandbyServesReadsAndIsNamedOtherwise(t *testing.T) {
	t.Parallel()
	postgres, err := testbed.StartPostgres("fsync=off")
	check(t, err)
	t.Cleanup(postgres.Close)
	bed := testbed.NewOn(t, postgres)
	sh := newShell(t, bed.Environment()...)
	sh.feed(problem("kept"), "assignq", "run", "-")
	data := bed.SQL(t, "SHOW data_directory")
	postgres.Kill()
	check(t, os.WriteFile(filepath.Join(data, "standby.signal"), nil, 0o644))
	check(t, postgres.Start())

	expectText(t, sh.run("assignq", "results", "1"), "kept")
	expectText(t, sh.report("SELECT job_id FROM job_results"), "kept")
	sh.expectRefusal("the server is a standby", "enqueue", "-")
	sh.start("worker").awaitLog(t, "the server is a standby")
}

// throughPooler starts PgBouncer in a mode, and returns the database's URL by way of it.
func throughPooler(t *testing.T, sh shell, databaseURL, mode string) string {
	server, err := pgx.ParseConfig(databaseURL)
	check(t, err)
	address, err := testbed.FreeAddress()
	check(t, err)
	_, port, _ := net.SplitHostPort(address)
	folder, err := os.MkdirTemp("/tmp", "assignq-pooler-")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	check(t, os.Chmod(folder, 0o755))
	settings := filepath.Join(folder, "pgbouncer.ini")
	check(t, os.WriteFile(settings, fmt.Appendf(nil, "[databases]\n* = host=%s port=%d user=assignq\n"+
		"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %s\nunix_socket_dir =\nauth_type = any\npool_mode = %s\n",
		server.Host, server.Port, port, mode), 0o644))
	account, err := embedded.ServerAccount(folder)
	check(t, err)
	command := sh.script("PATH=$PATH:/usr/sbin; exec pgbouncer " + settings)
	command.Dir, command.SysProcAttr = folder, &syscall.SysProcAttr{Credential: account}
	testbed.TieToParent(command)
	sh.launch(command).awaitLog(t, "process up")
	return strings.Replace(databaseURL, fmt.Sprint(server.Host, ":", server.Port), address, 1)
}

func TestAPoolerWorksInSessionModeAndIsNamedOtherwise(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	expectText(t, sh.on(throughPooler(t, sh, bed.DatabaseURL, "session")).feed(problem("pooled"), "assignq", "run", "-"), "optimal")
	sh = sh.on(throughPooler(t, sh, bed.DatabaseURL, "transaction"))
	sh.expectRefusal("a pooler in transaction", "enqueue", "-")
	sh.expectRefusal("a pooler in transaction", "worker")
}

func TestTheDocumentedBackupRestoresWithoutOpeningSubmit(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	sh.feed(problem("kept"), "assignq", "run", "-")
	page, err := os.ReadFile("../docs/operations.md")
	check(t, err)
	backup := regexp.MustCompile(`(?m)^pg_dump .*$`).FindString(string(page))
	restored, _ := unmigratedBed(t)
	sh.on(bed.DatabaseURL + "&pool_max_conns=20").runScript(backup + "\npg_restore --no-owner --no-acl --dbname '" + restored.DatabaseURL + "' assignq.dump")

	restored.SQL(t, `CREATE ROLE reader LOGIN; CREATE ROLE submitter LOGIN; GRANT USAGE ON SCHEMA assignq TO reader, submitter;
		GRANT SELECT ON assignq.job_results TO reader; GRANT EXECUTE ON FUNCTION assignq.submit(jsonb), assignq.submit_batch TO submitter`)
	expectToSubmit := func(role string, allowed bool) {
		t.Helper()
		for _, statement := range []string{"SELECT assignq.submit('{}')", "SELECT assignq.submit_batch('{}', '{}')"} {
			if _, err := testbed.Query(asRole(restored.DatabaseURL, role), statement); (err == nil) != allowed || err != nil && !strings.Contains(err.Error(), "permission denied") {
				t.Errorf("%s as %s gave %v", statement, role, err)
			}
		}
	}
	expectToSubmit("reader", false)
	sh.on(restored.DatabaseURL).run("assignq", "migrate")
	expectToSubmit("reader", false)
	expectToSubmit("submitter", true)
	expectText(t, sh.on(asRole(restored.DatabaseURL, "reader")).report("SELECT job_id FROM job_results"), "kept")

	restored.SQL(t, "GRANT EXECUTE ON FUNCTION assignq.submit(jsonb), assignq.submit_batch TO PUBLIC") // on purpose, so it stays
	sh.on(restored.DatabaseURL).run("assignq", "migrate")
	expectToSubmit("reader", true)
}

func TestAnUpgradeWaitsOutALongReportWithoutHoldingUpOthers(t *testing.T) {
	t.Parallel()
	bed, sh := unmigratedBed(t)
	bed.SQL(t, fixture(t, releases[0].commit, "database.sql"))
	report, err := pgx.Connect(t.Context(), bed.DatabaseURL)
	check(t, err)
	defer report.Close(t.Context())
	_, err = report.Exec(t.Context(), "BEGIN; SELECT FROM assignq.assignments")
	check(t, err)
	upgrade := sh.start("assignq", "migrate")
	bed.AwaitSQL(t, "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'", "1")
	bed.ExpectSQL(t, "SET lock_timeout = '1min'; SELECT count(*) > 0 FROM assignq.assignments", "t")
	check(t, report.Close(t.Context()))
	upgrade.awaitLog(t, "up to date")
}
