package cli

import (
	"bufio"
	"cmp"
	"context"
	"io"

	"assignq/internal/jobs"
	"assignq/internal/store"
)

// JobArgument names one job of a stored batch.
type JobArgument struct {
	BatchArgument
	Job string `placeholder:"ID" help:"The job's id. A batch of one job needs none."`
}

func (a *JobArgument) withJob(ctx context.Context, need needs, work func(*servers, *jobs.StoredJob) error) error {
	return withBatch(ctx, need, a.Batch, func(s *servers, batch *store.Batch) error {
		position, err := s.Locate(ctx, batch, a.Job)
		if err != nil {
			return err
		}
		return s.WithJob(ctx, batch, position, func(stored *jobs.StoredJob) error { return work(s, stored) })
	})
}

type inputCommand struct {
	BatchArgument
	Job    string `placeholder:"ID" help:"Only the job with this id."`
	Output string `short:"o" placeholder:"FILE" help:"Write to this file rather than to standard output."`
}

func (inputCommand) Help() string {
	return `Examples:
  assignq input 12 --job north > north.json
  assignq input night | assignq solve -`
}

func (c *inputCommand) Run(ctx context.Context) error {
	return withBatch(ctx, needs{}, c.Batch, func(s *servers, batch *store.Batch) error {
		return (&OutputFlags{Output: c.Output}).write(func(out io.Writer) error {
			buffer := bufio.NewWriter(out)
			return cmp.Or(s.WriteInputs(ctx, buffer, batch, c.Job), buffer.Flush())
		})
	})
}

type explainCommand struct {
	JobArgument
	Row    string `required:"" placeholder:"NAME" help:"The row's name. Unnamed rows go by R1, R2 and so on."`
	Column string `placeholder:"NAME" help:"Only this choice, beside the row's own pairs, with all its moves."`
	OutputFlags
}

func (explainCommand) Help() string {
	return `Examples:
  assignq explain --row Ana
  assignq explain 12 --job north --row R3 --format csv`
}

func (c *explainCommand) Run(ctx context.Context) error {
	return c.withJob(ctx, needs{}, func(_ *servers, stored *jobs.StoredJob) error {
		explanation, err := stored.Explain(ctx, c.Row, c.Column)
		if err != nil {
			return err
		}
		return c.write(func(out io.Writer) error { return c.format.WriteExplanation(out, explanation) })
	})
}

type diffCommand struct {
	First  batchReference `arg:"" help:"The earlier batch's id or name. Alone, a revision, which is compared with what it revised."`
	Second batchReference `arg:"" optional:"" help:"The later batch's id or name, or last for the newest."`
	OutputFlags
}

func (diffCommand) Help() string {
	return `Jobs are matched by id, and rows and columns by name. Two batches of one job each are compared whatever the ids.

Examples:
  assignq diff 12 13
  assignq diff monday tuesday --output moves.xlsx
  assignq diff last`
}

func (c *diffCommand) Run(ctx context.Context) error {
	return withBatch(ctx, needs{}, cmp.Or(c.Second, c.First), func(s *servers, after *store.Batch) error {
		before, err := c.earlier(ctx, s, after)
		if err != nil {
			return err
		}
		return c.write(func(out io.Writer) error {
			writer, err := c.format.Differences(out)
			if err != nil {
				return err
			}
			if err := s.Diff(ctx, &before, after, writer.Write); err != nil {
				return err
			}
			return writer.Close()
		})
	})
}

func (c *diffCommand) earlier(ctx context.Context, s *servers, after *store.Batch) (store.Batch, error) {
	switch {
	case c.Second != "":
		return c.First.find(ctx, s.Store)
	case after.RevisedBatchID == 0:
		return store.Batch{}, usagef("batch %d is not a revision, so name a second batch to compare it with", after.ID)
	}
	return s.Store.Batch(ctx, after.RevisedBatchID)
}
