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
	// sharingPatience is how long small chunks that share a turn may wait for one another.
	sharingPatience = 100 * time.Millisecond
	// taskSpan is how long one task goes on taking quick turns, which would otherwise outrun the dispatcher.
	taskSpan = 100 * time.Millisecond
)

// turnHandler takes turns at work of the given priorities. It always succeeds as far as asynq is
// concerned, since Postgres knows what is left to do, and it ignores asynq's context, which ends
// whenever Redis falters.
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

// takeTurn claims the next work of the lane whose turn it is, and does it. It asks for more unless
// all that waited was one lane's small chunks, which are better left to gather.
func (w *worker) takeTurn(priorities []string) (more bool, err error) {
	lanes, err := w.Store.WaitingLanes(w.accepting, w.config.Memory, 1)
	lanes = slices.DeleteFunc(lanes, func(lane store.WaitingLane) bool { return !slices.Contains(priorities, lane.Priority) })
	if err != nil || len(lanes) == 0 {
		return false, err
	}
	lane := w.ledger.open(lanes)
	defer w.ledger.close(lane)
	claims, err := w.Store.Claim(w.storing, w.id, lane, w.config.Memory)
	signal(w.topUp)
	if err != nil || len(claims) == 0 {
		return false, err
	}
	if lane.Submitter == store.SourceQueue {
		defer signal(w.repliesDue)
	}
	held := w.holdings.add(w.solving, claims)
	defer w.holdings.remove(held)

	t := w.newTurn(held)
	defer t.recorder.close()
	return len(claims) == 1 || len(lanes) > 1, t.end(held, t.work())
}

// turn is the work on one chunk, or on several small ones that share a commit.
type turn struct {
	*worker
	recorder  *recorder
	unstarted chan *holding
}

func (w *worker) newTurn(held []*holding) *turn {
	t := &turn{worker: w, recorder: w.newRecorder(w.id, w.config.Health, w.config.Observer), unstarted: make(chan *holding, len(held))}
	for _, h := range held {
		t.unstarted <- h
	}
	close(t.unstarted)
	return t
}

func (t *turn) work() (err error) {
	if len(t.unstarted) > 1 {
		brokenUp := make(chan struct{})
		timer := time.AfterFunc(sharingPatience, func() {
			defer close(brokenUp)
			t.breakUp()
		})
		defer func() {
			if !timer.Stop() {
				<-brokenUp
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

// breakUp frees the chunks before and after one that has turned out to be slow.
func (t *turn) breakUp() {
	var rest []*holding
	for h := range t.unstarted {
		rest = append(rest, h)
	}
	t.handBack(rest, store.Setback{})
	_ = t.recorder.commit(t.storing) // the recorder keeps its error for the end of the turn
}

// end hands back what an error has left unfinished, and returns the error if it is the worker's trouble
// and not the work's. Only a chunk that ran alone is blamed: the others will run alone next.
func (t *turn) end(held []*holding, err error) error {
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
	t.handBack(held, setback)
	if faulty || outgrown || errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

// handBack may fail, and the heartbeat then finds the chunks orphaned.
func (t *turn) handBack(held []*holding, setback store.Setback) {
	holds := make([]store.Hold, len(held))
	for k, h := range held {
		holds[k] = h.Hold()
	}
	_ = t.Store.Release(t.storing, holds, setback)
	t.holdings.remove(held)
	signal(t.topUp)
}
