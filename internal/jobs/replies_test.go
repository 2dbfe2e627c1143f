package jobs_test

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/jobs"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// awaitReplies waits until the queue holds these replies, each written as id:status, and no others.
func awaitReplies(t *testing.T, inspector *asynq.Inspector, want ...string) {
	t.Helper()
	var got []string
	testbed.Await(t, fmt.Sprint("the replies ", want), func() bool {
		tasks, _ := inspector.ListPendingTasks("answers")
		got = nil
		for _, task := range tasks {
			var result struct{ ID, Status string }
			check(t, json.Unmarshal(task.Payload, &result))
			if task.Type != "assignment:result" || task.Headers["batch_id"] == "" {
				t.Fatalf("%+v", task)
			}
			got = append(got, result.ID+":"+result.Status)
		}
		return len(got) >= len(want)
	})
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Fatalf("the replies are %v, want %v", got, want)
	}
}

func TestEveryKindOfResultGetsItsReply(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	send, inspector := plainClient(t, bed)
	jobs.Intercept("reply-bomb", func(context.Context) error { panic("out of cheese") })
	send("assignment:solve", "good", `{"reply_queue":"answers","costs":[[4,1],[2,3]]}`)
	send("assignment:solve", "ragged", `{"costs":[[4,1],[2]],"reply_queue":"answers"}`)
	send("assignment:solve", "reply-bomb", `{"reply_queue":"answers","costs":[[1]]}`)
	send("assignment:solve", "silent", `{"costs":[[1]]}`)
	send("assignment:solve", "loop", `{"reply_queue":"assignq","costs":[[1]]}`)
	bed.StartWorker(t)
	awaitReplies(t, inspector, "good:optimal", "ragged:invalid", "reply-bomb:failed")
	bed.AwaitSQL(t, "SELECT status, error LIKE '%own%' FROM assignq.job_results WHERE job_id = 'loop'", "invalid|t")
	bed.AwaitSQL(t, "SELECT count(*) FROM assignq.replies", "0")
}

func TestACanceledJobAndItsRetryEachGetAReply(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	send, inspector := plainClient(t, bed)
	started, release := hold("reply-held")
	send("assignment:solve", "reply-held", `{"reply_queue":"answers","costs":[[1]]}`)
	stop := bed.StartWorker(t)
	<-started
	stop()
	_, err := bed.Cancel(t.Context(), 1)
	check(t, err)
	check(t, bed.Prune(t.Context(), time.Now().Add(time.Hour), false, func(b *store.Batch) error {
		return fmt.Errorf("batch %d was pruned with its reply unsent", b.ID)
	}))
	bed.StartWorker(t)
	awaitReplies(t, inspector, "reply-held:canceled")

	release()
	_, _, err = bed.Retry(t.Context(), 1)
	check(t, err)
	awaitReplies(t, inspector, "reply-held:canceled", "reply-held:optimal")
}

func TestAQueueThatRefusesRepliesHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	check(t, bed.Redis.Do("ACL", "SETUSER", "default", "resetkeys", "~asynq:[^{]*", "~asynq:{a*"))
	send, inspector := plainClient(t, bed)
	send("assignment:solve", "first", `{"reply_queue":"barred","costs":[[1]]}`)
	send("assignment:solve", "second", `{"reply_queue":"answers","costs":[[1]]}`)
	health := new(jobs.Health)
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 1, Memory: 1 << 30, Health: health})
	awaitReplies(t, inspector, "second:optimal")
	testbed.Await(t, "the cause", func() bool { return strings.Contains(fmt.Sprint(health.Err()), `queue "barred"`) })
	bed.AwaitSQL(t, "SELECT queue FROM assignq.replies", "barred")
}
