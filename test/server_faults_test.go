package test

import (
	"bytes"
	"io"
	"net"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/testbed"
)

func TestRedisLosesEverything(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*testbed.Redis) error{
		"restart": func(r *testbed.Redis) error { r.Kill(); return r.Start() },
		"flush":   func(r *testbed.Redis) error { return r.Do("FLUSHALL") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bed, sh := onRealServers(t)
			sh, gate := sh.gated()
			sh.startWorker("--concurrency", "1")
			batch := sh.feed(gatedJob+problems(30000), "enqueue", "-")
			gate.awaitEntry(1)
			_, inspector := asynqClient(t, bed)
			awaitQueue(t, inspector, "assignq-normal", func(queue *asynq.QueueInfo) bool { return queue.Pending > 0 })
			check(t, lose(bed.Redis))
			gate.open()
			timed(t, "batch done", func() { sh.run("assignq", "wait", "--timeout", "2m") })
			if sh.expectWhole(batch, 30001); gate.entries() != 1 {
				t.Fatalf("the running job was solved %d times", gate.entries())
			}
		})
	}
}

func TestABatchEnqueuedWhileRedisIsDownRunsLater(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	worker := sh.startWorker()
	bed.Redis.Kill()
	got := sh.try(problems(10), "enqueue", "-")
	if expectText(t, got.stderr, "It will run later"); got.code != 0 {
		t.Fatalf("%+v", got)
	}
	worker.awaitLog(t, "Redis is failing")
	check(t, bed.Redis.Start())
	timed(t, "working again", func() { sh.run("assignq", "wait", "--timeout", "2m") })
	sh.expectWhole(strings.TrimSpace(got.stdout), 10)
}

func TestAFullRedisIsWaitedOutWithoutSpinning(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	batch := sh.feed(problems(20000), "enqueue", "-")
	check(t, bed.Redis.Do("CONFIG", "SET", "maxmemory", "1"))
	worker := sh.startWorker()
	worker.awaitLog(t, "OOM")
	check(t, bed.Redis.Do("CONFIG", "RESETSTAT"))
	start := time.Now()
	time.Sleep(3 * time.Second)
	commands, err := bed.Redis.CommandsProcessed()
	// A slow machine only lowers the rate, and a worker that spins sends thousands a second.
	if check(t, err); float64(commands) > 500*time.Since(start).Seconds() {
		t.Fatalf("%d commands in %v", commands, time.Since(start))
	}
	check(t, bed.Redis.Do("CONFIG", "SET", "maxmemory", "0"))
	timed(t, "batch done", func() { sh.run("assignq", "wait", "--timeout", "2m") })
	sh.expectWhole(batch, 20000)
}

func TestPostgresCrashesAndReturnsAtNoCostToAnyJob(t *testing.T) {
	t.Parallel()
	postgres, err := testbed.StartPostgres("fsync=off")
	check(t, err)
	t.Cleanup(postgres.Close)
	bed := testbed.NewOn(t, postgres)
	sh, gate := newShell(t, bed.Environment()...).gated()
	workers := []*process{sh.startWorker(), sh.startWorker()}
	var batch string
	holdCommits(t, bed, func() { batch = sh.feed(gatedJob+problems(20000), "enqueue", "-") })
	gate.awaitEntry(1)
	bed.SQL(t, "CHECKPOINT") // a crash may forget a claim made just before it, and that job is rightly solved again

	postgres.Kill()
	latecomer := sh.start("worker")
	time.Sleep(12 * time.Second) // long enough for every heartbeat to lapse
	check(t, postgres.Start())
	timed(t, "working again", func() { bed.AwaitSQL(t, "SELECT optimal FROM assignq.batch_summary", "20000") })
	latecomer.awaitLog(t, "worker started")
	time.Sleep(6 * time.Second) // long enough for the workers to judge each other
	bed.ExpectSQL(t, "SELECT count(*) FROM assignq.chunks WHERE casualties <> '{}'", "0")
	gate.open()
	if sh.expectWhole(batch, 20001); gate.entries() != 1 {
		t.Fatalf("the running job was solved %d times", gate.entries())
	}
	for _, worker := range workers {
		if lines := strings.Count(worker.log(), "\n"); lines > 20 {
			t.Errorf("the outage took %d log lines", lines)
		}
	}
}

func TestAWorkerStopsPromptlyWithBothServersGone(t *testing.T) {
	t.Parallel()
	postgres, err := testbed.StartPostgres("fsync=off")
	check(t, err)
	t.Cleanup(postgres.Close)
	bed := testbed.NewOn(t, postgres)
	sh := newShell(t, bed.Environment()...)
	worker := sh.startWorker()
	holdCommits(t, bed, func() { sh.feed(problems(10), "enqueue", "-") })
	postgres.Kill()
	bed.Redis.Kill()
	timed(t, "exit", func() {
		if code := worker.end(syscall.SIGTERM); code != 0 {
			t.Fatalf("exit code %d", code)
		}
	})
}

// cutter relays connections, and cuts every other one that sends a marker.
type cutter struct {
	marker string
	// deliver lets the marked message through first, so that only its reply is lost.
	deliver bool
	seen    atomic.Int32
}

func (c *cutter) listen(t *testing.T, upstream string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go c.relay(client, upstream)
		}
	}()
	return listener.Addr().String()
}

func (c *cutter) relay(client net.Conn, upstream string) {
	defer client.Close()
	server, err := net.Dial("tcp", upstream)
	if err != nil {
		return
	}
	defer server.Close()
	go func() { _, _ = io.Copy(client, server) }()
	buffer := make([]byte, 64<<10)
	for err == nil {
		var n int
		n, err = client.Read(buffer)
		if bytes.Contains(buffer[:n], []byte(c.marker)) && c.seen.Add(1)%2 == 1 {
			if _ = client.Close(); !c.deliver {
				return
			}
			defer time.Sleep(50 * time.Millisecond) // for the server to act on it
		}
		_, _ = server.Write(buffer[:n])
	}
}

func TestConnectionsDropInMidCommit(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]*cutter{
		"during COPY":   {marker: "PGCOPY", deliver: true},
		"before COMMIT": {marker: "commit\x00"},
		"after COMMIT":  {marker: "commit\x00", deliver: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bed, sh := onRealServers(t)
			upstream := testbed.SharedPostgres(t).Address
			sh.with("ASSIGNQ_DATABASE_URL="+strings.Replace(bed.DatabaseURL, upstream, c.listen(t, upstream), 1)).startWorker("--concurrency", "1")
			if sh.expectWhole(sh.feed(problems(25000), "enqueue", "-"), 25000); c.seen.Load() < 4 {
				t.Fatalf("only %d commits went by", c.seen.Load())
			}
			bed.ExpectSQL(t, "SELECT count(*) FROM assignq.chunks WHERE casualties <> '{}'", "0")
		})
	}
}
