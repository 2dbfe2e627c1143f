package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

const (
	// replyInterval bounds the wait of a reply whose result another process stored.
	replyInterval = time.Second
	replyPage     = 256
	// replyLease outlasts a round, so that only a dead worker's replies are sent by another.
	replyLease = attemptTimeout + 2*time.Second
)

// sendReplies moves a page of replies to Redis from the outbox, the table that gets a row as each result with a
// reply queue is committed. Delivery is at least once: a row is deleted only after Redis has taken the reply, so a
// crash in between sends it twice.
func (w *worker) sendReplies(ctx context.Context) error {
	replies, err := w.Store.ClaimReplies(ctx, replyLease.Seconds(), replyPage)
	if err != nil || len(replies) == 0 {
		return err
	}
	byBatch := map[int64][]store.Reply{}
	for _, reply := range replies {
		byBatch[reply.BatchID] = append(byBatch[reply.BatchID], reply)
	}
	post := replySender{Service: w.Service, client: w.Queue.client()}
	for _, batchID := range slices.Sorted(maps.Keys(byBatch)) {
		post.sendBatch(ctx, byBatch[batchID])
	}
	if len(replies) == replyPage {
		signal(w.repliesDue)
	}
	// A round that ran out of time, or whose worker is stopping, still settles what it has sent.
	settling, cancel := context.WithTimeout(w.storing, replyLease-attemptTimeout)
	defer cancel()
	return cmp.Or(post.failure, w.Store.SettleReplies(settling, post.unsent, post.sent))
}

// replySender sends one page of replies. It goes on after a failure, so that one failing queue holds up no other.
type replySender struct {
	*Service
	client       *asynq.Client
	sent, unsent []int64
	failure      error
}

func (p *replySender) sendBatch(ctx context.Context, replies []store.Reply) {
	slices.SortFunc(replies, func(a, b store.Reply) int { return cmp.Compare(a.Position, b.Position) })
	first, last := replies[0], replies[len(replies)-1]
	filter := store.ResultFilter{BatchID: first.BatchID, From: int(first.Position), Beyond: int(last.Position) + 1}
	err := p.Store.Results(ctx, filter, func(result *model.Result) error {
		for ; len(replies) > 0 && int(replies[0].Position) <= result.Position; replies = replies[1:] {
			p.settle(replies[0], p.send(ctx, replies[0], result))
		}
		return nil
	})
	for _, reply := range replies {
		p.settle(reply, err)
	}
}

// send has nothing to do if a retry has removed the reply's result. The next result gets a reply of its own.
func (p *replySender) send(ctx context.Context, reply store.Reply, result *model.Result) error {
	if result.Position != int(reply.Position) {
		return nil
	}
	id := fmt.Sprintf("result-%d-%d-%d", reply.BatchID, reply.Position, reply.ID)
	return sendResult(ctx, p.client, reply.Queue, reply.BatchID, result, asynq.TaskID(id))
}

// sendResult succeeds too if the queue has a task of the same id, which is this reply sent earlier.
func sendResult(ctx context.Context, client *asynq.Client, queue string, batchID int64, result *model.Result,
	options ...asynq.Option) error {
	headers := map[string]string{"batch_id": strconv.FormatInt(batchID, 10)}
	task := asynq.NewTaskWithHeaders(TaskResult, report.AppendResult(nil, result), headers, asynq.Queue(queue))
	if _, err := client.EnqueueContext(ctx, task, options...); err != nil && !errors.Is(err, asynq.ErrTaskIDConflict) {
		return fmt.Errorf("queue %q: %w", queue, err)
	}
	return nil
}

func (p *replySender) settle(reply store.Reply, err error) {
	if err != nil {
		p.unsent, p.failure = append(p.unsent, reply.ID), cmp.Or(p.failure, err)
	} else {
		p.sent = append(p.sent, reply.ID)
	}
}
