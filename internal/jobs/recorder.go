package jobs

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/store"
)

// A chunk also commits part-way, after this long or this many bytes, so that its progress shows and little is redone.
const (
	commitInterval = time.Second
	commitBytes    = 4 << 20
)

// recorder gives the unfinished jobs of chunks their results, and stores them in few commits.
// One goroutine may commit while another solves.
type recorder struct {
	*Service
	workerID int64
	trouble  *outage
	observer Observer

	mutex sync.Mutex
	*uncommitted
	lastCommit time.Time
	// failure is the error of a commit that retrying could not mend. No further commit is tried.
	failure error
}

// uncommitted holds results until their commit. The observer is told their outcomes only after it.
type uncommitted struct {
	progress store.Progress
	outcomes []outcome
}

type outcome struct {
	status  model.Status
	solveMS float64
}

var bufferPool = sync.Pool{New: func() any { return new(uncommitted) }}

func (s *Service) newRecorder(workerID int64, health *Health, observer Observer) *recorder {
	return &recorder{
		Service: s, workerID: workerID, trouble: health.watch(s.Log, "storing results"), observer: observer,
		uncommitted: bufferPool.Get().(*uncommitted), lastCommit: time.Now(),
	}
}

func (r *recorder) close() {
	if len(r.outcomes) == 0 && r.failure == nil {
		bufferPool.Put(r.uncommitted)
	}
}

// decider gives a job its result. The job's costs are yet to be loaded from the input.
type decider func(job *model.Job, input *store.Input) (model.Result, error)

// walk calls decide for each job of a chunk that has no result yet, and stops at the first error. The caller must
// call commit afterwards, to store the last results.
func (r *recorder) walk(ctx context.Context, claim *store.Claim, decide decider) error {
	chunk := &claim.Chunk
	finished, err := r.finishedPositions(ctx, chunk)
	if err != nil {
		return err
	}
	input := r.OpenInput(ctx, chunk)
	input.Preload(claim)
	for position, left := chunk.FirstPosition, chunk.JobCount-chunk.Finished; left > 0; position++ {
		job, err := input.Next()
		if len(finished) > 0 && finished[0] == position {
			finished = finished[1:]
			continue
		}
		var result model.Result
		if err == nil {
			result, err = decide(job, input)
		}
		if errors.Is(err, store.ErrUnreadableInput) {
			result = method.Unanswered(&model.Job{ID: fmt.Sprintf("job-%d", position+1)}, model.Failed, err.Error())
		} else if err != nil {
			return err
		}
		result.Position = int(position)
		if err := r.add(ctx, chunk, &result); err != nil {
			return err
		}
		left--
	}
	return nil
}

// finishedPositions lists the chunk's jobs that have a result. If their number differs from the chunk's count,
// another writer has changed the chunk since it was read.
func (r *recorder) finishedPositions(ctx context.Context, chunk *store.Chunk) ([]int32, error) {
	if chunk.Finished == 0 {
		return nil, nil
	}
	finished, err := r.Store.FinishedPositions(ctx, store.FinishedPositionsParams{
		BatchID: chunk.BatchID, First: chunk.FirstPosition, Beyond: chunk.FirstPosition + chunk.JobCount,
	})
	if err == nil && len(finished) != int(chunk.Finished) {
		err = store.ErrChunkLost
	}
	return finished, err
}

// add buffers a result, and commits if it is time. A suspect chunk commits after every job, so that a crash can be
// blamed on its first unfinished job.
func (r *recorder) add(ctx context.Context, chunk *store.Chunk, result *model.Result) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.progress.Add(chunk, result)
	r.outcomes = append(r.outcomes, outcome{result.Status, result.SolveMS})
	if chunk.Suspect() || r.progress.Size() > commitBytes || time.Since(r.lastCommit) > commitInterval {
		r.flush(ctx)
	}
	return r.failure
}

func (r *recorder) commit(ctx context.Context) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.flush(ctx)
	return r.failure
}

// flush commits the buffered results. It retries through an outage, so that they need not be solved again.
func (r *recorder) flush(ctx context.Context) {
	if len(r.outcomes) == 0 || r.failure != nil {
		return
	}
	oversized := r.progress.Size() > 2*commitBytes
	r.failure = r.trouble.persist(ctx, func() error { return r.Store.Commit(ctx, r.workerID, &r.progress) })
	if r.failure != nil {
		return
	}
	for _, t := range r.outcomes {
		r.observer.Recorded(t.status, t.solveMS)
	}
	r.outcomes, r.lastCommit = r.outcomes[:0], time.Now()
	if oversized {
		r.progress = store.Progress{} // lets go of a buffer that no memory budget counts
	}
}
