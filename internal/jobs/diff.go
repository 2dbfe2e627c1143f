package jobs

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

// Diff calls visit with each job of either batch. Jobs are matched by id, or as they are if each batch has
// only one. A revision is compared with the job that it revised, and with no other.
func (s *Service) Diff(ctx context.Context, before, after *store.Batch, visit func(*report.Difference) error) error {
	const unfinished = "batch %d is unfinished: wait for it, or cancel it"
	jobID := ""
	switch {
	case !after.Ended():
		return refusef(unfinished, after.ID)
	case after.RevisedBatchID == before.ID:
		jobID = after.RevisedJobID
	case !before.Ended():
		return refusef(unfinished, before.ID)
	case before.JobCount > 1 || after.JobCount > 1:
		return s.diffAll(ctx, before.ID, after.ID, visit)
	}
	old, err := s.firstResult(ctx, before.ID, jobID)
	if err != nil {
		return err
	}
	fresh, err := s.Store.Result(ctx, after.ID, 0)
	if err != nil {
		return err
	}
	return visit(report.Compare(old, fresh))
}

// diffAll reads both batches side by side, and looks a job up only where the ids differ, so that it holds neither.
func (s *Service) diffAll(ctx context.Context, beforeID, afterID int64, visit func(*report.Difference) error) error {
	nextOld, stopOld := iter.Pull2(s.eachResult(ctx, beforeID))
	defer stopOld()
	nextFresh, stopFresh := iter.Pull2(s.eachResult(ctx, afterID))
	defer stopFresh()
	for {
		old, oldErr, _ := nextOld()
		fresh, freshErr, _ := nextFresh()
		err := cmp.Or(oldErr, freshErr)
		switch {
		case err != nil || old == nil && fresh == nil:
			return err
		case old != nil && fresh != nil && old.ID == fresh.ID:
			err = visit(report.Compare(old, fresh))
		default:
			err = s.diffApart(ctx, beforeID, afterID, old, fresh, visit)
		}
		if err != nil {
			return err
		}
	}
}

// diffApart takes two jobs that share only their position. Either may be nil.
func (s *Service) diffApart(ctx context.Context, beforeID, afterID int64, old, fresh *model.Result, visit func(*report.Difference) error) error {
	if old != nil {
		partners, err := s.Store.Outlines(ctx, store.ResultFilter{BatchID: afterID, JobID: old.ID, Limit: 1}, false)
		if err == nil && len(partners) == 0 {
			err = visit(report.Compare(old, nil))
		}
		if err != nil {
			return err
		}
	}
	if fresh == nil {
		return nil
	}
	partner, err := s.firstResult(ctx, beforeID, fresh.ID)
	if err != nil {
		return err
	}
	return visit(report.Compare(partner, fresh))
}

// firstResult returns nil if no result has the id. An empty id stands for any.
func (s *Service) firstResult(ctx context.Context, batchID int64, jobID string) (first *model.Result, err error) {
	err = s.Store.Results(ctx, store.ResultFilter{BatchID: batchID, JobID: jobID, Limit: 1}, func(result *model.Result) error {
		first = result
		return nil
	})
	return first, err
}

var errEnough = errors.New("no more results are wanted")

func (s *Service) eachResult(ctx context.Context, batchID int64) iter.Seq2[*model.Result, error] {
	return func(yield func(*model.Result, error) bool) {
		err := s.Store.Results(ctx, store.ResultFilter{BatchID: batchID}, func(result *model.Result) error {
			if !yield(result, nil) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}
