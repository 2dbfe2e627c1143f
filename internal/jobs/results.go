package jobs

import (
	"cmp"
	"context"
	"math"

	"assignq/internal/budget"
	"assignq/internal/model"
	"assignq/internal/store"
)

// Results calls visit with each selected result of a batch, in input order, and its job's points if asked.
// It fails if a prune or a retry may have cut the list short.
func (s *Service) Results(ctx context.Context, batch *store.Batch, filter store.ResultFilter, withPoints bool,
	visit func(*model.Result) error) error {
	filter.BatchID = batch.ID
	if withPoints {
		return s.Store.Confirm(ctx, batch, s.resultsWithPoints(ctx, batch, filter, visit))
	}
	return s.Store.Confirm(ctx, batch, s.Store.Results(ctx, filter, visit))
}

// resultsWithPoints reads each chunk's input alongside its results, since a job's points are stored only there.
func (s *Service) resultsWithPoints(ctx context.Context, batch *store.Batch, filter store.ResultFilter,
	visit func(*model.Result) error) error {
	_, err := s.walkChunks(ctx, batch, 0, func(chunk *store.Chunk) error {
		part := filter
		part.From = max(filter.From, int(chunk.FirstPosition))
		part.Beyond = min(cmp.Or(filter.Beyond, math.MaxInt32), int(chunk.FirstPosition+chunk.JobCount))
		if part.From >= part.Beyond {
			return nil
		}
		return budget.Hold(ctx, chunk.Memory, func() error {
			input := s.OpenInput(ctx, chunk)
			return s.Store.Results(ctx, part, func(result *model.Result) error {
				if !result.Status.Assigned() {
					return visit(result)
				}
				job, err := input.JobAt(result.Position)
				if err == nil && !job.Source().Stored() {
					result.Points, err = job.Points, input.LoadCosts()
				}
				if err != nil {
					return err
				}
				return visit(result)
			})
		})
	})
	return err
}
