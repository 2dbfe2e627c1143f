package jobs

import (
	"context"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/store"
)

// Results calls visit with each selected result, in input order, holding what the output format needs.
// A job's points are stored only with its input, which is read alongside if the format draws them.
func (s *Service) Results(ctx context.Context, filter store.ResultFilter, format string, visit func(*model.Result) error) error {
	if !report.NeedsPoints(format) {
		return s.Store.Results(ctx, filter, visit)
	}
	inputs := inputCursor{Service: s, batchID: filter.BatchID}
	return s.Store.Results(ctx, filter, func(result *model.Result) (err error) {
		if result.Status.Assigned() {
			if result.Points, err = inputs.pointsAt(ctx, result.Position); err != nil {
				return err
			}
		}
		return visit(result)
	})
}

// inputCursor moves forward through a batch's jobs, and opens only the chunks that it stops in.
type inputCursor struct {
	*Service
	batchID int64
	input   *store.Input
	// input has the jobs from next up to beyond.
	next, beyond int
}

// pointsAt returns a job's points, if it has any. They last until the next call.
func (c *inputCursor) pointsAt(ctx context.Context, position int) (*problem.Points, error) {
	if position >= c.beyond {
		chunk, err := c.Store.ChunkAt(ctx, c.batchID, int32(position))
		if err != nil {
			return nil, err
		}
		c.input, c.next, c.beyond = c.OpenInput(ctx, &chunk), int(chunk.FirstPosition), int(chunk.FirstPosition+chunk.JobCount)
	}
	for ; c.next < position; c.next++ {
		if _, err := c.input.Next(); err != nil {
			return nil, err
		}
	}
	c.next++
	job, err := c.input.Next()
	if err != nil || job.Points == nil {
		return nil, err
	}
	err = c.input.LoadCosts()
	return job.Points, err
}
