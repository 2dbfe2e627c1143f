package jobs_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"assignq/internal/model"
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
	err := bed.Results(t.Context(), store.ResultFilter{BatchID: batch.ID, From: 3}, "geojson", func(r *model.Result) error {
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
