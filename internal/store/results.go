package store

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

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

// Results calls visit with each selected result, in input order. It reads a page at a time and
// holds no connection while visit runs, so a slow reader starves nobody.
func (s *Store) Results(ctx context.Context, filter ResultFilter, visit func(*model.Result) error) error {
	left := filter.Limit
	if left == 0 {
		left = math.MaxInt
	}
	for rows := firstPageRows; left > 0; {
		page, size, more, err := s.resultPage(ctx, filter, min(rows, left))
		for k := range page {
			if err := visit(&page[k]); err != nil {
				return err
			}
		}
		if err != nil || !more {
			return err
		}
		left -= len(page)
		filter.From = page[len(page)-1].Position + 1
		rows = max(1, min(maxPageRows, 4*len(page), len(page)*pageBytes/size))
	}
	return nil
}

// Result returns the result of one job, or ErrNotFound if it has none yet.
func (s *Store) Result(ctx context.Context, batchID int64, position int) (*model.Result, error) {
	page, _, _, err := s.resultPage(ctx, ResultFilter{BatchID: batchID, From: position, Beyond: position + 1}, 1)
	if err != nil {
		return nil, err
	}
	if len(page) == 0 {
		return nil, ErrNotFound
	}
	return &page[0], nil
}

// resultPage returns the results before a malformed one along with the error.
func (s *Store) resultPage(ctx context.Context, filter ResultFilter, limit int) (page []model.Result, size int, more bool, err error) {
	err = s.readResults(ctx, filter.JobID == "", func(tx pgx.Tx) error {
		rows, err := tx.Query(ctx, filter.query(resultColumns, "position"), pgx.QueryExecModeCacheDescribe, pgx.QueryResultFormats{pgx.BinaryFormatCode},
			filter.BatchID, filter.JobID, filter.From, cmp.Or(filter.Beyond, math.MaxInt32), limit)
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
			if err := readAnswers(ctx, tx, filter.BatchID, &page[k], counts); err != nil {
				page = page[:k]
				return cmp.Or(rows.Err(), err)
			}
		}
		return cmp.Or(malformed, rows.Err())
	})
	return page, size, len(page) == limit || size >= 4*pageBytes, err
}

// readResults runs a read of the results table. Where an index gives the order it rules out sorts,
// which look cheap for a batch that is newer than the table's statistics.
func (s *Store) readResults(ctx context.Context, inIndexOrder bool, read func(pgx.Tx) error) error {
	err := s.transact(ctx, func(tx pgx.Tx, _ *Queries) error {
		if inIndexOrder {
			if _, err := tx.Exec(ctx, "SET LOCAL enable_sort = off"); err != nil {
				return err
			}
		}
		return read(tx)
	})
	if err != nil {
		return fmt.Errorf("read results: %w", err)
	}
	return nil
}

// query is written so that its index is the only good plan, even before the table has statistics.
// It spells out the statuses, whose names are fixed, so that the partial index can serve them.
func (f ResultFilter) query(columns, order string) string {
	selection := "SELECT " + columns + " FROM assignq.results WHERE position >= $3::bigint AND position < $4::bigint"
	page := " ORDER BY " + order + " LIMIT $5"
	condition := " AND batch_id = $1 AND $2::text = ''"
	if f.JobID != "" {
		condition = " AND batch_id + 0 = $1 AND job_id = $2" // the sum keeps the primary key out of it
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
