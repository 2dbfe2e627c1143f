package store_test

import (
	"errors"
	"math"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// claimed stores a batch of one chunk, and claims it.
func claimed(t *testing.T, bed *testbed.Bed, jobs int) store.Chunk {
	upload := store.NewUpload()
	defer upload.Close()
	for range jobs {
		check(t, upload.Add(&model.Job{ID: "job"}, 1<<20))
	}
	_, _, err := bed.Store.CreateBatch(t.Context(),
		store.NewBatch{Source: store.SourceCommand, Priority: store.PriorityNormal}, upload)
	check(t, err)
	return claimNext(t, bed)
}

func claimNext(t *testing.T, bed *testbed.Bed) store.Chunk {
	subqueue := store.Subqueue{Priority: store.PriorityNormal, Submitter: store.SourceCommand}
	claims, err := bed.Store.Claim(t.Context(), 7, subqueue, math.MaxInt64)
	check(t, err)
	if again, err := bed.Store.Claim(t.Context(), 8, subqueue, math.MaxInt64); err != nil || len(claims) != 1 || len(again) != 0 {
		t.Fatalf("the first claim gave %d chunks, and the second %d: %v", len(claims), len(again), err)
	}
	return claims[0].Chunk
}

func setOf(chunk store.Chunk, results ...model.Result) *store.Progress {
	var progress store.Progress
	for k := range results {
		progress.Add(&chunk, &results[k])
	}
	return &progress
}

func TestOnlyOneOfManyWritersCommits(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	chunk := claimed(t, bed, 2)
	var won, lost atomic.Int32
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			if err := bed.Store.Commit(t.Context(), 7, setOf(chunk, model.Result{ID: "job"})); err == nil {
				won.Add(1)
			} else if errors.Is(err, store.ErrChunkLost) {
				lost.Add(1)
			}
		})
	}
	if writers.Wait(); won.Load() != 1 || lost.Load() != 7 {
		t.Fatalf("%d won and %d lost", won.Load(), lost.Load())
	}
	bed.ExpectSQL(t, "SELECT state, finished, (SELECT count(*) FROM assignq.job_results) FROM assignq.batch_summary",
		"running|1|1")
}

func TestALateCommitChangesNothing(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	late := claimed(t, bed, 1)
	_, err := bed.Store.ReleaseAbandonedChunks(t.Context())
	check(t, err)
	heir := claimNext(t, bed)
	if err := bed.Store.Commit(t.Context(), 7, setOf(late, model.Result{ID: "late"})); !errors.Is(err, store.ErrChunkLost) {
		t.Fatalf("the late commit gave %v", err)
	}
	check(t, bed.Store.Commit(t.Context(), 8, setOf(heir, model.Result{ID: "heir"})))
	bed.ExpectSQL(t, "SELECT state, job_id FROM assignq.batch_summary JOIN assignq.job_results USING (batch_id)", "done|heir")
}

