package cli

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"assignq/internal/jobs"
	"assignq/internal/phrase"
	"assignq/internal/store"
)

func count(n int, singular, plural string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(n, singular, plural)
}

type cancelCommand struct {
	Batch batchReference `arg:"" help:"A batch's id or name, or last for the newest."`
	OutputFlags
}

func (c *cancelCommand) Run(ctx context.Context) error {
	return withBatch(ctx, needs{}, c.Batch, func(s *servers, batch *store.Batch) error {
		if batch.Ended() {
			say("Batch %d had already ended.", batch.ID)
		}
		ended, err := s.Cancel(ctx, batch.ID)
		if err != nil {
			return err
		}
		return regardless(c.writeStatus(ctx, s, &ended))
	})
}

type retryCommand struct {
	Batch batchReference `arg:"" help:"A batch's id or name, or last for the newest."`
	Wait  bool           `help:"Return once every job has a result. On the embedded stack, also solve them."`
}

func (c *retryCommand) Run(ctx context.Context) error {
	var need needs
	if c.Wait {
		need = needs{queue: queueIfEmbedded, connections: WorkFlags{}.concurrency()}
	}
	return withBatch(ctx, need, c.Batch, func(s *servers, batch *store.Batch) error {
		reopened, retried, err := s.Retry(ctx, batch.ID)
		if err != nil {
			return err
		}
		if retried == 0 {
			fmt.Printf("Batch %d has no failed or canceled jobs.\n", batch.ID)
		} else {
			fmt.Printf("Batch %d: %s queued again.\n", batch.ID, count(retried, "job", ""))
		}
		if c.Wait {
			return s.awaitAndSummarise(ctx, &reopened, os.Stdout)
		}
		s.sayIfUnattended(ctx, &reopened)
		return nil
	})
}

type verifyCommand struct {
	BatchArgument
}

func (verifyCommand) Help() string {
	return "Each fault is printed with its job. The exit code is 3 if there is any."
}

func (c *verifyCommand) Run(ctx context.Context) error {
	return withBatch(ctx, needs{}, c.Batch, func(s *servers, batch *store.Batch) error {
		faults := 0
		checked, err := s.Verify(ctx, batch.ID, func(finding jobs.Finding) {
			faults++
			place := "the batch"
			if finding.Position >= 0 {
				place = fmt.Sprintf("job %s (number %d)", finding.JobID, finding.Position+1)
			}
			fmt.Println(phrase.Printable(place + ": " + finding.Fault))
		})
		if err != nil {
			return err
		}
		if faults > 0 {
			fmt.Printf("Batch %d: %s checked, %s.\n", batch.ID, count(checked, "result", ""), count(faults, "fault", ""))
			return errUnanswered
		}
		fmt.Printf("Batch %d: %s checked, all sound.\n", batch.ID, count(checked, "result", ""))
		if !batch.Ended() {
			say("The batch is unfinished, so more results are to come.")
		}
		return nil
	})
}

type pruneCommand struct {
	OlderThan age  `required:"" placeholder:"AGE" help:"Remove batches that ended longer ago than this, such as 30d or 12h."`
	DryRun    bool `help:"List what would be removed, and remove nothing."`
}

func (pruneCommand) Help() string {
	return `Unfinished batches are never removed, nor those whose replies are unsent.
It works in small steps, and the next prune finishes one that was interrupted.

Examples:
  assignq prune --older-than 30d --dry-run`
}

func (c *pruneCommand) Run(ctx context.Context) error {
	s, err := connect(ctx, needs{})
	if err != nil {
		return err
	}
	defer s.Close()
	verb := "Removed"
	if c.DryRun {
		verb = "Would remove"
	}
	var batches, results int
	err = s.Prune(ctx, time.Now().Add(-time.Duration(c.OlderThan)), c.DryRun, func(batch *store.Batch) error {
		batches, results = batches+1, results+int(batch.JobCount)
		_, err := fmt.Printf("%s batch %d (%s), ended %s\n", verb, batch.ID, phrase.Printable(batch.Name),
			batch.FinishedAt.Format(time.DateTime))
		return err
	})
	fmt.Printf("%s %s with %s.\n", verb, count(batches, "batch", "batches"), count(results, "job", ""))
	return err
}

// age is a duration that may also be given in days.
type age time.Duration

func (a *age) UnmarshalText(text []byte) error {
	const maxDays = 36500
	duration, err := time.ParseDuration(string(text))
	if number, inDays := strings.CutSuffix(string(text), "d"); inDays {
		var days uint64
		days, err = strconv.ParseUint(number, 10, 64)
		duration = time.Duration(min(days, maxDays)) * 24 * time.Hour
	}
	if err != nil || duration < 0 {
		return fmt.Errorf("%q is not an age: write 30d, 12h or 90m", text)
	}
	*a = age(duration)
	return nil
}
