package store

import (
	"context"
	"fmt"
	"hash/fnv"

	"github.com/jackc/pgx/v5"
)

// A name filter is a Bloom filter of the names in a run of results, which assignq.jobs_naming tests
// in SQL. Filters are stored, so the way a name sets its bits never changes.
const (
	nameFilterColumns = "batch_id, first_position, last_position, bits"

	// namesPerFilter keeps a run short enough to read through whenever its filter matches.
	namesPerFilter = 1000
	// With 16 bits a name and 4 probes, the false positive rate is (1 − e^(−4/16))⁴, about 1 in 400.
	filterBytesPerName, probesPerName = 2, 4
)

// nameFilters gathers the filters of results that come in order.
type nameFilters struct {
	rows copyRows

	// The run that is still open.
	batchID     int64
	first, last int
	hashes      []uint32
}

func (f *nameFilters) add(batchID int64, position int, lists ...[]string) {
	if batchID != f.batchID || position < f.last || len(f.hashes) >= namesPerFilter {
		f.finish()
	}
	if len(f.hashes) == 0 {
		f.batchID, f.first = batchID, position
	}
	f.last = position
	for _, names := range lists {
		for _, name := range names {
			hash := fnv.New32a()
			_, _ = hash.Write([]byte(name))
			f.hashes = append(f.hashes, hash.Sum32())
		}
	}
}

// finish closes the open run, and returns the rows of all.
func (f *nameFilters) finish() copyRows {
	if len(f.hashes) == 0 {
		return f.rows
	}
	const multiplier, increment = 1664525, 1013904223 // a congruential generator draws the probes from the hash
	size := filterBytesPerName * len(f.hashes)
	f.rows.begin(4)
	f.rows.bigint(f.batchID)
	f.rows.integer(f.first)
	f.rows.integer(f.last)
	f.rows.word(size)
	f.rows = append(f.rows, make([]byte, size)...)
	bits := f.rows[len(f.rows)-size:]
	for _, probe := range f.hashes {
		for range probesPerName {
			probe = probe*multiplier + increment
			bit := uint64(probe) * uint64(8*size) >> 32
			bits[bit/8] |= 1 << (bit % 8)
		}
	}
	f.hashes = f.hashes[:0]
	return f.rows
}

// A blank filter has null bits, and marks results whose names are not indexed yet. takeBlankFilters removes those
// of about 20,000 results, and returns the results' names in order. A filter whose results have none gives one row
// without names.
const takeBlankFilters = `WITH taken AS (
		DELETE FROM assignq.name_filters WHERE ctid = ANY (ARRAY(
			SELECT ctid FROM (
				SELECT ctid, sum(last_position - first_position + 1) OVER earlier AS before
				FROM assignq.name_filters WHERE bits IS NULL
				WINDOW earlier AS (ORDER BY batch_id, first_position ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
				LIMIT 2000) AS next
			WHERE before IS NULL OR before < 20000))
		RETURNING batch_id, first_position, last_position)
	SELECT f.batch_id, coalesce(r.position, f.first_position), r.names
	FROM (SELECT * FROM taken ORDER BY 1, 2) AS f LEFT JOIN LATERAL (
		SELECT position, pair_row_names || pair_column_names || unassigned_names || unassigned_column_names AS names
		FROM assignq.results
		WHERE batch_id = f.batch_id AND position BETWEEN f.first_position AND f.last_position ORDER BY position) AS r ON true`

// fillNameFilters replaces blank filters with real ones, in short transactions that block no worker.
func (s *Store) fillNameFilters(ctx context.Context) error {
	for more := true; more; {
		err := s.transact(ctx, func(tx pgx.Tx, _ *Queries) error {
			var filters nameFilters
			var batchID int64
			var position int
			var names []string
			rows, _ := tx.Query(ctx, takeBlankFilters, pgx.QueryExecModeCacheDescribe) // ForEachRow returns its error
			read, err := pgx.ForEachRow(rows, []any{&batchID, &position, &names}, func() error {
				filters.add(batchID, position, names)
				return nil
			})
			if err != nil {
				return err
			}
			more = read.RowsAffected() > 0
			return copyInto(ctx, tx, "name_filters", nameFilterColumns, filters.finish())
		})
		if err != nil {
			return fmt.Errorf("index the names in older results: %w", err)
		}
	}
	return nil
}
