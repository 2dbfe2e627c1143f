package web

import (
	"context"
	"slices"
	"time"

	"assignq/internal/model"
	"assignq/internal/store"
)

const batchesPerPage = 20

type overview struct {
	LastDay store.LastDayRow
	Backlog store.BacklogRow
	Waited  time.Duration
	Workers []store.Worker
	// Working counts the workers that have no trouble, and Slots the jobs that they take at once.
	Working, Slots int
	Troubles       []string
	Batches        []batchLine
	// Before is the id that this page starts under, and Older the one that the next does. Either may be 0.
	Before, Older int64
}

type batchLine struct {
	progress
	// Failures has the batch's first failed job, and its first invalid one.
	Failures []store.Outline
}

func (s *Site) showOverview(v *visit) (err error) {
	ctx, cancel := v.queryContext()
	defer cancel()
	owner := v.Key.ID
	if v.Key.Admin {
		owner = 0
	}
	o := overview{Before: int64(v.number("before"))}
	if o.LastDay, err = s.service.Store.LastDay(ctx, owner); err != nil {
		return err
	}
	if o.Backlog, err = s.service.Store.Backlog(ctx); err != nil {
		return err
	}
	o.Waited = time.Duration(max(1, o.Backlog.OldestWaitSeconds)) * time.Second
	if o.Workers, err = s.service.Store.LiveWorkers(ctx); err != nil {
		return err
	}
	for _, worker := range o.Workers {
		if worker.Trouble == "" {
			o.Working, o.Slots = o.Working+1, o.Slots+int(worker.Concurrency)
		} else if trouble := "A worker cannot work: " + worker.Trouble; !slices.Contains(o.Troubles, trouble) {
			o.Troubles = append(o.Troubles, trouble)
		}
	}
	batches, err := s.service.Store.Batches(ctx, store.BatchPage{Before: o.Before, KeyID: owner, Size: batchesPerPage + 1})
	if err != nil {
		return err
	}
	if len(batches) > batchesPerPage {
		batches = batches[:batchesPerPage]
		o.Older = batches[batchesPerPage-1].ID
	}
	for k := range batches {
		failures, err := s.failures(ctx, &batches[k], 1)
		if err != nil {
			return err
		}
		o.Batches = append(o.Batches, batchLine{progressOf(&batches[k]), failures})
	}
	refresh := idleRefresh
	if o.Backlog.Batches > 0 && o.Working > 0 {
		refresh = busyRefresh
	}
	return v.render(page{Template: "overview", Title: "Batches", Refresh: refresh, Content: o})
}

// failures returns the first few failed jobs of a batch, and as many invalid ones.
func (s *Site) failures(ctx context.Context, batch *store.Batch, most int) ([]store.Outline, error) {
	var failures []store.Outline
	for _, status := range []model.Status{model.Failed, model.Invalid} {
		if count := batch.Counts()[status]; count > 0 {
			some, err := s.service.Store.Outlines(ctx,
				store.ResultFilter{BatchID: batch.ID, Statuses: []model.Status{status}, Limit: min(count, most)}, false)
			if err != nil {
				return nil, err
			}
			failures = append(failures, some...)
		}
	}
	return failures, nil
}
