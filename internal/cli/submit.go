package cli

import (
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
	Name           string    `group:"Batch" placeholder:"TEXT" help:"A name for the batch. The default is the first file's."`
	Priority       string    `group:"Batch" enum:"low,normal,high" default:"normal" help:"low, normal or high. A higher one overtakes any backlog."`
	At             startTime `group:"Batch" placeholder:"TIME" help:"Start later: 22:00, \"2027-01-31 06:30\", an RFC 3339 time, or a delay such as 90m."`
	Strict         bool      `group:"Batch" help:"Store nothing unless every job is valid."`
	IdempotencyKey string    `group:"Batch" placeholder:"KEY" help:"Makes a rerun with the same key and jobs return the first run's batch."`
}

// submit stores and queues a batch, and tells the user what they would not expect.
func (f *BatchFlags) submit(ctx context.Context, s *servers, input *InputFlags, sources []format.Source) (jobs.Receipt, error) {
	name := f.Name
	if name == "" {
		name = defaultName(input.Files)
	}
	counter := newProgress()
	receipt, err := s.Submit(ctx, jobs.Submission{
		NewBatch: store.NewBatch{
			Name: name, Source: store.SourceCommand, Priority: f.Priority, StartAt: f.At.Time, IdempotencyKey: f.IdempotencyKey,
		},
		Sources: sources, Options: input.Reading, Strict: f.Strict, Progress: counter.reading,
	})
	counter.clear()
	if errors.Is(err, jobs.ErrStrict) {
		sayInvalid(&receipt)
	}
	switch batch := receipt.Batch; {
	case err != nil:
	case receipt.Repeated:
		say("Batch %d already has this idempotency key, so nothing new was stored.", batch.ID)
	case !f.At.IsZero():
		say("Batch %d starts at %s, %s.", batch.ID, jobs.Moment(batch.StartAt), humanize.RelTime(time.Now(), batch.StartAt, "from now", "ago"))
	}
	return receipt, err
}

func sayInvalid(receipt *jobs.Receipt) {
	for _, reason := range receipt.Errors {
		say("invalid: %s", reason)
	}
	if rest := receipt.Invalid - len(receipt.Errors); rest > 0 {
		say("... and %s more invalid.", humanize.Comma(int64(rest)))
	}
}

func defaultName(files []string) string {
	const maxBytes = 200
	name := "standard input"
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
