package jobs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"assignq/internal/store"
)

// Notices says, in sentences, what keeps a batch from making progress.
func (s *Service) Notices(ctx context.Context, batch *store.Batch) ([]string, error) {
	if batch.Ended() {
		return nil, nil
	}
	var notices []string
	if batch.CanceledAt != nil {
		notices = append(notices, "The batch is being canceled.")
	} else if batch.StartedAt == nil && batch.StartAt.After(time.Now()) {
		notices = append(notices, "The batch starts at "+Moment(batch.StartAt)+".")
	}
	workers, err := s.Store.LiveWorkers(ctx)
	if err != nil {
		return nil, err
	}
	if len(workers) == 0 {
		return append(notices, "No live worker: start `worker` or `assignq up`, and the batch will run."), nil
	}
	notices = append(notices, troubles(workers)...)
	if batch.StartedAt == nil && len(notices) == 0 {
		ahead, err := s.Store.BatchAhead(ctx, batch.ID)
		if err == nil {
			notices = append(notices, fmt.Sprintf("Batch %d is ahead of this one, which starts when workers are free. "+
				"A higher priority would go first.", ahead))
		} else if !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
	}
	var largest int64
	for _, worker := range workers {
		largest = max(largest, worker.Memory)
	}
	oversized, err := s.Store.OversizedChunks(ctx, batch.ID, largest)
	if err != nil || oversized.Jobs == 0 {
		return notices, err
	}
	which := fmt.Sprintf("job number %d, which needs", oversized.FirstPosition+1)
	if oversized.Jobs > 1 {
		which = fmt.Sprintf("%d jobs, from number %d on, which need up to", oversized.Jobs, oversized.FirstPosition+1)
	}
	return append(notices, fmt.Sprintf("No worker can hold %s %s of memory by estimate; the largest has %s, and tries "+
		"each such job alone. If that is too little, start a worker with more --memory.",
		which, humanize.IBytes(uint64(oversized.Memory)), humanize.IBytes(uint64(largest)))), nil
}

// troubles gives one sentence to each trouble, however many workers have it.
func troubles(workers []store.Worker) (notices []string) {
	const mostNotices = 3
	byTrouble := map[string][]store.Worker{}
	for _, worker := range workers {
		if worker.Trouble != "" {
			byTrouble[worker.Trouble] = append(byTrouble[worker.Trouble], worker)
		}
	}
	for _, trouble := range slices.Sorted(maps.Keys(byTrouble)) {
		troubled := byTrouble[trouble]
		who := fmt.Sprintf("The worker on %s (pid %d) is", troubled[0].Host, troubled[0].PID)
		if len(troubled) > 1 {
			who = fmt.Sprintf("%d workers are", len(troubled))
		}
		notices = append(notices, who+" in trouble: "+trouble)
	}
	return notices[:min(len(notices), mostNotices)]
}

// Moment writes a time for people, with the zone spelled out.
func Moment(t time.Time) string { return t.Local().Format("Mon 2006-01-02 15:04:05 MST (-07:00)") }
