package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"assignq/internal/gate"
	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

// errGap aborts the stream, which the client then resumes, rather than skip a job.
var errGap = errors.New("a result was taken back by a retry as it was being sent")

// follower sends a batch's results in input order, each once it and all before it are there.
type follower struct {
	*server
	out *gate.Download
	// filter.From is the first position that has not been passed.
	filter store.ResultFilter
}

// followResults ends cleanly only after the batch's last job. If the server stops first, the connection is aborted.
func (s *server) followResults(c *call, batch *store.Batch, filter store.ResultFilter, formatName string) error {
	if format, err := report.FormatNamed(formatName); err != nil || format.View != report.AsJSON {
		return gate.BadParameter("follow goes with the formats jsonl and compact, which have a line for each job")
	}
	return s.Send(c.Caller, batch, formatName, func(out *gate.Download) error {
		if err := out.Flush(); err != nil || c.Method == http.MethodHead {
			return err
		}
		ctx, stop := s.UntilStopping(c.Context())
		defer stop()
		f := &follower{s, out, filter}
		for f.filter.From < int(batch.JobCount) {
			var failure error
			_, err := s.Service.Await(ctx, batch.ID, func(latest *store.Batch) {
				if failure = cmp.Or(failure, f.catchUp(ctx, latest)); failure != nil {
					stop()
				}
			})
			if err = cmp.Or(failure, err); err != nil {
				return err
			}
		}
		return nil
	})
}

// catchUp sends the results that follow those already sent.
func (f *follower) catchUp(ctx context.Context, batch *store.Batch) error {
	for {
		from := f.filter.From
		beyond, err := f.finishedFrom(ctx, batch, from, int(batch.JobCount))
		if err != nil || beyond == from {
			return err
		}
		if err := f.sendUpTo(ctx, beyond); err != nil {
			return err
		}
		if f.filter.From < beyond {
			return errGap
		}
	}
}

// sendUpTo reads the results that the filter leaves out too, since only so can it see a gap.
func (f *follower) sendUpTo(ctx context.Context, beyond int) error {
	writer, err := f.out.Format.Results(f.out)
	if err != nil {
		return err
	}
	run := store.ResultFilter{BatchID: f.filter.BatchID, From: f.filter.From, Beyond: beyond}
	err = f.Service.Store.Results(ctx, run, func(result *model.Result) error {
		if result.Position != f.filter.From {
			return errGap
		}
		f.filter.From++
		if f.filter.JobID != "" && result.ID != f.filter.JobID ||
			f.filter.Statuses != nil && !slices.Contains(f.filter.Statuses, result.Status) {
			return nil
		}
		return writer.Write(result)
	})
	if err := f.out.CloseAfter(err, writer); err != nil {
		return err
	}
	return f.out.Flush()
}
