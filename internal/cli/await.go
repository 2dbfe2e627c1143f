package cli

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"assignq/internal/store"
)

// noticeInterval is how long a wait goes before it looks for what might hold the batch up.
const noticeInterval = 2 * time.Second

// await shows progress until the batch ends. With work set, this process is a worker meanwhile.
func (s *servers) await(ctx context.Context, batch *store.Batch, work *WorkFlags) (store.Batch, error) {
	if batch.Ended() {
		return *batch, nil
	}
	group, waiting := errgroup.WithContext(ctx)
	waiting, stop := context.WithCancel(waiting)
	if work != nil {
		group.Go(func() error { return s.Work(waiting, work.config()) })
	}

	bar := newProgress()
	var told []string
	lastLook := time.Now()
	latest, err := s.Await(waiting, batch.ID, func(batch *store.Batch) {
		if time.Since(lastLook) > noticeInterval {
			lastLook = time.Now()
			notices, _ := s.Notices(waiting, batch) // they are only advice
			if len(notices) > 0 && !slices.Equal(notices, told) {
				bar.clear()
				say("%s", strings.Join(notices, "\n"))
			}
			told = notices
		}
		bar.solving(batch)
	})
	bar.clear()
	stop()
	if workErr := group.Wait(); workErr != nil {
		return latest, workErr
	}
	if errors.Is(err, context.Canceled) {
		say("Batch %d is stored and unfinished. `assignq wait %[1]d` resumes it, and `assignq cancel %[1]d` ends it.", batch.ID)
	}
	return latest, err
}

// awaitAndSummarise waits as `enqueue --wait` and `assignq wait` do. On the embedded stack
// there may be no other worker, so it works too.
func (s *servers) awaitAndSummarise(ctx context.Context, batch *store.Batch, out io.Writer) error {
	ended, err := s.await(ctx, batch, s.workIfEmbedded())
	if err != nil {
		return err
	}
	return s.summarise(ctx, &ended, out)
}

func (s *servers) workIfEmbedded() *WorkFlags {
	if s.stack == nil {
		return nil
	}
	return &WorkFlags{}
}

func (s *servers) sayIfUnattended(ctx context.Context, batch *store.Batch) {
	if workers, err := s.Store.LiveWorkers(ctx); err != nil || len(workers) > 0 || batch.Ended() {
		return
	}
	if s.stack != nil {
		say("Nothing is running to work batch %d: start `assignq up`, or `assignq wait %[1]d`.", batch.ID)
	} else {
		say("No worker is running: batch %d will start when one does.", batch.ID)
	}
}
