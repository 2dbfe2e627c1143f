package api

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"

	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/report"
	"assignq/internal/store"
)

// jobOf finds the job that the query names.
func (s *server) jobOf(c *call) (batch *store.Batch, position int, err error) {
	if batch, err = s.batchOf(c); err != nil {
		return nil, 0, err
	}
	filter, err := gate.ResultFilter(c.query.Get("job"))
	if err != nil {
		return nil, 0, err
	}
	ctx, cancel := context.WithTimeout(c.Context(), gate.QueryTimeout)
	defer cancel()
	position, err = s.Service.Locate(ctx, batch, filter.JobID)
	return batch, position, err
}

func (s *server) showInput(c *call) error {
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	filter, err := gate.ResultFilter(c.query.Get("job"))
	if err != nil {
		return err
	}
	return s.Send(c.Caller, batch, "jsonl", func(out *gate.Download) error {
		return s.Service.WriteInputs(c.Context(), out, batch, filter.JobID)
	})
}

// takesAnyTable reports whether a format other than JSON can hold explanations and differences, as well as results.
func takesAnyTable(f *report.Format) bool { return f.View != report.AsJSON && !f.NeedsPoints }

func tableFormats() (names []string) {
	for _, f := range report.Formats {
		if takesAnyTable(f) {
			names = append(names, f.Name)
		}
	}
	return names
}

func (s *server) explain(c *call) error {
	batch, position, err := s.jobOf(c)
	if err != nil {
		return err
	}
	formatName := c.format("json")
	formats := append([]string{"json"}, tableFormats()...)
	switch {
	case !c.query.Has("row"):
		return gate.BadParameter("row is missing: give a row's name, or R1, R2 and so on if they have none")
	case !slices.Contains(formats, formatName):
		return gate.BadParameter("format must be %s", phrase.OneOf(formats))
	}
	return s.Examine(c.Caller, batch, position, func(ctx context.Context, stored *jobs.StoredJob) error {
		explanation, err := stored.Explain(ctx, c.query.Get("row"), c.query.Get("column"))
		if err != nil {
			return err
		}
		if formatName == "json" {
			return c.reply(http.StatusOK, json.RawMessage(report.AppendExplanation(nil, explanation)))
		}
		return s.Send(c.Caller, batch, formatName, func(out *gate.Download) error {
			return out.Format.WriteExplanation(out, explanation)
		})
	})
}

func (s *server) revise(c *call) error {
	batch, position, err := s.jobOf(c)
	if err != nil {
		return err
	}
	wait, err := c.wait(defaultSolveWait)
	if err != nil {
		return err
	}
	options := format.Options{Wording: format.AsQuery}
	if err := c.setOptions(&options, problemSettings); err != nil {
		return err
	}
	revision := &jobs.Revision{Asks: options.Asks, Wording: format.AsQuery, Unpin: c.query["unpin"],
		Allow: c.query["allow"], DropRows: c.query["drop_row"], DropColumns: c.query["drop_column"]}
	receipt, err := s.Revise(c.Caller, batch, position, revision,
		store.NewBatch{Name: c.query.Get("name"), IdempotencyKey: c.idempotencyKey()})
	if err != nil {
		return err
	}
	c.announce(&receipt)
	return s.replyResult(c, &receipt.Batch, wait, func(ctx context.Context, result *model.Result) (text []byte, err error) {
		err = s.Service.Store.WithResult(ctx, store.At(batch.ID, position), func(old *model.Result) error {
			if old == nil {
				return store.ErrNotFound // it was pruned meanwhile, so nobody can say who moved
			}
			text = report.AppendRevision(nil, report.Compare(old, result))
			return nil
		})
		return text, err
	})
}

func (s *server) diff(c *call) error {
	after, err := s.batchOf(c)
	if err != nil {
		return err
	}
	if !c.query.Has("from") && after.RevisedBatchID == 0 {
		return gate.BadParameter("from is missing: this batch is not a revision, so give the id of the batch to compare it with")
	}
	before, err := s.FindBatch(c.Context(), c.Key, cmp.Or(c.query.Get("from"), strconv.FormatInt(after.RevisedBatchID, 10)))
	if err != nil {
		return err
	}
	formatName := c.format("jsonl")
	return s.Send(c.Caller, after, formatName, func(out *gate.Download) error {
		writer, err := out.Format.Differences(out)
		if err != nil {
			return gate.BadParameter("format: %v", err)
		}
		return out.CloseAfter(s.Service.Diff(c.Context(), before, after, writer.Write), writer)
	})
}
