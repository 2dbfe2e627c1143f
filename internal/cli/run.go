package cli

import (
	"cmp"
	"context"
	"errors"
	"io"

	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

type runCommand struct {
	InputFlags
	OutputFlags
	BatchFlags
	WorkFlags
}

func (runCommand) Help() string {
	return `With no server URLs set, this uses the embedded stack, whose data lasts between runs.

Examples:
  assignq run examples/problems
  assignq run --objective min_sum --format summary night.jsonl.gz
  assignq run --output plan.xlsx shifts.xlsx`
}

func (c *runCommand) Run(ctx context.Context) error {
	sources, err := c.sources(ctx)
	if err = errors.Join(err, c.spare(c.paths())); err != nil || c.DryRun {
		return err
	}
	s, err := connect(ctx, needs{queue: mustQueue, connections: c.concurrency(), submitsFirst: true, limits: c.Reading.Limits})
	if err != nil {
		return err
	}
	defer s.Close()
	receipt, err := c.submit(ctx, s, &c.InputFlags, sources)
	if err != nil {
		return err
	}
	defer c.attend(ctx, s, &receipt.Batch)()
	batch, err := s.await(ctx, &receipt.Batch, &c.WorkFlags)
	if err != nil {
		return err
	}
	if err := c.writeBatch(ctx, s, &batch, store.ResultFilter{}); err != nil && !errors.Is(err, errUnanswered) {
		return err
	}
	if c.format.View != report.InSummary {
		say("Stored as batch %d.", batch.ID)
	} else if c.toFile() { // a summary is written without reading the results
		var digest report.Digest
		err = s.Results(ctx, &batch, store.ResultFilter{}, false, func(result *model.Result) error {
			digest.Add(result)
			return nil
		})
		c.tell(&digest)
	}
	return cmp.Or(err, verdict(batch.Counts()))
}

// writeBatch writes a batch's selected results. Its summary comes from the counts, without reading them all.
func (f *OutputFlags) writeBatch(ctx context.Context, s *servers, batch *store.Batch, filter store.ResultFilter) error {
	if f.format.View == report.InSummary && filter.JobID == "" && filter.Statuses == nil {
		return f.write(func(out io.Writer) error { return s.summarise(ctx, batch, out) })
	}
	return f.writeResults(func(yield func(*model.Result) error) error {
		return s.Results(ctx, batch, filter, f.format.NeedsPoints, yield)
	})
}
