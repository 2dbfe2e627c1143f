package jobs

import (
	"context"
	"fmt"
	"slices"
	"time"

	"assignq/internal/store"
)

// retentionInterval is how often a worker with a retention looks for batches that have outlived it.
const retentionInterval = time.Minute

// Prune removes the batches that ended before the cutoff, and calls removed with each. It spares
// those whose replies are unsent, and first finishes what an interrupted prune left. A dry run only makes the calls.
func (s *Service) Prune(ctx context.Context, cutoff time.Time, dryRun bool, removed func(*store.Batch) error) error {
	for page := (store.BatchesEndedBeforeParams{Cutoff: cutoff}); ; {
		batches, err := s.Store.BatchesEndedBefore(ctx, page)
		if err != nil {
			return fmt.Errorf("find old batches: %w", err)
		}
		found := len(batches)
		if found > 0 {
			page.AfterEnd, page.AfterID = *batches[found-1].FinishedAt, batches[found-1].ID
		}
		if !dryRun {
			if batches, err = s.remove(ctx, batches, cutoff); err != nil {
				return fmt.Errorf("remove old batches: %w", err)
			}
		}
		for k := range batches {
			if err := removed(&batches[k]); err != nil {
				return err
			}
		}
		if found == 0 {
			return nil
		}
	}
}

// remove returns the batches that it removed, which excludes any that a retry has reopened meanwhile.
func (s *Service) remove(ctx context.Context, batches []store.Batch, cutoff time.Time) ([]store.Batch, error) {
	ids := make([]int64, len(batches))
	for k, batch := range batches {
		ids[k] = batch.ID
	}
	condemned, err := s.Store.CondemnBatches(ctx, ids, cutoff)
	if err != nil {
		return nil, err
	}
	batches = slices.DeleteFunc(batches, func(b store.Batch) bool { return !slices.Contains(condemned, b.ID) })
	return batches, s.Store.DeleteCondemned(ctx)
}

func (w *worker) pruneOutlived(ctx context.Context) error {
	batches := 0
	err := w.Prune(ctx, time.Now().Add(-w.config.Retention), false, func(*store.Batch) error {
		batches++
		return nil
	})
	if batches > 0 {
		w.Log.Info("pruned old batches", "batches", batches)
	}
	return err
}
