package store_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// roundTrip stores results as one batch, and checks that they come back the same.
func roundTrip(t *testing.T, bed *testbed.Bed, want ...model.Result) {
	t.Helper()
	for k := range want {
		want[k].Position, want[k].Outcome = k, problem.Optimal
	}
	chunk := claimed(t, bed, len(want))
	check(t, bed.Store.Commit(t.Context(), 7, setOf(chunk, want...)))
	seen := 0
	check(t, bed.Store.Results(t.Context(), store.ResultFilter{BatchID: chunk.BatchID}, func(got *model.Result) error {
		if !reflect.DeepEqual(*got, want[seen]) {
			t.Fatalf("got  %.2000s\nwant %.2000s", fmt.Sprintf("%+v", *got), fmt.Sprintf("%+v", want[seen]))
		}
		seen++
		return nil
	}))
	if seen != len(want) {
		t.Fatalf("%d of %d results came back", seen, len(want))
	}
}

func pair(row, column int32, cost float64) problem.Pair {
	return problem.Pair{Row: row, Column: column, Cost: cost}
}

var oneEach = problem.Bounds{EachMin: 1, EachMax: 1}

func TestRostersComeBackWholeAndShowTheirLoads(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	roundTrip(t, bed, model.Result{
		ID: "roster", Rows: 3, Columns: 3, Ranked: true, Reading: "a form", Tags: []byte(`{"a": 1}`),
		Names: problem.Names{RowNames: []string{"Ana", "Bo", ""}, ColumnNames: []string{"art", "chess", "drama"}},
		Bounds: [2]problem.Bounds{{Maxes: []int32{2, 1, problem.NoLimit}, EachMax: problem.NoLimit},
			{Mins: []int32{1, 0, 1}, EachMax: problem.NoLimit}},
		Solution: problem.Solution{
			Pairs: []problem.Pair{pair(0, 0, 0.1), pair(0, 2, 0.2), pair(2, 2, 3)},
			Value: problem.Some(3.0), Total: 3.3, Moves: problem.Some[int64](2),
		},
	}, model.Result{
		ID: "huge", Rows: 2, Columns: 3, Bounds: [2]problem.Bounds{oneEach, {EachMax: 1}},
		Solution: problem.Solution{Pairs: []problem.Pair{pair(0, 0, 1e308), pair(1, 1, 1e308)},
			Value: problem.Some(1e308), Total: math.Inf(1)},
	})
	bed.ExpectSQL(t, "SELECT job_id, total, pair_count, unassigned_count, moves FROM assignq.job_results "+
		"ORDER BY position", "roster|3.3|3|1|2\nhuge||2|0|")
	bed.SQL(t, "UPDATE assignq.results SET objective = 'lex_minimax'")
	bed.ExpectSQL(t, "SELECT row_name, column_name, is_bottleneck, tags FROM assignq.assignments "+
		"WHERE job_id = 'roster' AND cost > 0.1",
		`Ana|drama|f|{"a": 1}`+"\n"+`R3|drama|t|{"a": 1}`)
	bed.ExpectSQL(t, "SELECT job_id, row_name FROM assignq.unassigned_rows", "roster|Bo")
	bed.ExpectSQL(t, "SELECT job_id, column_index, column_name FROM assignq.unassigned_columns ORDER BY position",
		"roster|1|chess\nhuge|2|C3")
	bed.ExpectSQL(t, `SELECT side, line_index, line_name, pair_count, least(total, 99), minimum, maximum
		FROM assignq.line_loads ORDER BY position, side DESC, line_index`, strings.Join([]string{
		"row|0|Ana|2|0.3|0|2", "row|1|Bo|0|0|0|1", "row|2|R3|1|3|0|", "column|0|art|1|0.1|1|", "column|1|chess|0|0|0|", "column|2|drama|2|3.2|1|",
		"row|0|R1|1|99|1|1", "row|1|R2|1|99|1|1", "column|0|C1|1|99|0|1", "column|1|C2|1|99|0|1", "column|2|C3|0|0|0|1",
	}, "\n"))
}

func TestAnswersToQuestionsComeBackWholeAndGoWithTheirResult(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	const side = 260 // its pairs fill more than one block
	large := model.Result{ID: "large", Rows: side, Columns: side, Bounds: [2]problem.Bounds{oneEach, oneEach}}
	for row := range int32(side) {
		large.Pairs = append(large.Pairs, pair(row, row, 0))
		for column := range int32(side) {
			large.WhatIf = append(large.WhatIf, problem.WhatIf{Pair: pair(row, column, 0), Value: problem.Some(float64(column))})
		}
	}
	roundTrip(t, bed, large, model.Result{
		ID: "small", Rows: 1, Columns: 3, Bounds: [2]problem.Bounds{oneEach, {EachMax: 1}},
		Names: problem.Names{ColumnNames: []string{"a", "b", "c"}},
		Solution: problem.Solution{
			Pairs: []problem.Pair{pair(0, 2, 1)}, Value: problem.Some(1.0), Total: 1,
			WhatIf: []problem.WhatIf{{Pair: pair(0, 0, 2.5)}, {Pair: pair(0, 2, 1), Value: problem.Some(2.5)}},
			Alternatives: []problem.Alternative{
				{Pairs: []problem.Pair{pair(0, 0, 2.5)}, Value: problem.Some(2.5), Total: 2.5}, {Pairs: []problem.Pair{}},
			},
		},
	}, model.Result{
		ID: "asked, with none", Bounds: [2]problem.Bounds{oneEach, oneEach},
		Solution: problem.Solution{Pairs: []problem.Pair{}, WhatIf: []problem.WhatIf{}, Alternatives: []problem.Alternative{}},
	})
	bed.ExpectSQL(t, "SELECT row_name, column_name, cost, is_assigned, is_bottleneck, flipped_value "+
		"FROM assignq.what_if WHERE job_id = 'small'",
		"R1|a|2.5|f|f|\nR1|c|1|t|t|2.5")
	bed.ExpectSQL(t, `SELECT count(*), count(*) FILTER (WHERE is_assigned), bool_and(is_assigned = (row_index = column_index))
		FROM assignq.what_if WHERE job_id = 'large'`, "67600|260|t")

	bed.SQL(t, "DELETE FROM assignq.next_best WHERE rank = 1")
	if _, err := bed.Store.Result(t.Context(), 1, 1); !errors.As(err, new(*store.MalformedResultError)) {
		t.Fatalf("a lost alternative gave %v", err)
	}
	bed.ExpectSQL(t, "DELETE FROM assignq.results; SELECT count(*) FROM assignq.what_if_blocks UNION ALL "+
		"SELECT count(*) FROM assignq.next_best", "0\n0")
}
