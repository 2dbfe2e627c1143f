package test

import (
	"encoding/json"
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/testbed"
)

const namelessProblem = `{"costs":[[4,1],[2,3]]}`

func asynqClient(t testing.TB, bed *testbed.Bed) (send func(id, payload string, options ...asynq.Option), inspector *asynq.Inspector) {
	server := asynq.RedisClientOpt{Addr: bed.Redis.Address}
	client, inspector := asynq.NewClient(server), asynq.NewInspector(server)
	t.Cleanup(func() { _, _ = client.Close(), inspector.Close() })
	return func(id, payload string, options ...asynq.Option) {
		t.Helper()
		_, err := client.Enqueue(asynq.NewTask("assignment:solve", []byte(payload), asynq.Queue("assignq"), asynq.TaskID(id)), options...)
		check(t, err)
	}, inspector
}

func awaitQueue(t *testing.T, inspector *asynq.Inspector, name string, wanted func(*asynq.QueueInfo) bool) {
	t.Helper()
	testbed.Await(t, "the state of the queue "+name, func() bool {
		queue, err := inspector.GetQueueInfo(name)
		return err == nil && wanted(queue)
	})
}

const resultIDs = `SELECT string_agg(job_id, ' ' ORDER BY job_id) FROM assignq.job_results`

func TestATaskAfterALongQuietIsAcknowledged(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	send, inspector := asynqClient(t, bed)
	sh.startWorker()
	time.Sleep(32 * time.Second) // longer than asynq's lease
	send("late", namelessProblem)
	sh.expectWhole(sh.feed(problem("urgent"), "enqueue", "--priority", "high", "-"), 1)
	for _, name := range []string{"assignq", "assignq-high"} {
		awaitQueue(t, inspector, name, func(queue *asynq.QueueInfo) bool { return queue.Size == 0 && queue.FailedTotal == 0 })
	}
}

func TestATaskWithAnyOptionsEndsInOneResult(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	send, inspector := asynqClient(t, bed)
	past, retention := asynq.Deadline(time.Now().Add(-time.Minute)), asynq.Retention(time.Hour)
	send("shelved", namelessProblem, asynq.MaxRetry(0))
	check(t, inspector.ArchiveTask("assignq", "shelved"))
	for id, options := range map[string][]asynq.Option{
		"a": {past}, "b": {past, asynq.MaxRetry(0)}, "c": {asynq.Group("g")}, "d": {asynq.Group("g"), past, asynq.ProcessIn(time.Second)},
		"e": {asynq.Unique(time.Hour), asynq.Timeout(time.Second)}, "kept": {retention}, "kept-past": {retention, past},
	} {
		send(id, namelessProblem, options...)
	}
	sh.startWorker()
	timed(t, "all results", func() { bed.AwaitSQL(t, resultIDs, "a b c d e kept kept-past") })
	awaitQueue(t, inspector, "assignq", func(queue *asynq.QueueInfo) bool {
		return queue.Size == 3 && queue.Archived == 1 && queue.Completed == 2
	})
	bed.ExpectSQL(t, "SELECT sum(job_count), sum(optimal) FROM assignq.batch_summary", "7|7")
	for _, id := range []string{"kept", "kept-past"} {
		task, err := inspector.GetTaskInfo("assignq", id)
		check(t, err)
		batch := bed.SQL(t, fmt.Sprintf("SELECT batch_id FROM assignq.job_results WHERE job_id = '%s'", id))
		expectText(t, string(task.Result), fmt.Sprintf(`{"batch_id":%q,"job_id":%q}`, batch, id))
	}

	// A client that has sent before does not register its queue again.
	check(t, bed.Redis.Do("FLUSHALL"))
	send("flushed", namelessProblem, asynq.Group("g"))
	bed.AwaitSQL(t, resultIDs, "a b c d e flushed kept kept-past")
}

func TestAnotherPayloadUnderARecordedIDIsLoggedAndCounted(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	send, inspector := asynqClient(t, bed)
	worker, get := sh.startWatchedWorker()
	for _, payload := range []string{namelessProblem, namelessProblem, `{"costs":[[9]]}`} {
		send("reused", payload)
		awaitQueue(t, inspector, "assignq", func(queue *asynq.QueueInfo) bool { return queue.Size == 0 })
	}
	expectText(t, get("/metrics"), "assignq_task_conflicts_total 1\n")
	worker.awaitLog(t, `another payload","task":"reused"`)
	bed.AwaitSQL(t, "SELECT job_id, value FROM assignq.job_results", "reused|2")
}

func TestEachRecordedJobIsRepliedToThroughKillsAndRedisRestarts(t *testing.T) {
	t.Parallel()
	const tasks, faults = 10_000, 4
	bed, _ := onRealServers(t)
	var err error
	bed.Redis, err = testbed.StartRedis("--appendonly", "yes", "--appendfsync", "no")
	check(t, err)
	t.Cleanup(bed.Redis.Close)
	sh := newShell(t, bed.Environment()...)
	send, inspector := asynqClient(t, bed)
	for k := range tasks {
		send(fmt.Sprint(k), `{"reply_queue":"answers","costs":[[4,1],[2,3]]}`)
	}

	sh.startWorker()
	for fault := range faults {
		victim := sh.startWorker()
		bed.AwaitSQL(t, fmt.Sprintf("SELECT sum(finished) > %d FROM assignq.batch_summary", fault*tasks/faults), "t")
		victim.end(syscall.SIGKILL)
		bed.Redis.Kill()
		check(t, bed.Redis.Start())
	}
	bed.AwaitSQL(t, "SELECT sum(job_count), sum(optimal), (SELECT count(*) FROM assignq.replies) FROM assignq.batch_summary", fmt.Sprintf("%d|%[1]d|0", tasks))

	replies, err := inspector.ListPendingTasks("answers", asynq.PageSize(2*tasks))
	check(t, err)
	answered := map[string]bool{}
	for _, reply := range replies {
		var result struct{ ID, Status string }
		check(t, json.Unmarshal(reply.Payload, &result))
		answered[result.ID+result.Status] = true
	}
	if len(answered) != tasks || len(replies) != tasks {
		t.Fatalf("%d replies answer %d of %d tasks", len(replies), len(answered), tasks)
	}
}
