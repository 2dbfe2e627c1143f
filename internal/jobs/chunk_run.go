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

// chunkRun walks the unfinished jobs of a chunk and stores a result for each.
type chunkRun struct {
	*Service
	workerID int64
	chunk    *store.Chunk
	// stepwise commits after every job, so that if the process dies, the first unfinished job did it.
	stepwise bool
	recorded func(model.Status, float64)

	*uncommitted
	lastCommit time.Time
}

type uncommitted struct {
	results store.ResultSet
	tallies []tally
}

type tally struct {
	status  model.Status
	solveMS float64
}

var spareBuffers = sync.Pool{New: func() any { return new(uncommitted) }}

// decider gives a job its result. The job's costs are yet to be loaded from the input.
type decider func(job *model.Job, input *store.Input) (model.Result, error)

// finish stores a result for every unfinished job. If decide fails, it stores those it has and stops.
func (r *chunkRun) finish(ctx context.Context, decide decider) error {
	r.uncommitted, r.lastCommit = spareBuffers.Get().(*uncommitted), time.Now()
	err := r.walk(ctx, decide)
	if !errors.Is(err, store.ErrChunkLost) && !store.Rejected(err) {
		err = errors.Join(err, r.commit(ctx))
	}
	if err == nil && r.chunk.Memory < largeMemory {
		spareBuffers.Put(r.uncommitted)
	}
	return err
}

func (r *chunkRun) walk(ctx context.Context, decide decider) error {
	chunk := r.chunk
	first, beyond := chunk.FirstPosition, chunk.FirstPosition+chunk.JobCount
	var finished []int32
	if chunk.Finished > 0 {
		var err error
		if finished, err = r.Store.FinishedPositions(ctx, store.FinishedPositionsParams{BatchID: chunk.BatchID, First: first, Beyond: beyond}); err != nil {
			return err
		}
		if len(finished) > int(chunk.Finished) {
			return store.ErrChunkLost
		}
	}

	input := r.OpenInput(ctx, chunk)
	for position := first; position < beyond && chunk.Finished < chunk.JobCount; position++ {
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
		r.results.Add(chunk.BatchID, &result)
		r.tallies = append(r.tallies, tally{result.Status, result.SolveMS})
		if r.stepwise || r.results.Size() > commitBytes || time.Since(r.lastCommit) > commitInterval {
			if err := r.commit(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// commit keeps its results through an outage, rather than solve them again.
func (r *chunkRun) commit(ctx context.Context) error {
	if len(r.tallies) == 0 {
		return nil
	}
	if err := persist(ctx, func() error { return r.Store.Commit(ctx, r.workerID, r.chunk, &r.results) }); err != nil {
		return err
	}
	if r.recorded != nil {
		for _, t := range r.tallies {
			r.recorded(t.status, t.solveMS)
		}
	}
	r.results.Reset()
	r.tallies, r.lastCommit = r.tallies[:0], time.Now()
	return nil
}
