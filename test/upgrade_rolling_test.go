package test

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/testbed"
)

// stream submits numbered jobs through one door until it is stopped. Any error fails the test.
type stream struct {
	name string
	sent atomic.Int64
	stop func()
}

// streamLead is how many of a stream's jobs may lack a result, so that a slow machine builds up no backlog.
const streamLead = 30

func (in *installation) startStream(name string, submit func(problem string) error) *stream {
	t := in.t
	conn := connect(t, in.bed.DatabaseURL, "")
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	s := &stream{name: name, stop: func() { cancel(); running.Wait() }}
	t.Cleanup(s.stop)
	running.Go(func() {
		const named = `{"id":"%s-%d","costs":[[4,1],[2,3]],"row_names":["Streamer","Bo"]}`
		const results = "SELECT count(*) FROM assignq.job_results WHERE starts_with(job_id, $1)"
		for finished := int64(0); ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
			var err error
			if s.sent.Load() >= finished+streamLead {
				err = conn.QueryRow(context.Background(), results, name+"-").Scan(&finished)
			} else if err = submit(fmt.Sprintf(named, name, s.sent.Load())); err == nil {
				s.sent.Add(1)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
				return
			}
		}
	})
	return s
}

func (in *installation) sqlStream(name string) *stream {
	conn := connect(in.t, in.bed.DatabaseURL, eagerVictim)
	return in.startStream(name, func(problem string) error {
		_, err := conn.Exec(context.Background(), "SELECT assignq.submit($1)", problem)
		return err
	})
}

func (in *installation) httpStream(name, address string) *stream {
	return in.startStream(name, func(problem string) error {
		status, answer, err := in.call(http.MethodPost, "http://"+address+"/v1/batches", problem)
		if err == nil && status != http.StatusAccepted {
			err = fmt.Errorf("status %d: %s", status, answer)
		}
		return err
	})
}

func TestAReleaseWorksOnThroughARollingUpgrade(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		r.build(t)
		in := r.restore(t)
		bed, sh := in.bed, in.sh
		startOldWorker := func() *process {
			worker := sh.start(r.commit+"/worker", "--concurrency", "2")
			worker.awaitLog(t, "worker started")
			return worker
		}
		oldWorker := startOldWorker()
		oldAddress, oldAPI := in.serve(r.commit + "/api")
		tasks := asynq.NewClient(asynq.RedisClientOpt{Addr: bed.Redis.Address})
		t.Cleanup(func() { _ = tasks.Close() })
		streams := []*stream{
			in.httpStream("old_http", oldAddress),
			in.sqlStream("submit"),
			in.startStream("task", func(problem string) error {
				_, err := tasks.Enqueue(asynq.NewTask("assignment:solve", []byte(problem), asynq.Queue("assignq")))
				return err
			}),
		}
		// awaitProgress returns once a job that each stream sends from now on has its result.
		awaitProgress := func() {
			for _, s := range streams {
				next := fmt.Sprintf("%s-%d", s.name, s.sent.Load()+1)
				result := "SELECT job_id FROM assignq.job_results WHERE job_id = '" + next + "'"
				testbed.Await(t, "the result of "+next, func() bool { return t.Failed() || bed.SQL(t, result) != "" })
			}
		}
		awaitProgress()

		sh.run("assignq", "migrate")
		awaitProgress()
		for _, old := range []*process{oldWorker, oldAPI} {
			if strings.Contains(old.log(), "SQLSTATE") {
				t.Errorf("%s met an error in Postgres:\n%s", old.Args, old.log())
			}
		}
		// The release's programs also start on the newer schema, as after a crash or a rollback.
		oldWorker.end(syscall.SIGTERM)
		sh.run(r.commit+"/assignq", "migrate")
		oldWorker = startOldWorker()
		sh.feed(problem("old_command"), r.commit+"/enqueue", "--wait", "-")
		in.api = oldAddress
		expectText(t, in.ask("/v1/batches/1/results"), "Łucja")

		sh.startWorker("--concurrency", "2")
		in.startAPI()
		streams = append(streams, in.httpStream("new_http", in.api))
		awaitProgress()
		oldStream := streams[0]
		oldStream.stop()
		streams = streams[1:]
		for _, old := range []*process{oldWorker, oldAPI} {
			if code := old.end(syscall.SIGTERM); code != 0 {
				t.Errorf("%s: exit code %d", old.Args, code)
			}
		}
		awaitProgress()

		var total int64
		for _, s := range append(streams, oldStream) {
			s.stop()
			total += s.sent.Load()
		}
		const streamed = " FROM assignq.job_results WHERE job_id ~ '^(old_http|new_http|submit|task)-'"
		bed.AwaitSQL(t, fmt.Sprint("SELECT count(DISTINCT job_id) >= ", total, streamed), "t")
		bed.AwaitSQL(t, unfinishedBatches, "0")
		bed.ExpectSQL(t, "SELECT count(*), count(*) FILTER (WHERE status = 'optimal' AND value = 2)"+streamed,
			fmt.Sprintf("%d|%[1]d", total))
		bed.ExpectSQL(t, "SELECT count(*) FROM assignq.assignments_of('Streamer')", fmt.Sprint(total))
		t.Logf("%d jobs", total)
	})
}
