package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hibiken/asynq"

	"assignq/internal/testbed"
)

func plainClient(t *testing.T, bed *testbed.Bed) (send func(kind, id, payload string), inspector *asynq.Inspector) {
	server := asynq.RedisClientOpt{Addr: bed.Redis.Address}
	client, inspector := asynq.NewClient(server), asynq.NewInspector(server)
	t.Cleanup(func() { _, _ = client.Close(), inspector.Close() })
	return func(kind, id, payload string) {
		_, err := client.Enqueue(asynq.NewTask(kind, []byte(payload)), asynq.Queue("assignq"), asynq.TaskID(id))
		check(t, err)
	}, inspector
}

func awaitDrained(t *testing.T, inspector *asynq.Inspector) {
	testbed.Await(t, "the queue to drain", func() bool {
		queue, err := inspector.GetQueueInfo("assignq")
		return err == nil && queue.Size == 0
	})
}

const taskOutcomes = "SELECT job_id, status, value FROM assignq.job_results ORDER BY job_id"

func TestTasksOfAPlainClientAreRecordedOnce(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	send, inspector := plainClient(t, bed)
	send("assignment:solve", "t1", problem("named"))
	send("assignment:solve", "t2", `{"objective":"min_sum","costs":[[4,1],[2,3]]}`)
	send("assignment:solve", "t3", "not json \x00\xff")
	send("assignment:solve", "t4", "")
	send("email:send", "t5", "{}")
	send("assignment:solve", "t6", problem("named"))
	bed.StartWorker(t)
	awaitDrained(t, inspector)
	send("assignment:solve", "t1", problem("named"))
	awaitDrained(t, inspector)
	bed.AwaitSQL(t, "SELECT sum(job_count), sum(finished) FROM assignq.batch_summary", "6|6")
	bed.ExpectSQL(t, taskOutcomes, "named|optimal|2\nnamed|optimal|2\nt2|optimal|3\nt3|invalid|\nt4|invalid|\nt5|invalid|")
}

func TestSubmitInSQLFollowsTheCallersTransaction(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	bed.SQL(t, `BEGIN; SELECT assignq.submit('{"id":"undone","costs":[[1]]}'); ROLLBACK`)
	bed.SQL(t, `SELECT assignq.submit('{"id":"kept","costs":[[4,1],[2,3]]}'), assignq.submit('{"id":"typo","cost":1}'), assignq.submit('[1]', 'odd', 'low')`)
	bed.SQL(t, `SELECT assignq.submit(assignq.problem(array_agg(who), array_agg(task), array_agg(hours)) || '{"id":"query","objective":"min_sum"}')
		FROM (VALUES ('Bo', 10, 0.1), ('Bo', 9, 5), ('Ana', 9, 0.2), ('Ana', 10, NULL)) AS offers (who, task, hours)`)
	bed.AwaitSQL(t, taskOutcomes, "kept|optimal|2\nquery|optimal|0.3\nsql-4|invalid|\ntypo|invalid|")
	bed.ExpectSQL(t, "SELECT row_name, column_name, column_index FROM assignq.assignments WHERE job_id = 'query'",
		"Ana|9|0\nBo|10|1")
	bed.ExpectSQL(t, "SELECT count(*) FROM assignq.batch_summary", "4")
	expectSound(t, bed, 2, 1)

	bed.SQL(t, `SELECT assignq.submit(assignq.problem(ARRAY['Ana', 'Ana'], ARRAY['x', 'y'], ARRAY[interval '2 hours', '1:30:00']) || '{"id":"times"}')`)
	bed.AwaitSQL(t, "SELECT value, durations FROM assignq.job_results WHERE job_id = 'times'", "5400|t")
}

func TestAProblemFromSQLMayBeLargeOrNeedMoreMemoryThanItsText(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	row := "[" + strings.Repeat("1.125,", 899) + "1]"
	bed.SQL(t, fmt.Sprintf(`SELECT assignq.submit('{"id":"long","costs":[%s%s]}'),
		assignq.submit('{"id":"tall","rows":300000,"columns":1,"entries":[[5,0,3]]}')`, strings.Repeat(row+",", 899), row))
	bed.AwaitSQL(t, taskOutcomes, "long|optimal|1.125\ntall|optimal|3")
}
