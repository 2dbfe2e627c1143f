package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"
)

// Outline is a result without its pairs and certificate, and so is small whatever the job's size.
type Outline struct {
	Position              int
	ID, Status, Objective string
	Rows, Columns         int
	Value                 *float64
	Durations             bool
	SolveMS               float64
	// LeftOut counts the rows that an assignment gives no pair.
	LeftOut int
	// Remark is the start of the error, the message or the first warning.
	Remark string

	// ResolvedBy is empty if there are no covering statistics.
	ResolvedBy                      string
	BasicLevel, FinalLevel          *float64
	Circles, Modifications, Repairs int64
}

const leftOutColumn = "coalesce(row_count - coalesce(paired_row_count, cardinality(pair_columns)), 0)"

const outlineColumns = `position, job_id, status, objective, row_count, column_count, value, durations, solve_ms, ` +
	leftOutColumn + `,
	left(coalesce(error, message, warnings[1], ''), 1000), coalesce(resolved_by, ''), basic_level, final_level,
	coalesce(circles, 0), coalesce(modifications, 0), coalesce(repairs, 0)`

// Outlines returns, in input order, the first filter.Limit selected results, or the last.
func (s *Store) Outlines(ctx context.Context, filter ResultFilter, last bool) ([]Outline, error) {
	order := "position"
	if last {
		order += " DESC"
	}
	outlines, err := s.outlines(ctx, filter, filter.query(outlineColumns, order), filter.arguments()...)
	if last {
		slices.Reverse(outlines)
	}
	return outlines, err
}

// OutlinesAt returns the results of those of the given jobs that have one.
func (s *Store) OutlinesAt(ctx context.Context, batchID int64, positions []int32) ([]Outline, error) {
	// The LIMIT keeps this one index lookup for each position, whatever the statistics say.
	const query = `SELECT r.* FROM unnest($2::integer[]) AS wanted,
		LATERAL (SELECT ` + outlineColumns + ` FROM assignq.results WHERE batch_id = $1 AND position = wanted LIMIT 1) r`
	return s.outlines(ctx, ResultFilter{}, query, pgx.QueryExecModeCacheDescribe, batchID, positions)
}

// LeftOut describes the rows that a batch's assignments leave unassigned.
type LeftOut struct {
	// Rows counts them, and Jobs the jobs that have any.
	Rows, Jobs int64
	// First holds the first of those jobs.
	First []Outline
}

// LeftOut reads through all of a batch's results, and outlines at most limit of them.
func (s *Store) LeftOut(ctx context.Context, batchID int64, limit int) (left LeftOut, err error) {
	const these = " FROM assignq.results WHERE batch_id = $1 AND " + leftOutColumn + " > 0"
	err = s.pool.QueryRow(ctx, "SELECT coalesce(sum("+leftOutColumn+"), 0), count(*)"+these,
		pgx.QueryExecModeCacheDescribe, batchID).Scan(&left.Rows, &left.Jobs)
	if err == nil && left.Jobs > 0 {
		left.First, err = s.outlines(ctx, ResultFilter{}, "SELECT "+outlineColumns+these+" ORDER BY position LIMIT $2",
			pgx.QueryExecModeCacheDescribe, batchID, min(int64(limit), left.Jobs))
	}
	return left, err
}

func (s *Store) outlines(ctx context.Context, filter ResultFilter, query string,
	arguments ...any) (outlines []Outline, err error) {
	err = s.readResults(ctx, filter, func(db DBTX) error {
		rows, err := db.Query(ctx, query, arguments...)
		if err == nil {
			outlines, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Outline])
		}
		return err
	})
	return outlines, err
}
