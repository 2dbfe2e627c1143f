package jobs

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hibiken/asynq"

	"assignq/internal/store"
)

const (
	// sharedTurnLimit is how long a turn of several small chunks may run before it is split.
	sharedTurnLimit = 100 * time.Millisecond
	// taskSpan is how long one turn task keeps starting turns. With one task for each short turn, slots would wait
	// for the dispatcher.
	taskSpan = 100 * time.Millisecond
)

// turnHandler returns the handler of turn tasks for the given priorities. It always reports success to asynq, since
// Postgres knows what is left to do. It ignores asynq's context, which ends whenever Redis fails.
func (w *worker) turnHandler(priorities ...string) asynq.HandlerFunc {
	return func(context.Context, *asynq.Task) error {
		trouble, more := w.watch("taking work"), true
		for start := time.Now(); more && time.Since(start) < taskSpan; {
			_ = trouble.persist(w.accepting, func() (err error) {
				more, err = w.takeTurn(priorities)
				return err
			})
		}
		return nil
	}
}

// takeTurn claims chunks from the subqueue that the scheduler chooses, and processes them. It reports whether to
// take another turn at once. That is false if it claimed nothing, or several small chunks of the only subqueue that
// waits: more of those can then accumulate and share a commit.
func (w *worker) takeTurn(priorities []string) (more bool, err error) {
	subqueues, err := w.Store.WaitingSubqueues(w.accepting, w.config.Memory, 1)
	subqueues = slices.DeleteFunc(subqueues, func(subqueue store.WaitingSubqueue) bool {
		return !slices.Contains(priorities, subqueue.Priority)
	})
	if err != nil || len(subqueues) == 0 {
		return false, err
	}
	subqueue := w.scheduler.open(subqueues)
	defer w.scheduler.close(subqueue)
	claims, err := w.Store.Claim(w.storing, w.id, subqueue, w.config.Memory)
	signal(w.topUp)
	if err != nil || len(claims) == 0 {
		return false, err
	}
	if subqueue.Submitter == store.SourceQueue {
		defer signal(w.repliesDue)
	}
	_, err = w.runTurn(claims)
	return len(claims) == 1 || len(subqueues) > 1, err
}

// runTurn processes claimed chunks, and releases those left unfinished. stoppedBy is what ended the work early, if
// anything did. trouble is that error again if it is the worker's, such as an outage, and not a chunk's.
func (w *worker) runTurn(claims []store.Claim) (stoppedBy, trouble error) {
	held := w.heldChunks.add(w.solving, claims)
	defer w.heldChunks.remove(held)
	t := &turn{worker: w, unstarted: make(chan *heldChunk, len(held))}
	t.recorder = w.newRecorder(w.id, w.config.Health, w.config.Observer)
	defer t.recorder.close()
	for _, h := range held {
		t.unstarted <- h
	}
	close(t.unstarted)
	stoppedBy = t.work()
	return stoppedBy, t.end(held, stoppedBy)
}

// turn is the work on one chunk, or on several small ones that share a commit.
type turn struct {
	*worker
	recorder  *recorder
	unstarted chan *heldChunk
}

func (t *turn) work() (err error) {
	if len(t.unstarted) > 1 {
		splitDone := make(chan struct{})
		timer := time.AfterFunc(sharedTurnLimit, func() {
			defer close(splitDone)
			t.split()
		})
		defer func() {
			if !timer.Stop() {
				<-splitDone
			}
		}()
	}
	for h := range t.unstarted {
		if err = t.process(h, t.recorder); err != nil {
			break
		}
	}
	return cmp.Or(t.recorder.commit(t.storing), err)
}

// split keeps a slow chunk from delaying the others of its turn. It releases those that have not started, and
// commits the results so far.
func (t *turn) split() {
	var rest []*heldChunk
	for h := range t.unstarted {
		rest = append(rest, h)
	}
	t.release(rest, store.Setback{})
	_ = t.recorder.commit(t.storing) // the recorder keeps its error for the end of the turn
}

// end releases the chunks that an error has left unfinished. It returns the error only if the trouble is the
// worker's, such as an outage, and not the chunk's. A failed attempt is counted only against a chunk that was
// claimed alone. Chunks that shared the turn are each claimed alone next time.
func (t *turn) end(held []*heldChunk, err error) error {
	if err == nil {
		return nil
	}
	first := held[0]
	_, panicked := errors.AsType[panicError](err)
	tooLarge, outgrown := errors.AsType[tooLargeError](err)
	faulty := panicked || store.Rejected(err)
	var setback store.Setback
	if len(held) == 1 {
		setback.Memory = tooLarge.needed
	}
	if len(held) == 1 && faulty {
		setback.Fault = err.Error()
		t.Log.Warn("handing back a chunk", "batch", first.BatchID, "position", first.FirstPosition, "error", err)
	}
	t.release(held, setback)
	if faulty || outgrown || errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

// release returns chunks to pending. If that fails, the heartbeat finds them orphaned and releases them.
func (t *turn) release(held []*heldChunk, setback store.Setback) {
	tokens := make([]store.FencingToken, len(held))
	for k, h := range held {
		tokens[k] = h.FencingToken()
	}
	_ = t.Store.Release(t.storing, tokens, setback)
	t.heldChunks.remove(held)
	signal(t.topUp)
}
