package api

import (
	"context"
	"math"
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
	following, err := c.flag("follow")
	if err != nil {
		return err
	}
	if filter.From, err = c.number("from", 0, 0, math.MaxInt32); err != nil {
		return err
	}
	batch, err := s.batchOf(c)
	if err != nil {
		return err
	}
	filter.BatchID, filter.From = batch.ID, min(filter.From, int(batch.JobCount))
	paged := c.query.Has("limit") || c.query.Has("cursor")
	switch {
	case following && paged:
		return gate.BadParameter("follow sends all results in one response, so it takes no limit or cursor")
	case following:
		return s.followResults(c, batch, filter, c.format("jsonl"))
	case paged:
		if err := s.narrowToPage(c, batch, &filter); err != nil {
			return err
		}
	}
	return s.SendResults(c.Caller, batch, filter, c.format("jsonl"))
}

// narrowToPage bounds the filter by the cursor and the limit, and points the client to the next page.
func (s *server) narrowToPage(c *call, batch *store.Batch, filter *store.ResultFilter) error {
	cursor, limit, err := c.page(defaultResultPage, maxResultPage)
	if err != nil {
		return err
	}
	if cursor >= int64(batch.JobCount) {
		return errBadCursor
	}
	filter.From = max(filter.From, int(cursor))
	if filter.Beyond, err = s.pageEnd(c.Context(), batch, *filter, limit); err != nil {
		return err
	}
	if filter.Beyond < int(batch.JobCount) {
		c.linkNext(int64(filter.Beyond))
	}
	if filter.Beyond == filter.From {
		// To the store, a Beyond of 0 is no bound. No job lies past the last.
		filter.From = int(batch.JobCount)
	}
	return nil
}

// pageEnd returns the position at which the next page starts. A page stops short of any job
// that has no result yet, so that following the cursors mid-run skips none.
func (s *server) pageEnd(ctx context.Context, batch *store.Batch, filter store.ResultFilter, limit int) (int, error) {
	if filter.JobID == "" && len(filter.Statuses) == 0 {
		return s.finishedFrom(ctx, batch, filter.From, min(int(batch.JobCount), filter.From+limit))
	}
	end, err := s.finishedFrom(ctx, batch, filter.From, int(batch.JobCount))
	if err != nil || end == filter.From {
		return end, err
	}
	filter.Beyond, filter.Limit = end, limit+1
	seen := 0
	err = s.Service.Store.Results(ctx, filter, func(result *model.Result) error {
		if seen++; seen > limit {
			end = result.Position
		}
		return nil
	})
	return end, err
}

// finishedFrom returns the end of a run of finished jobs that starts at from, and stops at beyond or sooner.
func (s *server) finishedFrom(ctx context.Context, batch *store.Batch, from, beyond int) (int, error) {
	if batch.Ended() {
		return beyond, nil
	}
	finished, err := s.Service.Store.FinishedPositions(ctx, store.FinishedPositionsParams{
		BatchID: batch.ID, First: int32(from), Beyond: int32(min(beyond, from+maxResultPage)),
	})
	for len(finished) > 0 && int(finished[0]) == from {
		finished, from = finished[1:], from+1
	}
	return from, err
}
