package store

import (
	"context"
	"errors"
	"strings"

	"assignq/internal/report"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// Report runs one statement of the user's in a read-only transaction, and streams its rows
// to the writer that open makes for its columns.
func (s *Store) Report(ctx context.Context, query string, open func(columns []string) (report.RowWriter, error)) error {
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
	columns, cells := make([]string, len(fields)), make([]report.Cell, len(fields))
	for k, field := range fields {
		columns[k] = field.Name
	}
	out, err := open(columns)
	if err != nil {
		return err
	}
	for ; more; more = rows.NextRow() {
		for k, value := range rows.Values() {
			cells[k] = cellOf(fields[k].DataTypeOID, value)
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	_, err = rows.Close()
	return errors.Join(err, out.Close())
}

func cellOf(columnType uint32, value []byte) report.Cell {
	if value == nil {
		return report.Cell{Kind: report.CellNull}
	}
	text := string(value)
	switch columnType {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.Float4OID, pgtype.Float8OID, pgtype.NumericOID:
		if last := text[len(text)-1]; '0' <= last && last <= '9' { // not NaN or Infinity
			return report.Cell{Text: text, Kind: report.CellNumber}
		}
	case pgtype.JSONBOID:
		return report.Cell{Text: text, Kind: report.CellJSON}
	case pgtype.BoolOID:
		if text == "t" {
			return report.Cell{Text: "true", Kind: report.CellJSON}
		}
		return report.Cell{Text: "false", Kind: report.CellJSON}
	}
	return report.Cell{Text: text, Kind: report.CellText}
}
