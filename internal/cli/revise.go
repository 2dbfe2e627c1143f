package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/report"
	"assignq/internal/store"
)

type reviseCommand struct {
	JobArgument
	DropRow    []string `group:"Rosters" placeholder:"NAME" sep:"none" help:"Take this row out. May be repeated."`
	DropColumn []string `group:"Rosters" placeholder:"NAME" sep:"none" help:"Take this column out. May be repeated."`
	Unpin      []string `group:"Rosters" placeholder:"ROW=COLUMN" sep:"none" help:"Take back a pin. May be repeated."`
	Allow      []string `group:"Rosters" placeholder:"ROW=COLUMN" sep:"none" help:"Take back the forbidding of a pair. May be repeated."`
	ProblemFlags
	Name     string `group:"Batch" placeholder:"TEXT" help:"A name for the new batch. The default is the old one's, marked as revised."`
	Priority string `group:"Batch" enum:"low,normal,high" default:"high" help:"low, normal or high."`
	OutputFlags
	WorkFlags
}

func (reviseCommand) Help() string {
	return `The job is solved again as a new batch, and the old one stays as it is. The flags replace the job's own fields. Of the plans with the best value, the one with the fewest moves is taken; --prefer previous puts the moves first.

Examples:
  assignq revise --pin Ana=weld
  assignq revise 12 --job north --drop-row Bo --partial
  assignq revise electives --column-max Art=14 --output roster.xlsx`
}

func (c *reviseCommand) Run(ctx context.Context) error {
	if err := (&format.Options{Asks: c.asks()}).Validate(); err != nil {
		return usageError{err}
	}
	need := needs{queue: mustQueue, connections: c.concurrency()}
	return c.withJob(ctx, need, func(s *servers, stored *jobs.StoredJob) error {
		submission, err := stored.Revise(&jobs.Revision{
			Asks: c.asks(), Unpin: c.Unpin, Allow: c.Allow, DropRows: c.DropRow, DropColumns: c.DropColumn,
		})
		if err != nil {
			return err
		}
		submission.Name = cmp.Or(c.Name, submission.Name)
		submission.Priority, submission.Source = c.Priority, store.SourceCommand
		receipt, err := s.Submit(ctx, submission)
		if err != nil {
			return err
		}
		batch, err := s.await(ctx, &receipt.Batch, &c.WorkFlags)
		if err != nil {
			return err
		}
		result, err := s.Store.Result(ctx, batch.ID, 0)
		if err != nil {
			return s.Store.Confirm(ctx, &batch, err)
		}
		difference := report.Compare(stored.Result, result)
		if err := c.write(func(out io.Writer) error { return c.show(out, difference) }); err != nil {
			return err
		}
		var digest report.Digest
		digest.Add(result)
		c.tell(&digest)
		say("Stored as batch %d.", batch.ID)
		return verdict(batch.Counts())
	})
}

// show writes the result as `run` does. Who moved follows it, or goes to standard error if the format is for programs.
func (c *reviseCommand) show(out io.Writer, difference *report.Difference) error {
	writer, err := c.format.Results(out)
	if err != nil {
		return err
	}
	if err := errors.Join(writer.Write(difference.After), writer.Close()); err != nil {
		return err
	}
	if !c.forPeople() {
		out = os.Stderr
	}
	fmt.Fprintln(out)
	report.WriteDifference(out, difference)
	return nil
}