func TestResultsComeBackWhole(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	want := []model.Result{
		{
			ID: "Zoë's", Status: model.Feasible, Objective: problem.MinimaxSum, Method: model.MethodMILP, Rows: 3, Columns: 2,
			Tags: []byte(`{"a": [1]}`), Durations: true, SolveMS: 0.25,
			Names:  problem.Names{RowNames: []string{"a", "b", ""}, ColumnNames: []string{`"y",{}`, "x"}},
			Bounds: [2]problem.Bounds{{EachMax: 1}, {EachMin: 1, EachMax: 1}},
			Solution: problem.Solution{
				Outcome: problem.Feasible,
				Pairs:   []problem.Pair{{Row: 0, Column: 1, Cost: 0.1}, {Row: 2, Column: 0, Cost: 0.30000000000000004}},
				Value:   problem.Some(0.30000000000000004), Total: 0.4, Bound: problem.Some(-1e300), Warnings: []string{"careful"},
				Certificate: problem.Certificate{
					Blocking:  &problem.Blocking{Side: problem.ColumnSide, Members: []int32{1}},
					Shortfall: &problem.Blocking{Members: []int32{0, 2}},
					Duals:     &problem.Duals{Rows: []float64{1, 2, 3}, Columns: []float64{4, 5}, PerPair: 6},
				},
				Covering: &problem.Covering{
					BasicLevel: problem.Some(1.5), FinalLevel: problem.Some(2.5), UncoveredBasic: problem.Some[int64](3), UncoveredFinal: problem.Some[int64](4),
					Circles: 5, ForcedSteps: 6, ChoiceSteps: 7, Modifications: 8, Repairs: 9, ResolvedBy: problem.ByModification,
				},
			},
		},
		{Position: 1, ID: "bad", Status: model.Invalid, Error: "ragged", Solution: problem.Solution{Pairs: []problem.Pair{}}},
	}
	chunk := claimed(t, bed, len(want))
	check(t, bed.Store.Commit(t.Context(), 7, setOf(chunk, want...)))
	var got []model.Result
	check(t, bed.Store.Results(t.Context(), store.ResultFilter{BatchID: chunk.BatchID}, func(r *model.Result) error {
		got = append(got, *r)
		return nil
	}))
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %+v\nwant %+v", got, want)
	}
	bed.ExpectSQL(t, "SELECT job_id, value, total, pair_count, unassigned_count, error FROM assignq.job_results "+
		"ORDER BY position",
		"Zoë's|0.30000000000000004|0.4|2|1|\nbad|||||ragged")
	bed.ExpectSQL(t, "SELECT row_index, column_index, row_name, column_name, cost, is_bottleneck FROM assignq.assignments",
		"0|1|a|x|0.1|f\n"+`2|0|R3|"y",{}|0.30000000000000004|t`)
	bed.ExpectSQL(t, "SELECT row_index, row_name FROM assignq.unassigned_rows", "1|b")
	bed.ExpectSQL(t, `SELECT basic_level, final_level, levels, uncovered_basic, uncovered_final, circles, forced_steps, choice_steps,
		modifications, repairs, resolved_by FROM assignq.covering_stats`, "1.5|2.5||3|4|5|6|7|8|9|modification")
}

func TestResultsArePagedAndFiltered(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	results := make([]model.Result, 5000)
	for k := range results {
		results[k] = model.Result{Position: k, ID: string(rune('a' + k%26)), Status: model.Status(k % 6)}
	}
	chunk := claimed(t, bed, len(results))
	check(t, bed.Store.Commit(t.Context(), 7, setOf(chunk, results...)))
	for _, test := range []struct {
		filter             store.ResultFilter
		count, first, last int
	}{
		{store.ResultFilter{}, 5000, 0, 4999},
		{store.ResultFilter{From: 10, Beyond: 100}, 90, 10, 99},
		{store.ResultFilter{From: 4000, Limit: 17}, 17, 4000, 4016},
		{store.ResultFilter{Statuses: []model.Status{model.Failed, model.Canceled}}, 1666, 4, 4997},
		{store.ResultFilter{JobID: "b", Statuses: []model.Status{model.Feasible}}, 65, 1, 4993},
	} {
		test.filter.BatchID = chunk.BatchID
		var positions []int
		check(t, bed.Store.Results(t.Context(), test.filter, func(r *model.Result) error {
			positions = append(positions, r.Position)
			return nil
		}))
		if len(positions) != test.count || positions[0] != test.first || positions[len(positions)-1] != test.last {
			t.Errorf("%+v gave %d results, from %d to %d", test.filter, len(positions), positions[0], positions[len(positions)-1])
		}
	}
}

func TestChunksThatAnOlderWorkerQueuedStillShareAClaim(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, `SELECT assignq.submit('{"costs":[[1]]}') FROM generate_series(1, 5)`)
	// Release 4499628 raises the generation as it queues a chunk. The fourth has also been released once.
	bed.SQL(t, "UPDATE assignq.chunks SET state = 'queued', submitter = 'old', generation = CASE WHEN id = 4 THEN 3 ELSE 1 END")
	subqueue := store.Subqueue{Priority: store.PriorityNormal, Submitter: "old"}
	if claims, err := bed.Store.Claim(t.Context(), 7, subqueue, math.MaxInt64); err != nil || len(claims) != 3 {
		t.Errorf("%d chunks were claimed together: %v", len(claims), err)
	}
}
