package store

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"assignq/internal/budget"
	"assignq/internal/model"
)

// ResultFilter selects results of one batch.
type ResultFilter struct {
	BatchID int64
	// Statuses is empty for all.
	Statuses []model.Status
	// JobID is empty for all.
	JobID string
	// From is the first position wanted, and Beyond, unless 0, the first that is not.
	From, Beyond int
	// Limit is the most results wanted, or 0 for all.
	Limit int
}

// A page grows while its results are small, so that memory stays flat whatever their size.
const (
	firstPageRows = 16
	maxPageRows   = 2048
	pageBytes     = 4 << 20
)

// Results calls visit with each selected result, in input order. It reads a page at a time and holds no connection
// while visit runs, so a slow reader cannot exhaust the pool. Where a memory budget applies, each page waits for
// its share. A caller that must have every result checks with Confirm.
func (s *Store) Results(ctx context.Context, filter ResultFilter, visit func(*model.Result) error) error {
	left := cmp.Or(filter.Limit, math.MaxInt)
	for rows := firstPageRows; left > 0 && filter.From < filter.end(); {
		filter.Limit = min(rows, left)
		need, err := s.fitToBudget(ctx, &filter)
		if err != nil || filter.Limit == 0 {
			return err
		}
		err = budget.Hold(ctx, need, func() error {
			page, size, more, err := s.resultPage(ctx, filter)
			for k := range page {
				if err := visit(&page[k]); err != nil {
					return err
				}
			}
			if err != nil || !more {
				left = 0
				return err
			}
			left -= len(page)
			filter.From = page[len(page)-1].Position + 1
			rows = max(1, min(maxPageRows, 4*len(page), len(page)*pageBytes/size))
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// resultMemory estimates the bytes that a result takes while it is fetched, decoded and written as text: 64 for a
// line, 128 for a what-if, 200 for a pair (25 times its stored cost), and 4 for each byte of text. Names are stored
// compressed, so array_send gives their size. Each alternative repeats the pairs, with their names.
const resultMemory = `position, (1024 + 64 * (row_count::bigint + column_count) + 128::bigint * coalesce(what_if_count, 0)
	+ 8::bigint * coalesce(octet_length(certificate), 0)
	+ 4::bigint * (octet_length(concat(job_id, reading, tags, error, message, warnings))
	    + coalesce(octet_length(array_send(unassigned_names)), 0)
	    + coalesce(octet_length(array_send(unassigned_column_names)), 0))
	+ (1 + coalesce(alternative_count, 0)) * (25::bigint * coalesce(pg_column_size(pair_costs), 0)
	    + 4::bigint * coalesce(octet_length(array_send(pair_row_names)), 0)
	    + 4::bigint * coalesce(octet_length(array_send(pair_column_names)), 0))) AS memory`

// fitToBudget lowers the filter's limit to the results that make one page, and returns the memory that they need.
func (s *Store) fitToBudget(ctx context.Context, filter *ResultFilter) (need int64, err error) {
	if !budget.Applies(ctx) {
		return 0, nil
	}
	var sizes []int64
	err = s.readResults(ctx, *filter, func(db DBTX) error {
		rows, err := db.Query(ctx, filter.query(resultMemory, "position"), filter.arguments()...)
		if err == nil {
			sizes, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (size int64, err error) {
				err = row.Scan(nil, &size)
				return size, err
			})
		}
		return err
	})
	filter.Limit = 0
	for _, size := range sizes {
		if filter.Limit > 0 && need+size > 2*pageBytes {
			break
		}
		filter.Limit, need = filter.Limit+1, need+size
	}
	return need, err
}

// At selects the result of one job.
func At(batchID int64, position int) ResultFilter {
	return ResultFilter{BatchID: batchID, From: position, Beyond: position + 1, Limit: 1}
}

// WithResult calls work with the first selected result, or with nil if there is none.
func (s *Store) WithResult(ctx context.Context, filter ResultFilter, work func(*model.Result) error) error {
	found := false
	filter.Limit = 1
	err := s.Results(ctx, filter, func(result *model.Result) error {
		found = true
		return work(result)
	})
	if err != nil || found {
		return err
	}
	return work(nil)
}

// Result returns the result of one job, or ErrNotFound if it has none yet. Under a memory budget, use WithResult.
func (s *Store) Result(ctx context.Context, batchID int64, position int) (found *model.Result, err error) {
	err = s.WithResult(ctx, At(batchID, position), func(result *model.Result) error {
		if found = result; found == nil {
			return ErrNotFound
		}
		return nil
	})
	return found, err
}

// resultPage returns the results before a malformed one along with the error.
func (s *Store) resultPage(ctx context.Context, filter ResultFilter) (page []model.Result, size int, more bool, err error) {
	err = s.readResults(ctx, filter, func(db DBTX) error {
		rows, err := db.Query(ctx, filter.query(resultColumns, "position"),
			append([]any{pgx.QueryResultFormats{pgx.BinaryFormatCode}}, filter.arguments()...)...)
		if err != nil {
			return err
		}
		var answers []answerCounts
		var malformed error
		for size < 4*pageBytes && rows.Next() {
			page = append(page, model.Result{})
			counts, err := scanResult(rows.RawValues(), &page[len(page)-1])
			if err != nil {
				page, malformed = page[:len(page)-1], err
				break
			}
			answers = append(answers, counts)
			size += counts.size(&page[len(page)-1])
			for _, field := range rows.RawValues() {
				size += len(field)
			}
		}
		rows.Close()
		for k, counts := range answers {
			if err := readAnswers(ctx, db, filter.BatchID, &page[k], counts); err != nil {
				page = page[:k]
				return cmp.Or(rows.Err(), err)
			}
		}
		return cmp.Or(malformed, rows.Err())
	})
	return page, size, len(page) == filter.Limit || size >= 4*pageBytes, err
}

// readResults runs a read of the results table. For a range of positions it disables sorts, so that the order comes
// from an index. The planner would think a sort cheap for a batch that is newer than the table's statistics.
func (s *Store) readResults(ctx context.Context, filter ResultFilter, read func(DBTX) error) (err error) {
	if filter.JobID != "" || filter.Beyond == filter.From+1 {
		err = read(s.pool)
	} else {
		err = pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: "BEGIN; SET LOCAL enable_sort = off"},
			func(tx pgx.Tx) error { return read(tx) })
	}
	if err != nil {
		return fmt.Errorf("read results: %w", err)
	}
	return nil
}

func (f ResultFilter) end() int { return cmp.Or(f.Beyond, math.MaxInt32) }

// arguments returns the parameters of query, led by a mode that has it planned afresh each time.
func (f ResultFilter) arguments() []any {
	return []any{pgx.QueryExecModeCacheDescribe, f.BatchID, f.JobID, f.From, f.end(), f.Limit}
}

// query is written so that its index is the only good plan, even before the table has statistics.
// It spells out the statuses, whose names are fixed, so that the partial index can serve them.
func (f ResultFilter) query(columns, order string) string {
	selection := "SELECT " + columns + " FROM assignq.results WHERE position >= $3::bigint AND position < $4::bigint"
	page := " ORDER BY " + order + " LIMIT $5"
	condition := " AND batch_id = $1 AND $2::text = ''"
	if f.JobID != "" {
		condition = " AND batch_id + 0 = $1 AND job_id = $2" // "+ 0" keeps the planner off the primary key
	}
	if len(f.Statuses) == 0 {
		return selection + condition + page
	}
	var branches []string
	for status, name := range model.StatusNames {
		if slices.Contains(f.Statuses, model.Status(status)) {
			branches = append(branches, "("+selection+condition+" AND status = '"+name+"'"+page+")")
		}
	}
	return "SELECT * FROM (" + strings.Join(branches, " UNION ALL ") + ") AS selected" + page
}
