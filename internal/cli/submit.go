package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
)

// BatchFlags describe a batch to be stored.
type BatchFlags struct {
	Name           string     `group:"Batch" placeholder:"TEXT" help:"A name for the batch. The default is the first file's."`
	Priority       string     `group:"Batch" enum:"low,normal,high" default:"normal" help:"low, normal or high. A higher one overtakes any backlog."`
	At             startTime  `group:"Batch" placeholder:"TIME" help:"Start later: 22:00, \"22:00 Europe/Berlin\", \"2027-01-31 06:30\", an RFC 3339 time, or a delay such as 90m."`
	Due            dueTime    `group:"Batch" placeholder:"TIME" help:"When the batch should have ended, written as for --at and counted from the start. Status then shows whether it is late."`
	Strict         bool       `group:"Batch" help:"Store nothing unless every job is valid."`
	IdempotencyKey string     `group:"Batch" placeholder:"KEY" help:"Makes a rerun with the same key and jobs return the first run's batch."`
	Webhook        webhookURL `group:"Webhooks" placeholder:"URL" help:"Tell this URL when the batch ends or is late. \"assignq keys secret --keyless\" prints the signing secret."`
	WebhookFlags
}

// submit stores and queues files as a batch.
func (f *BatchFlags) submit(ctx context.Context, s *servers, input *InputFlags, sources []format.Source) (jobs.Receipt, error) {
	batch := store.NewBatch{Name: defaultName(input.jobPaths())}
	return f.submitAs(ctx, s, jobs.Submission{NewBatch: batch, Sources: sources, Options: input.Reading})
}

// submitAs lays the flags over a submission, stores it, and tells the user what they would not expect.
func (f *BatchFlags) submitAs(ctx context.Context, s *servers, submission jobs.Submission) (jobs.Receipt, error) {
	if err := submission.Schedule(string(f.At), string(f.Due), time.Local); err != nil {
		return jobs.Receipt{}, usagef("--%w", err)
	}
	counter := newProgress()
	submission.Name = cmp.Or(f.Name, submission.Name)
	submission.Source, submission.Priority = store.SourceCommand, f.Priority
	submission.IdempotencyKey, submission.WebhookURL = f.IdempotencyKey, string(f.Webhook)
	submission.Strict, submission.Progress = f.Strict, counter.reading
	receipt, err := s.Submit(ctx, submission)
	counter.clear()
	if errors.Is(err, jobs.ErrStrict) {
		sayInvalid(&receipt)
	}
	if err == nil {
		f.sayStored(&receipt)
	}
	return receipt, err
}

func (f *BatchFlags) sayStored(receipt *jobs.Receipt) {
	batch := &receipt.Batch
	if receipt.Repeated {
		say("Batch %d already has this idempotency key, so nothing new was stored.", batch.ID)
		return
	}
	when := func(t time.Time) string {
		return jobs.Moment(t) + ", " + humanize.RelTime(time.Now(), t, "from now", "ago")
	}
	if f.At != "" {
		say("Batch %d starts at %s.", batch.ID, when(batch.StartAt))
	}
	if batch.DueAt != nil {
		say("Batch %d is due at %s.", batch.ID, when(*batch.DueAt))
	}
}

func sayInvalid(receipt *jobs.Receipt) {
	for _, fault := range receipt.Errors {
		say("invalid: %s", fault)
	}
	if rest := receipt.Invalid - len(receipt.Errors); rest > 0 {
		say("... and %s more invalid.", humanize.Comma(int64(rest)))
	}
}

func defaultName(files []string) string {
	const maxBytes = 200
	name := "standard input"
	if len(files) == 0 {
		return "points"
	}
	if files[0] != "-" {
		path, _ := filepath.Abs(files[0])
		name = filepath.Base(path)
	}
	name = strings.ToValidUTF8(name[:min(len(name), maxBytes)], "?")
	if len(files) > 1 {
		name += fmt.Sprintf(" and %d more", len(files)-1)
	}
	return name
}
