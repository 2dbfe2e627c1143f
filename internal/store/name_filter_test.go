package store_test

import (
	"fmt"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/testbed"
)

func TestEveryNameIsFoundThroughTheFilters(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	results := make([]model.Result, 1000)
	for k := range results {
		results[k] = model.Result{ID: "job", Position: k, Rows: 1, Columns: 2,
			Solution: problem.Solution{Pairs: []problem.Pair{pair(0, 0, 1)}}}
		results[k].Names = problem.Names{RowNames: []string{fmt.Sprint("Łucja ", k%500)},
			ColumnNames: []string{fmt.Sprint("taken ", k), fmt.Sprint("left ", k)}}
	}
	chunk := claimed(t, bed, len(results))
	check(t, bed.Store.Commit(t.Context(), 7, setOf(chunk, results...)))
	expectFound := func(filters string) {
		t.Helper()
		bed.ExpectSQL(t, "SELECT count(bits), count(*) - count(bits) FROM assignq.name_filters", filters)
		bed.ExpectSQL(t, `SELECT count(*), bool_and(position = k) FROM generate_series(0, 999, 9) AS k, assignq.jobs_naming('left ' || k)`, "112|t")
		bed.ExpectSQL(t, "SELECT position, column_name FROM assignq.assignments_of('Łucja 499') ORDER BY 1",
			"499|taken 499\n999|taken 999")
		bed.ExpectSQL(t, "SELECT row_name FROM assignq.assignments_of('taken 3') UNION ALL SELECT row_name "+
			"FROM assignq.assignments_of('left 3')", "Łucja 3")
	}
	expectFound("3|0")

	// A result that the filter does not know of is passed over, which shows that the filter is what is asked.
	bed.ExpectSQL(t, "UPDATE assignq.results SET unassigned_names = '{unseen}' WHERE position = 0; SELECT count(*) "+
		"FROM assignq.jobs_naming('unseen')", "0")

	// An older worker writes neither filters nor default_loads.
	const columns = `batch_id, position, job_id, status, objective, method, row_count, column_count, solve_ms, durations,
		pair_columns, pair_costs, pair_row_names, pair_column_names, unassigned_column_names`
	bed.SQL(t, "DELETE FROM assignq.name_filters; WITH old AS (DELETE FROM assignq.results RETURNING *) "+
		"INSERT INTO assignq.results ("+columns+") SELECT "+columns+" FROM old")
	expectFound("0|1000")
	check(t, bed.Store.Migrate(t.Context()))
	expectFound("3|0")
}
