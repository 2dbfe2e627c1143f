package web

import (
	"cmp"
	"context"
	"net/url"
	"strconv"

	"assignq/internal/gate"
	"assignq/internal/store"
)

const (
	jobsPerPage      = 25
	failuresShown    = 4
	leftOutJobsShown = 8
	// A running batch of more than countedLive jobs is not read through for its rows left out at every refresh.
	countedLive = 20_000
)

type batchPage struct {
	progress
	Notices      []string
	Failures     []store.Outline
	MoreFailures bool
	Plots        plots
	LeftOut      store.LeftOut

	// Status and JobID are the filter, and Earlier and Later the links to other pages of it.
	Status, JobID  string
	Listed         []store.Outline
	Earlier, Later string
}

func (s *Site) batchOf(v *visit) (*store.Batch, error) {
	return s.gate.FindBatch(v.Context(), v.Key, v.PathValue("id"))
}

// filterOf takes one status, as the page's tabs offer no more.
func filterOf(v *visit) (store.ResultFilter, error) {
	query := v.URL.Query()
	if status := query.Get("status"); status != "" {
		return gate.ResultFilter(query.Get("job"), status)
	}
	return gate.ResultFilter(query.Get("job"))
}

func (s *Site) showBatch(v *visit) error {
	batch, err := s.batchOf(v)
	if err != nil {
		return err
	}
	ctx, cancel := v.queryContext()
	defer cancel()
	b := batchPage{progress: progressOf(batch)}
	if err := s.listJobs(ctx, v, &b); err != nil {
		return err
	}
	if b.Notices, err = s.service.Notices(ctx, batch); err != nil {
		return err
	}
	if b.Failures, err = s.failures(ctx, batch, failuresShown); err != nil {
		return err
	}
	b.MoreFailures = len(b.Failures) < int(batch.Failed+batch.Invalid)
	if batch.Ended() || b.Jobs <= countedLive {
		if b.LeftOut, err = s.service.Store.LeftOut(ctx, batch.ID, leftOutJobsShown); err != nil {
			return err
		}
	}
	sample, err := s.service.Store.OutlinesAt(ctx, batch.ID, samplePositions(b.Jobs))
	if err := s.service.Store.Confirm(ctx, batch, err); err != nil {
		return err
	}
	b.Plots = plotsOf(sample, b.Jobs)
	return v.render(page{Template: "batch", Title: b.Title, Refresh: b.refresh(), Content: b})
}

// listJobs pages by job number rather than by offset, so that a late page is as quick as the first.
func (s *Site) listJobs(ctx context.Context, v *visit, b *batchPage) error {
	filter, err := filterOf(v)
	if err != nil {
		return err
	}
	filter.BatchID, b.Status, b.JobID = b.ID, v.URL.Query().Get("status"), filter.JobID
	matching := b.Finished
	if filter.Statuses != nil {
		matching = b.Counts()[filter.Statuses[0]]
	}
	if matching == 0 {
		return nil
	}
	// Asking for no more than there are ends the search at the last of them.
	filter.Limit = min(matching, jobsPerPage+1)
	filter.From, filter.Beyond = min(max(v.number("from")-1, 0), b.Jobs), min(v.number("to"), b.Jobs)
	backwards := filter.Beyond > 0
	if b.Listed, err = s.service.Store.Outlines(ctx, filter, backwards); err != nil || len(b.Listed) == 0 {
		return err
	}
	more := len(b.Listed) > jobsPerPage
	if more && backwards {
		b.Listed = b.Listed[1:]
	} else if more {
		b.Listed = b.Listed[:jobsPerPage]
	}
	link := func(bound string, number int) string {
		query := url.Values{bound: {strconv.Itoa(number)}}
		if b.Status != "" {
			query.Set("status", b.Status)
		}
		if b.JobID != "" {
			query.Set("job", b.JobID)
		}
		return b.Path + "?" + query.Encode() + "#jobs"
	}
	if first := b.Listed[0].Position; backwards && more || filter.From > 0 {
		b.Earlier = link("to", first)
	}
	if last := b.Listed[len(b.Listed)-1].Position; !backwards && more || backwards && filter.Beyond < b.Jobs {
		b.Later = link("from", last+2)
	}
	return nil
}

func (s *Site) download(v *visit) error {
	batch, err := s.batchOf(v)
	if err != nil {
		return err
	}
	filter, err := filterOf(v)
	if err != nil {
		return err
	}
	if number := min(v.number("number"), int(batch.JobCount)+1); number > 0 {
		filter.From, filter.Beyond = number-1, number
	}
	return s.gate.SendResults(v.Caller, batch, filter, cmp.Or(v.URL.Query().Get("format"), "csv"))
}

func (s *Site) cancel(v *visit) error {
	return s.change(v, func(id int64) error {
		_, err := s.gate.Cancel(v.Context(), id)
		return err
	})
}

func (s *Site) retry(v *visit) error {
	return s.change(v, func(id int64) error {
		_, _, err := s.service.Retry(v.Context(), id)
		return err
	})
}

// change acts on a batch that the visitor may see, and goes back to the page that asked.
func (s *Site) change(v *visit, act func(batchID int64) error) error {
	batch, err := s.batchOf(v)
	if err != nil {
		return err
	}
	if err := act(batch.ID); err != nil {
		return err
	}
	v.redirect(pathOr(v.PostFormValue("next"), batchPath(batch.ID)))
	return nil
}
