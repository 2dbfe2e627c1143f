package store_test

import (
	"testing"

	"assignq/internal/testbed"
)

func TestAnOuterJoinDeclaresLinesWithoutPairs(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.ExpectSQL(t, `SELECT assignq.problem(array_agg(r), array_agg(c), array_agg(cost))
		FROM (VALUES (10, 'b', 1.5), (9, NULL, NULL), (NULL, 'z', NULL), (NULL, NULL, NULL), (10, 'a', 0), (11, 'a', NULL)) AS offers (r, c, cost)`,
		`{"rows": 3, "columns": 3, "entries": [[1, 0, 0], [1, 1, 1.5]], "row_names": ["9", "10", "11"], "column_names": ["a", "b", "z"]}`)
	bed.ExpectSQL(t, "SELECT assignq.problem(array_agg(n), array_agg(n), array_agg(n)) FROM generate_series(1, 0) AS n",
		`{"rows": 0, "columns": 0, "entries": [], "row_names": [], "column_names": []}`)
}

func TestLargeProblemsAreWrittenDenseAndMeanTheSame(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, `CREATE TABLE offers AS SELECT r, 'c' || c AS c, CASE WHEN r = c THEN NULL WHEN r = c + 1 THEN 'Infinity' ELSE r / 7.0::float8 + c END AS cost
		FROM generate_series(1, 60) AS r, generate_series(1, 70) AS c WHERE r + c <> 50`)
	const built = "SELECT assignq.problem(array_agg(r), array_agg(c), array_agg(cost)) AS p FROM offers"
	bed.ExpectSQL(t, `WITH built AS (`+built+`), cells AS (
			SELECT (p -> 'row_names' ->> i)::integer AS r, p -> 'column_names' ->> j AS c, (p -> 'costs' -> i ->> j)::float8 AS cost
			FROM built, generate_series(0, 59) AS i, generate_series(0, 69) AS j)
		SELECT count(*), count(*) FILTER (WHERE cells.cost IS DISTINCT FROM nullif(offers.cost, 'Infinity')) FROM cells LEFT JOIN offers USING (r, c)`, "4200|0")

	bed.StartWorker(t)
	submit := "SELECT assignq.submit(p) FROM (" + built + ") AS built"
	bed.SQL(t, submit+"; INSERT INTO offers VALUES (5, 'c9', 1);"+submit)
	bed.AwaitSQL(t, "SELECT status, pair_count FROM assignq.job_results ORDER BY batch_id", "optimal|60\ninvalid|")
}

func TestPointsComeFromAQuerysRows(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.ExpectSQL(t, `SET extra_float_digits = -3; SELECT assignq.points('row', array_agg(n), array_agg(ARRAY[x, y]))
		FROM (VALUES (10, 0.1::float8 + 0.2, 2), (NULL, NULL, NULL), (9, 3, 4)) AS p (n, x, y)`,
		`{"row_names": ["9", "10"], "row_points": [[3, 4], [0.30000000000000004, 2]]}`)
	bed.ExpectSQL(t, "SELECT assignq.points('column', array_agg(n), array_agg(ARRAY[n])) "+
		"FROM generate_series(1, 0) AS n", `{"column_names": [], "column_points": []}`)
	expectRefusal(t, bed.DatabaseURL, "SELECT assignq.points('rows', ARRAY[1], ARRAY[[1, 2]])", "row or column")
	expectRefusal(t, bed.DatabaseURL, "SELECT assignq.points('row', ARRAY[1, 2], ARRAY[1, 2])", "one array of coordinates")
}
