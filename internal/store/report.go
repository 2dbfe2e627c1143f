package store

import (
	"context"
	"errors"
	"strings"

	"github.com/jackc/pgx/v5"
)

// ReportColumn is one column of a report.
type ReportColumn struct {
	Name    string
	TypeOID uint32
}

// Report runs one statement of the user's in a read-only transaction. It calls begin with the columns,
// and then visit with each row's values in Postgres's text form, where nil is null.
func (s *Store) Report(ctx context.Context, query string, begin func([]ReportColumn) error,
	visit func(values [][]byte) error) error {
	tx, err := s.pool.BeginTx(ctx, pgx.TxOptions{AccessMode: pgx.ReadOnly})
	if err != nil {
		return err
	}
	defer tx.Rollback(context.WithoutCancel(ctx)) //nolint:errcheck // nothing was written
	const settings = `SET LOCAL enable_seqscan TO DEFAULT; SET LOCAL jit TO DEFAULT;
		SELECT set_config('search_path', 'assignq, ' || current_setting('search_path'), true)`
	if _, err := tx.Exec(ctx, settings); err != nil {
		return err
	}

	// The extended protocol takes a single statement, so the query cannot end the transaction and go on.
	rows := tx.Conn().PgConn().ExecParams(ctx, query, nil, nil, nil, nil)
	defer rows.Close() //nolint:errcheck // the paths that succeed have checked it
	more := rows.NextRow()
	if !more {
		if _, err := rows.Close(); err != nil {
			if strings.Contains(err.Error(), "multiple commands") {
				return errors.New("give one statement at a time")
			}
			return err
		}
	}
	fields := rows.FieldDescriptions()
	if len(fields) == 0 {
		return errors.New("the statement returns no columns")
	}
	columns := make([]ReportColumn, len(fields))
	for k, field := range fields {
		columns[k] = ReportColumn{Name: field.Name, TypeOID: field.DataTypeOID}
	}
	if err := begin(columns); err != nil {
		return err
	}
	for ; more; more = rows.NextRow() {
		if err := visit(rows.Values()); err != nil {
			return err
		}
	}
	_, err = rows.Close()
	return err
}
