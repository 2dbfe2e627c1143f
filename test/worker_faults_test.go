package test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/testbed"
)

func onRealServers(t testing.TB) (*testbed.Bed, shell) {
	bed := testbed.New(t)
	return bed, newShell(t, bed.Environment()...)
}

// timed logs how long a recovery took. Run with -v to see it: no test fails on time.
func timed(t *testing.T, what string, wait func()) {
	t.Helper()
	start := time.Now()
	wait()
	t.Logf("%s: %.1f s", what, time.Since(start).Seconds())
}

func TestAKilledWorkersJobIsTakenOver(t *testing.T) {
	t.Parallel()
	_, sh := onRealServers(t)
	sh, gate := sh.gated()
	victim := sh.startWorker()
	batch := sh.feed(problem("before")+gatedJob+problem("after"), "enqueue", "-")
	gate.awaitEntry(1)
	victim.end(syscall.SIGKILL)
	timed(t, "takeover", func() { sh.startWorker(); gate.awaitEntry(2) })
	gate.open()
	sh.expectWhole(batch, 3)
}

func TestAFrozenWorkersLateResultIsHarmless(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	sh, gate := sh.gated()
	frozen := sh.startWorker()
	batch := sh.feed(gatedJob, "enqueue", "-")
	gate.awaitEntry(1)
	frozen.signal(syscall.SIGSTOP)
	gate.open()
	var heir *process
	timed(t, "takeover", func() { heir = sh.startWorker(); gate.awaitEntry(2) })
	sh.expectWhole(batch, 1)
	stored := bed.SQL(t, "SELECT * FROM assignq.job_results")

	heir.end(syscall.SIGTERM)
	frozen.signal(syscall.SIGCONT)
	sh.expectWhole(sh.feed(problem("later"), "enqueue", "-"), 1)
	bed.ExpectSQL(t, "SELECT * FROM assignq.job_results WHERE batch_id = "+batch, stored)
}

// holdCommits makes workers block in the middle of their commits, and waits until one does.
func holdCommits(t *testing.T, bed *testbed.Bed, meanwhile func()) (release func()) {
	conn, err := pgx.Connect(t.Context(), bed.DatabaseURL)
	check(t, err)
	_, err = conn.Exec(t.Context(), "BEGIN; LOCK assignq.results IN SHARE MODE")
	check(t, err)
	meanwhile()
	bed.AwaitSQL(t, "SELECT count(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'COPY%' AND wait_event_type = 'Lock'", "t")
	return func() { _ = conn.Close(t.Context()) }
}

func TestAWorkerFrozenInMidCommitBlocksNobody(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	frozen := sh.startWorker()
	var batch string
	release := holdCommits(t, bed, func() { batch = sh.feed(problems(5000), "enqueue", "-") })
	frozen.signal(syscall.SIGSTOP)
	release()
	timed(t, "takeover", func() { sh.startWorker(); sh.run("assignq", "wait", "--timeout", "2m") })
	frozen.signal(syscall.SIGCONT)
	if code := frozen.end(syscall.SIGTERM); code != 0 {
		t.Fatalf("the resumed worker's exit code is %d", code)
	}
	sh.expectWhole(batch, 5000)
}

func TestAJobThatKeepsKillingWorkersFailsAlone(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	sh = sh.standIn("kill -9 $PPID")
	sh.feed(problems(3000)+gatedJob+problem("after"), "enqueue", "-")
	deaths := 0
	for worker := sh.start("worker"); bed.SQL(t, "SELECT state FROM assignq.batch_summary") != "done"; {
		select {
		case <-worker.exited:
			if deaths++; deaths > 10 {
				t.Fatal("the job is never given up")
			}
			// Other tests sit out the silence of a dead worker. This one would do so four times.
			bed.SQL(t, "DELETE FROM assignq.workers")
			worker = sh.start("worker")
		case <-time.After(200 * time.Millisecond):
		}
	}
	bed.ExpectSQL(t, "SELECT optimal, failed FROM assignq.batch_summary", "3001|1")
	expectText(t, bed.SQL(t, "SELECT job_id, error FROM assignq.job_results WHERE status = 'failed'"), "gated|gave up after 4 workers died")
}

func TestSIGTERMHandsBackWorkAtNoCostToIt(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	sh, gate := sh.gated()
	worker := sh.startWorker()
	batch := sh.feed(gatedJob, "enqueue", "-")
	gate.awaitEntry(1)
	timed(t, "exit", func() {
		if code := worker.end(syscall.SIGTERM); code != 0 {
			t.Fatalf("exit code %d", code)
		}
	})
	bed.ExpectSQL(t, "SELECT state, casualties FROM assignq.chunks", "pending|{}")
	expectText(t, sh.run("assignq", "status"), "No live worker")
	gate.open()
	sh.startWorker()
	sh.expectWhole(batch, 1)
}

func TestCancelStopsASolveAndRetryRunsItAgain(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	sh, gate := sh.gated()
	sh.startWorker()
	batch := sh.feed(problem("first")+gatedJob, "enqueue", "-")
	gate.awaitEntry(1)
	bed.AwaitSQL(t, "SELECT optimal FROM assignq.batch_summary", "1")
	timed(t, "cancel", func() { expectText(t, sh.run("assignq", "cancel", batch), "1 optimal, 1 canceled") })
	if got := sh.try("", "assignq", "wait", batch); got.code != 3 {
		t.Fatalf("%+v", got)
	}
	gate.open()
	expectText(t, sh.run("assignq", "retry", batch), "1 job queued again")
	sh.expectWhole(batch, 2)
}

func TestAnEnqueueThatDiesLeavesNothingAndItsRerunOneBatch(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	input := problems(40000)
	words := []string{"enqueue", "--idempotency-key", "night-7", "-"}

	command := sh.command(words...)
	pipe, err := command.StdinPipe()
	check(t, err)
	reading := sh.launch(command)
	_, err = pipe.Write([]byte(input[:len(input)/2]))
	check(t, err)
	reading.end(syscall.SIGKILL)

	conn, err := pgx.Connect(t.Context(), bed.DatabaseURL)
	check(t, err)
	_, err = conn.Exec(t.Context(), "BEGIN; LOCK assignq.chunks IN SHARE MODE")
	check(t, err)
	command = sh.command(words...)
	command.Stdin = strings.NewReader(input)
	storing := sh.launch(command)
	bed.AwaitSQL(t, "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'", "1")
	storing.end(syscall.SIGKILL)
	check(t, conn.Close(t.Context()))
	bed.ExpectSQL(t, "SELECT (SELECT count(*) FROM assignq.batches), (SELECT count(*) FROM assignq.inputs)", "0|0")

	batch := sh.feed(input, words...)
	if again := sh.feed(input, words...); again != batch {
		t.Fatalf("batches %s and %s", batch, again)
	}
	sh.startWorker()
	sh.expectWhole(batch, 40000)
}

func TestAWorkerUnderNohupOutlivesItsTerminal(t *testing.T) {
	t.Parallel()
	_, sh := onRealServers(t)
	command := exec.Command("nohup", filepath.Join(programs, "worker"))
	command.Env = sh.env
	worker := sh.launch(command)
	worker.awaitLog(t, "worker started")
	worker.signal(syscall.SIGHUP)
	if sh.expectWhole(sh.feed(problem("overnight"), "enqueue", "-"), 1); strings.Contains(worker.log(), "worker stopped") {
		t.Fatal("the hangup stopped the worker")
	}
}
