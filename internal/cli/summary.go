package cli

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/dustin/go-humanize"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/report"
	"assignq/internal/store"
)

const errorsInSummary = 5

// summarise writes a batch's state, counts, first errors and notices.
// It returns errUnanswered if some of its jobs have no answer.
func (s *servers) summarise(ctx context.Context, batch *store.Batch, out io.Writer) error {
	var text bytes.Buffer
	counts := batch.Counts()
	fmt.Fprintf(&text, "Batch %d (%s): %s", batch.ID, phrase.Printable(batch.Name), batch.State)
	if batch.Ended() {
		if batch.StartedAt != nil {
			fmt.Fprintf(&text, " after %s", roughly(batch.Elapsed()))
		}
		fmt.Fprintf(&text, "%s\n", pace(batch))
	} else {
		fmt.Fprintf(&text, ", %s of %s jobs finished%s\n", humanize.Comma(int64(counts.Finished())),
			humanize.Comma(int64(batch.JobCount)), pace(batch))
	}
	if batch.DueAt != nil {
		fmt.Fprintf(&text, "Due %s: %s\n", jobs.Moment(*batch.DueAt), lateness(batch))
	}
	if counts.Finished() > 0 {
		_ = report.WriteCounts(&text, counts)
	}

	if counts[model.Invalid]+counts[model.Failed] > 0 {
		filter := store.ResultFilter{Statuses: []model.Status{model.Invalid, model.Failed}, Limit: errorsInSummary}
		err := s.Results(ctx, batch, filter, false, func(result *model.Result) error {
			fmt.Fprintf(&text, "  %s is %s: %s\n", phrase.Printable(result.ID), result.Status, phrase.Printable(result.Error))
			return nil
		})
		if err != nil {
			return err
		}
		if counts[model.Invalid]+counts[model.Failed] > errorsInSummary {
			fmt.Fprintf(&text, "  For the rest: assignq results %d --status invalid,failed\n", batch.ID)
		}
	}
	notices, err := s.Notices(ctx, batch)
	if err != nil {
		return err
	}
	for _, notice := range notices {
		fmt.Fprintln(&text, phrase.Printable(notice))
	}
	_, err = text.WriteTo(out)
	return cmp.Or(err, verdict(counts))
}

// lateness words how a batch that is due stands.
func lateness(batch *store.Batch) string {
	switch batch.Lateness() {
	case store.AtRisk:
		return "on course to be late"
	case store.Late:
		return "late by " + roughly(cmp.Or(batch.FinishedAt, new(time.Now())).Sub(*batch.DueAt)).String()
	}
	return "on time"
}

// pace words a batch's rate and time left, after a comma, or is empty while they would mean nothing.
func pace(batch *store.Batch) string {
	rate, left := batch.Pace()
	if rate == 0 || batch.Ended() && batch.JobCount < 100 {
		return ""
	}
	text := fmt.Sprintf(", %.2f jobs/s", rate)
	if rate >= 10 {
		text = ", " + humanize.Comma(int64(math.Round(rate))) + " jobs/s"
	}
	if !batch.Ended() {
		text += ", " + max(left, time.Second).Round(time.Second).String() + " left"
	}
	return text
}

func roughly(d time.Duration) time.Duration {
	switch {
	case d < time.Second:
		return max(d, time.Millisecond).Round(time.Millisecond)
	case d < time.Minute:
		return d.Round(100 * time.Millisecond)
	}
	return d.Round(time.Second)
}
