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
	return s.Store.Confirm(ctx, before, s.Store.Confirm(ctx, after, s.diff(ctx, before, after, visit)))
}

func (s *Service) diff(ctx context.Context, before, after *store.Batch, visit func(*report.Difference) error) error {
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
	return s.Store.WithResult(ctx, store.At(after.ID, 0), func(fresh *model.Result) error {
		if fresh == nil {
			return store.ErrNotFound
		}
		return s.compare(ctx, before.ID, jobID, fresh, visit)
	})
}

// compare sets a result beside the first of an earlier batch that has the given id. An empty id stands for any.
func (s *Service) compare(ctx context.Context, beforeID int64, jobID string, fresh *model.Result,
	visit func(*report.Difference) error) error {
	return s.Store.WithResult(ctx, store.ResultFilter{BatchID: beforeID, JobID: jobID}, func(old *model.Result) error {
		return visit(report.Compare(old, fresh))
	})
}

// diffAll streams both batches side by side, so that neither is held in memory. It looks a job up by id only where
// the ids at one position differ.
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

// diffApart handles two results at the same position whose ids differ. Either may be nil. It reports old if the
// later batch lacks its id, and compares fresh with the earlier job of its id.
func (s *Service) diffApart(ctx context.Context, beforeID, afterID int64, old, fresh *model.Result,
	visit func(*report.Difference) error) error {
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
	return s.compare(ctx, beforeID, fresh.ID, fresh, visit)
}

var errStopIteration = errors.New("no more results are wanted")

func (s *Service) eachResult(ctx context.Context, batchID int64) iter.Seq2[*model.Result, error] {
	return func(yield func(*model.Result, error) bool) {
		err := s.Store.Results(ctx, store.ResultFilter{BatchID: batchID}, func(result *model.Result) error {
			if !yield(result, nil) {
				return errStopIteration
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopIteration) {
			yield(nil, err)
		}
	}
}
