package jobs_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

func TestResultsForAMapHaveTheirOwnPoints(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	const triples = 2000
	var input strings.Builder
	for k := range triples {
		fmt.Fprintf(&input, `{"row_points":[[1,%d]],"column_points":[[2,3]]}`+"\n"+`{"costs":[[1]]}`+"\n"+`{"id":"bad-%[1]d"}`+"\n", k)
	}
	batch := await(t, bed, submit(t, bed, submission(input.String())))
	drawn := 0
	err := bed.Results(t.Context(), &batch, store.ResultFilter{From: 3}, true, func(r *model.Result) error {
		if r.Points == nil {
			return nil
		}
		drawn++
		if got := r.Points.Coordinates[0]; !slices.Equal(got, []float64{1, float64(r.Position) / 3}) {
			t.Errorf("job %d has the row points %v", r.Position, got)
		}
		return nil
	})
	if err != nil || drawn != triples-1 {
		t.Errorf("%d results have points: %v", drawn, err)
	}
}

func TestEveryReaderOfABatchFailsIfAPruneOrARetryOvertakesIt(t *testing.T) {
	t.Parallel()
	bed, ctx := testbed.New(t), t.Context()
	results := func(withPoints bool, filter store.ResultFilter) func(*store.Batch, func()) error {
		return func(batch *store.Batch, meddle func()) error {
			return bed.Results(ctx, batch, filter, withPoints, func(*model.Result) error { meddle(); return nil })
		}
	}
	readers := map[string]func(*store.Batch, func()) error{
		"results":  results(false, store.ResultFilter{}),
		"selected": results(false, store.ResultFilter{Statuses: []model.Status{model.Canceled}}),
		"map":      results(true, store.ResultFilter{}),
		"diff": func(batch *store.Batch, meddle func()) error {
			return bed.Diff(ctx, batch, batch, func(*report.Difference) error { meddle(); return nil })
		},
		"verify": func(batch *store.Batch, meddle func()) error {
			bed.SQL(t, "DELETE FROM assignq.results WHERE position = 0")
			_, err := bed.Verify(ctx, batch.ID, func(finding jobs.Finding) {
				if meddle(); finding.Position != 0 {
					t.Errorf("verify blames the batch: %+v", finding)
				}
			})
			return err
		},
	}
	for name, read := range readers {
		for _, pruning := range []bool{true, false} {
			batch, err := bed.Cancel(ctx, submit(t, bed, submission(strings.Repeat(`{"costs":[[1]]}`+"\n", 100))))
			if err != nil {
				t.Fatal(err)
			}
			got := read(&batch, sync.OnceFunc(func() {
				if pruning {
					err = bed.Prune(ctx, time.Now().Add(time.Hour), false, func(*store.Batch) error { return nil })
				} else {
					_, _, err = bed.Retry(ctx, batch.ID)
				}
			}))
			if err != nil || pruning != errors.Is(got, store.ErrNotFound) || pruning == errors.As(got, new(store.RetriedError)) {
				t.Errorf("%s, with pruning %v (%v), ended with %v", name, pruning, err, got)
			}
		}
	}
}
