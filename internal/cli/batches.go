package cli

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

type batchesCommand struct {
	Limit  int32 `default:"20" help:"How many to list."`
	Before int64 `placeholder:"ID" help:"List only batches older than this one."`
	OutputFlags
}

func (c *batchesCommand) Run(ctx context.Context) error {
	if c.Limit < 1 {
		return usagef("--limit must be at least 1")
	}
	s, err := connect(ctx, needs{})
	if err != nil {
		return err
	}
	defer s.Close()
	batches, err := s.Store.Batches(ctx, store.BatchPage{Before: c.Before, Size: c.Limit})
	if err != nil {
		return err
	}
	if len(batches) == 0 && c.forPeople() {
		say("No batches. `assignq run FILE` or `enqueue FILE` makes one.")
		return nil
	}
	return c.writeBatches(batches, nil)
}

var latenessMarks = map[string]string{store.AtRisk: ", at risk", store.Late: ", late"}

// writeBatches lists batches, in JSON just as HTTP does.
func (f *OutputFlags) writeBatches(batches []store.Batch, notices []string) error {
	if f.Format == "jsonl" {
		return f.write(func(out io.Writer) (err error) {
			for k := 0; k < len(batches) && err == nil; k++ {
				err = json.NewEncoder(out).Encode(jobs.StatusOf(&batches[k], notices))
			}
			return err
		})
	}
	text := func(text string) report.Cell { return report.Cell{Text: text, Kind: report.CellText} }
	number := func(n int) report.Cell { return report.Cell{Text: strconv.Itoa(n), Kind: report.CellNumber} }
	columns := append([]string{"id", "name", "state", "created", "jobs"}, model.StatusNames...)
	return f.writeRows(columns, func(yield func(...report.Cell) error) error {
		for _, batch := range batches {
			state, created := batch.State, batch.CreatedAt.Format(time.RFC3339)
			if f.forPeople() {
				state, created = state+latenessMarks[batch.Lateness()], batch.CreatedAt.Format("2006-01-02 15:04")
			}
			cells := []report.Cell{number(int(batch.ID)), text(batch.Name), text(state), text(created),
				number(int(batch.JobCount))}
			for _, count := range batch.Counts() {
				cells = append(cells, number(count))
			}
			if err := yield(cells...); err != nil {
				return err
			}
		}
		return nil
	})
}

// writeStatus shows one batch. It returns errUnanswered if some of its jobs have no answer.
func (f *OutputFlags) writeStatus(ctx context.Context, s *servers, batch *store.Batch) error {
	if f.forPeople() {
		return f.write(func(out io.Writer) error { return s.summarise(ctx, batch, out) })
	}
	notices, err := s.Notices(ctx, batch)
	if err != nil {
		return err
	}
	if err := f.writeBatches([]store.Batch{*batch}, notices); err != nil {
		return err
	}
	return verdict(batch.Counts())
}

type statusCommand struct {
	BatchArgument
	OutputFlags
}

func (c *statusCommand) Run(ctx context.Context) error {
	return withBatch(ctx, needs{}, c.Batch, func(s *servers, batch *store.Batch) error {
		return regardless(c.writeStatus(ctx, s, batch))
	})
}

// regardless is for commands that succeed whatever became of the jobs.
func regardless(err error) error {
	if errors.Is(err, errUnanswered) {
		return nil
	}
	return err
}

type waitCommand struct {
	BatchArgument
	Timeout time.Duration `placeholder:"DURATION" help:"Give up after this long, with exit code 1."`
	OutputFlags
}

func (waitCommand) Help() string {
	return "On the embedded stack, this also solves jobs while it waits."
}

func (c *waitCommand) Run(ctx context.Context) error {
	need := needs{queue: queueIfEmbedded, connections: WorkFlags{}.concurrency()}
	return withBatch(ctx, need, c.Batch, func(s *servers, batch *store.Batch) error {
		waiting := ctx
		if c.Timeout > 0 {
			var cancel context.CancelFunc
			waiting, cancel = context.WithTimeout(ctx, c.Timeout)
			defer cancel()
		}
		ended, err := s.await(waiting, batch, s.workIfEmbedded())
		if errors.Is(err, context.DeadlineExceeded) {
			return errors.New("the batch is still unfinished after " + c.Timeout.String())
		}
		if err != nil {
			return err
		}
		return c.writeStatus(ctx, s, &ended)
	})
}
