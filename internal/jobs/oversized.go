package jobs

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"

	"assignq/internal/method"
	"assignq/internal/model"
)

// A chunk is oversized if its memory estimate is over every worker's budget. The estimate is an upper bound, so the
// chunk may still fit. The worker with the most memory tries it alone, and watches the heap. If the heap outgrows
// the budget, the chunk waits for a larger worker.

const (
	// The search for oversized chunks scans all waiting ones, so a busy worker searches less often than an idle one.
	oversizedIdleInterval, oversizedBusyInterval = time.Second, 30 * time.Second
	heapInterval                                 = 5 * time.Millisecond
)

// errOutgrown ends the trial of a chunk that really needs more memory than this worker has.
var errOutgrown error = tooLargeError{}

// oversizedLoop is the state of a worker's loop over oversized chunks.
type oversizedLoop struct {
	*worker
	lookedAt time.Time
	outgrown []int64 // the chunks that have been tried here and did not fit
}

// round tries oversized chunks until none is left.
func (t *oversizedLoop) round(ctx context.Context) error {
	if t.admission.running.Load() > 0 && time.Since(t.lookedAt) < oversizedBusyInterval {
		return nil
	}
	for t.lookedAt = time.Now(); ctx.Err() == nil; {
		claims, err := t.Store.ClaimOversized(t.storing, t.id, t.config.Memory, t.outgrown)
		if err != nil || len(claims) == 0 {
			return err
		}
		stoppedBy, err := t.runTurn(claims)
		if errors.Is(stoppedBy, errOutgrown) {
			t.outgrown = append(t.outgrown, claims[0].ID)
			t.Log.Warn("a job needs more than --memory", "batch", claims[0].BatchID, "position", claims[0].FirstPosition)
		}
		signal(t.repliesDue)
		if err != nil {
			return err
		}
	}
	return nil
}

// solveWithin runs solve, and ends it with errOutgrown once the heap has grown by more than a budget.
func solveWithin(ctx context.Context, budget int64, job *model.Job,
	solve func(context.Context) (model.Result, error)) (model.Result, error) {
	if method.LeastMemory(job) > budget {
		return model.Result{}, errOutgrown
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	most := liveHeap() + budget
	go func() {
		for sleep(ctx, heapInterval, nil) {
			if heap() > most && liveHeap() > most {
				stop(errOutgrown)
			}
		}
	}()
	result, err := solve(ctx)
	if err != nil && errors.Is(context.Cause(ctx), errOutgrown) {
		err = errOutgrown
	}
	return result, err
}

// heap is the bytes of the process's objects, with those that are yet to be collected.
func heap() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

func liveHeap() int64 {
	runtime.GC()
	return heap()
}
