package jobs_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

func sendNightly(t *testing.T, bed *testbed.Bed, payload string, options ...asynq.Option) {
	client := asynq.NewClient(asynq.RedisClientOpt{Addr: bed.Redis.Address})
	defer client.Close()
	_, err := client.Enqueue(asynq.NewTask("assignment:solve", []byte(payload), asynq.Queue("assignq"),
		asynq.TaskID("nightly")), options...)
	check(t, err)
}

func night(id, replyQueue string) string {
	return fmt.Sprintf(`{"id":%q,"reply_queue":%q,"costs":[[1]]}`, id, replyQueue)
}

func TestAnotherPayloadUnderARecordedIDIsToldToItsSender(t *testing.T) {
	t.Parallel()
	expired, kept := asynq.Deadline(time.Now().Add(-time.Hour)), asynq.Retention(time.Hour)
	for path, options := range map[string][]asynq.Option{"intake": {kept}, "sweeper": {expired}, "both": {expired, kept}} {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			bed := testbed.New(t)
			_, inspector := plainClient(t, bed)
			bed.StartWorker(t)
			for range 2 {
				sendNightly(t, bed, night("monday", "answers"))
				awaitDrained(t, inspector)
			}
			sendNightly(t, bed, night("tuesday", "answers"), options...)
			var receipt struct {
				JobID string `json:"job_id"`
				Error string
			}
			testbed.Await(t, "the task to end", func() bool {
				task, err := inspector.GetTaskInfo("assignq", "nightly")
				if path == "sweeper" {
					return err != nil
				}
				return err == nil && json.Unmarshal(task.Result, &receipt) == nil
			})
			if path != "sweeper" && (receipt.JobID != "monday" || !strings.Contains(receipt.Error, "another payload")) {
				t.Fatalf("the receipt is %+v", receipt)
			}
			awaitReplies(t, inspector, "monday:optimal", "tuesday:invalid")
			bed.ExpectSQL(t, taskOutcomes, "monday|optimal|1")
		})
	}
}

func TestAConflictStaysInTheQueueUntilItsReplyIsSent(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	check(t, bed.Redis.Do("ACL", "SETUSER", "default", "resetkeys", "~asynq:[^{]*", "~asynq:{assignq*"))
	_, inspector := plainClient(t, bed)
	health := new(jobs.Health)
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 1, Memory: 1 << 30, Health: health})
	sendNightly(t, bed, problem("monday"))
	awaitDrained(t, inspector)
	sendNightly(t, bed, night("tuesday", "answers"), asynq.MaxRetry(0))
	testbed.Await(t, "the cause", func() bool { return strings.Contains(fmt.Sprint(health.Err()), `queue "answers"`) })
	check(t, bed.Redis.Do("ACL", "SETUSER", "default", "allkeys"))
	awaitReplies(t, inspector, "tuesday:invalid")
	awaitDrained(t, inspector)
}
