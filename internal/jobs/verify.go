package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/store"
)

// Finding is something wrong with a stored batch.
type Finding struct {
	// Position is -1, and JobID empty, if the fault is in the batch as a whole.
	Position int
	JobID    string
	Fault    string
}

// Verify rechecks every stored result of a batch against its stored input, reports each fault
// to found, and returns the number of results that it saw.
func (s *Service) Verify(ctx context.Context, id int64, found func(Finding)) (int, error) {
	before, err := s.Store.Batch(ctx, id)
	if err != nil {
		return 0, err
	}
	// A concurrent prune or retry looks like damage, so rule those out before reporting each finding.
	var changed error
	v := verification{Service: s, batch: &before, found: func(finding Finding) {
		if changed == nil {
			if changed = s.Store.Confirm(ctx, &before, nil); changed == nil {
				found(finding)
			}
		}
	}}
	err = v.verifyBatch(ctx)
	return v.counts.Finished(), cmp.Or(changed, s.Store.Confirm(ctx, &before, err))
}

func (v *verification) verifyBatch(ctx context.Context) error {
	before, found := v.batch, v.found
	reached, err := v.walkChunks(ctx, before, 0, func(chunk *store.Chunk) error { return v.verifyChunk(ctx, chunk) })
	if err != nil {
		return err
	}
	if reached < before.JobCount {
		found(Finding{Position: -1, Fault: fmt.Sprintf("the inputs from job number %d on are missing", reached+1)})
	}
	pastEnd := store.ResultFilter{BatchID: before.ID, From: int(before.JobCount)}
	err = v.Store.Results(ctx, pastEnd, func(result *model.Result) error {
		found(Finding{result.Position, result.ID, "the result belongs to no job"})
		return nil
	})
	if before.Ended() && v.counts != before.Counts() {
		found(Finding{Position: -1, Fault: fmt.Sprintf("the results by status %v are %v, but the batch recorded %v",
			model.StatusNames, v.counts, before.Counts())})
	}
	return err
}

type verification struct {
	*Service
	batch  *store.Batch
	found  func(Finding)
	solver method.Solver
	counts model.Counts
}

func (v *verification) verifyChunk(ctx context.Context, chunk *store.Chunk) error {
	input := v.OpenInput(ctx, chunk)
	position, beyond := int(chunk.FirstPosition), int(chunk.FirstPosition+chunk.JobCount)
	// advance reads the input up to a position, noting the jobs on the way, which have no result.
	advance := func(to int) (job *model.Job, err error) {
		for ; position <= to && position < beyond; position++ {
			if job, err = input.Next(); err != nil {
				return nil, err
			}
			if position < to && v.batch.Ended() {
				v.found(Finding{position, job.ID, "the job has no result"})
			}
		}
		return job, nil
	}
	check := func(result *model.Result) error {
		v.counts[result.Status]++
		job, err := advance(result.Position)
		if err != nil {
			return err
		}
		if err := input.LoadCosts(); err != nil {
			return err
		}
		if fault := v.solver.Recheck(ctx, job, result); fault != nil && ctx.Err() == nil {
			v.found(Finding{result.Position, job.ID, fault.Error()})
		}
		return ctx.Err()
	}

	var err error
	for position < beyond && err == nil {
		err = v.Store.Results(ctx, store.ResultFilter{BatchID: chunk.BatchID, From: position, Beyond: beyond}, check)
		if malformed, ok := errors.AsType[*store.MalformedResultError](err); ok {
			v.found(Finding{malformed.Position, malformed.ID, malformed.Reason})
			_, err = advance(malformed.Position)
		} else if err == nil {
			_, err = advance(beyond)
		}
	}
	if errors.Is(err, store.ErrUnreadableInput) {
		v.found(Finding{Position: position, Fault: err.Error()})
		return nil
	}
	return err
}
