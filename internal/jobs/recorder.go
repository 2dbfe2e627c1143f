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

// A slow or bulky chunk commits on the way, so that its progress shows and little is ever redone.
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
	// failure is that of a commit, after which there are no more.
	failure error
}

type uncommitted struct {
	progress store.Progress
	tallies  []tally
}

type tally struct {
	status  model.Status
	solveMS float64
}

var spareBuffers = sync.Pool{New: func() any { return new(uncommitted) }}

func (s *Service) newRecorder(workerID int64, health *Health, observer Observer) *recorder {
	return &recorder{
		Service: s, workerID: workerID, trouble: health.watch(s.Log, "storing results"), observer: observer,
		uncommitted: spareBuffers.Get().(*uncommitted), lastCommit: time.Now(),
	}
}

func (r *recorder) close() {
	if len(r.tallies) == 0 && r.failure == nil {
		spareBuffers.Put(r.uncommitted)
	}
}

// decider gives a job its result. The job's costs are yet to be loaded from the input.
type decider func(job *model.Job, input *store.Input) (model.Result, error)

// walk decides each unfinished job of a chunk, and stops at the first error. Some results are left to commit.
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

// add commits a suspect chunk job by job, so that if the process dies, the first unfinished job did it.
func (r *recorder) add(ctx context.Context, chunk *store.Chunk, result *model.Result) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.progress.Add(chunk, result)
	r.tallies = append(r.tallies, tally{result.Status, result.SolveMS})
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

// flush keeps its results through an outage, rather than solve them again.
func (r *recorder) flush(ctx context.Context) {
	if len(r.tallies) == 0 || r.failure != nil {
		return
	}
	oversized := r.progress.Size() > 2*commitBytes
	r.failure = r.trouble.persist(ctx, func() error { return r.Store.Commit(ctx, r.workerID, &r.progress) })
	if r.failure != nil {
		return
	}
	for _, t := range r.tallies {
		r.observer.Recorded(t.status, t.solveMS)
	}
	r.tallies, r.lastCommit = r.tallies[:0], time.Now()
	if oversized {
		r.progress = store.Progress{} // lets go of a buffer that no memory budget counts
	}
}
