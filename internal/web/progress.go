package web

import (
	"cmp"
	"fmt"
	"time"

	"assignq/internal/model"
	"assignq/internal/store"
)

// progress is a batch as its bar and its counts show it.
type progress struct {
	*store.Batch
	Title, Path string
	// Phase is the state, or "scheduled" or "canceling".
	Phase                     string
	Jobs, Finished, Retryable int
	Shares                    []share
	// Rate and Left are empty until known.
	Rate, Left string
}

// share is one part of a whole. Start and Width are percentages.
type share struct {
	Name         string
	Count        int
	Start, Width float64
}

func batchPath(id int64) string { return fmt.Sprintf("/batches/%d", id) }

func jobPath(batchID int64, position int) string {
	return fmt.Sprintf("%s/jobs/%d", batchPath(batchID), position+1)
}

func progressOf(batch *store.Batch) progress {
	counts := batch.Counts()
	p := progress{
		Batch: batch, Title: cmp.Or(batch.Name, fmt.Sprintf("Batch %d", batch.ID)), Path: batchPath(batch.ID), Phase: batch.State,
		Jobs: int(batch.JobCount), Finished: counts.Finished(), Retryable: counts[model.Failed] + counts[model.Canceled],
		Shares: sharesOf(model.StatusNames, counts[:], int(batch.JobCount)),
	}
	rate, left := batch.Pace()
	if rate > 0 && p.Jobs > 1 {
		p.Rate = rounded(rate) + " jobs/s"
	}
	switch {
	case batch.Ended():
	case batch.CanceledAt != nil:
		p.Phase, p.Rate = "canceling", ""
	case batch.StartAt.After(time.Now()):
		p.Phase = "scheduled"
	case rate > 0:
		p.Left = span(max(left, time.Second))
	}
	return p
}

func (p *progress) refresh() time.Duration {
	switch {
	case p.Ended():
		return 0
	case p.Phase == "scheduled":
		return idleRefresh
	}
	return busyRefresh
}

// sharesOf leaves out the parts that are empty, and keeps the others wide enough to see.
func sharesOf(names []string, counts []int, whole int) []share {
	const narrowest = 0.8
	var shares []share
	start := 0.0
	for k, count := range counts {
		if count > 0 {
			width := max(narrowest, 100*float64(count)/float64(whole))
			shares = append(shares, share{names[k], count, start, width})
			start += width
		}
	}
	for k := range shares {
		shares[k].Start *= 100 / max(start, 100)
		shares[k].Width *= 100 / max(start, 100)
	}
	return shares
}
