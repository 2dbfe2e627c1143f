package api

import (
	"cmp"
	"context"
	"strings"

	"assignq/internal/gate"
	"assignq/internal/model"
	"assignq/internal/store"
)

const defaultResultPage, maxResultPage = 1000, 100_000

func (s *server) showResults(c *call) error {
	var statuses []string
	for _, list := range c.query["status"] {
		statuses = append(statuses, strings.Split(list, ",")...)
	}
	filter, err := gate.ResultFilter(c.query.Get("job"), statuses...)
	if err != nil {
		return err
	}
	from, limit, err := c.page(defaultResultPage, maxResultPage)
	if err != nil {
		return err
	}
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	if from >= int64(batch.JobCount) {
		return errBadCursor
	}
	if filter.BatchID = batch.ID; c.query.Has("limit") || c.query.Has("cursor") {
		filter.From = int(from)
		if filter.Beyond, err = s.pageEnd(c.Context(), batch, filter, limit); err != nil {
			return err
		}
		if filter.Beyond < int(batch.JobCount) {
			c.linkNext(int64(filter.Beyond))
		}
		if filter.Beyond == filter.From {
			// To the store, a Beyond of 0 is no bound. No job lies past the last.
			filter.From = int(batch.JobCount)
		}
	}
	return s.SendResults(c.out, c.Request, c.key, batch, filter, cmp.Or(strings.ToLower(c.query.Get("format")), "jsonl"))
}

// pageEnd returns the position at which the next page starts. A page stops short of any job
// that has no result yet, so that following the cursors mid-run skips none.
func (s *server) pageEnd(ctx context.Context, batch *store.Batch, filter store.ResultFilter, limit int) (int, error) {
	filtered := filter.JobID != "" || len(filter.Statuses) > 0
	end := int(batch.JobCount)
	if !filtered {
		end = min(end, filter.From+limit)
	}
	if !batch.Ended() {
		finished, err := s.Service.Store.FinishedPositions(ctx, store.FinishedPositionsParams{
			BatchID: batch.ID, First: int32(filter.From), Beyond: int32(min(end, filter.From+maxResultPage)),
		})
		if err != nil {
			return 0, err
		}
		end = filter.From
		for len(finished) > 0 && int(finished[0]) == end {
			finished, end = finished[1:], end+1
		}
	}
	if !filtered || end == filter.From {
		return end, nil
	}
	filter.Beyond, filter.Limit = end, limit+1
	seen := 0
	err := s.Service.Store.Results(ctx, filter, func(result *model.Result) error {
		if seen++; seen > limit {
			end = result.Position
		}
		return nil
	})
	return end, err
}
