package cli

import (
	"context"
	"slices"

	"assignq/internal/model"
	"assignq/internal/store"
)

type resultsCommand struct {
	BatchArgument
	Status []string `enum:"optimal,feasible,infeasible,invalid,failed,canceled" placeholder:"STATUS" help:"Only results of these statuses."`
	Job    string   `placeholder:"ID" help:"Only the job with this id."`
	OutputFlags
}

func (resultsCommand) Help() string {
	return `Examples:
  assignq results 12 --format jsonl
  assignq results --status invalid,failed
  assignq results 12 --output night.xlsx`
}

func (c *resultsCommand) Run(ctx context.Context) error {
	filter := store.ResultFilter{JobID: c.Job}
	for _, name := range c.Status {
		filter.Statuses = append(filter.Statuses, model.Status(slices.Index(model.StatusNames, name)))
	}
	return withBatch(ctx, needs{}, c.Batch, func(s *servers, batch *store.Batch) error {
		if !batch.Ended() {
			say("Batch %d is unfinished: these are its results so far.", batch.ID)
		}
		return c.writeBatch(ctx, s, batch, filter)
	})
}
