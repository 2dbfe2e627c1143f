package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/jackc/pgx/v5/pgtype"

	"assignq/internal/embedded"
	"assignq/internal/report"
	"assignq/internal/store"
)

type sqlCommand struct {
	Query string `arg:"" help:"One SQL statement, or - to read it from standard input."`
	OutputFlags
}

func (sqlCommand) Help() string {
	return `The views are job_results, assignments, unassigned_rows, unassigned_columns, line_loads, what_if,
covering_stats and batch_summary.

Examples:
  assignq sql "select job_id, status, value from job_results limit 10"
  assignq sql --format csv - < report.sql`
}

func (c *sqlCommand) Run(ctx context.Context) error {
	if c.Query == "-" {
		var query []byte
		read := make(chan error, 1)
		go func() { // a terminal may stay silent, and Ctrl-C must still work
			var err error
			query, err = io.ReadAll(os.Stdin)
			read <- err
		}()
		select {
		case <-ctx.Done():
			return ctx.Err()
		case err := <-read:
			if err != nil {
				return err
			}
		}
		c.Query = string(query)
	}
	s, err := connect(ctx, needs{})
	if err != nil {
		return err
	}
	defer s.Close()
	return c.write(func(out io.Writer) error { return c.report(ctx, s.Store, out) })
}

func (c *sqlCommand) report(ctx context.Context, db *store.Store, out io.Writer) error {
	var columns []store.ReportColumn
	var rows report.RowWriter
	var cells []report.Cell
	begin := func(given []store.ReportColumn) (err error) {
		var names []string
		for _, column := range given {
			names = append(names, column.Name)
		}
		columns, cells = given, make([]report.Cell, len(given))
		rows, err = c.format.Rows(out, names)
		return err
	}
	err := db.Report(ctx, c.Query, begin, func(values [][]byte) error {
		for k, value := range values {
			cells[k] = cellOf(columns[k].TypeOID, value)
		}
		return rows.Write(cells)
	})
	if rows == nil {
		return err
	}
	return cmp.Or(err, rows.Close())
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

type migrateCommand struct{}

func (migrateCommand) Run(ctx context.Context) error {
	s, err := connect(ctx, needs{patient: true})
	if err != nil {
		return err
	}
	defer s.Close()
	if err := s.Store.Migrate(ctx); err != nil {
		return err
	}
	_, err = fmt.Printf("The schema is up to date, at version %d.\n", store.SchemaVersion())
	return err
}

type databaseURLCommand struct{}

func (databaseURLCommand) Help() string {
	return `The URL holds the password, if it has one. With no server URLs set, it is the embedded stack's, which must be running.

Examples:
  pg_dump --format=custom --file assignq.dump "$(assignq database-url)"`
}

func (databaseURLCommand) Run() error {
	url := os.Getenv(databaseVariable)
	if url == "" {
		var running bool
		if url, running = embedded.RunningURL(os.Getenv(dataVariable)); !running {
			return usagef("the embedded stack is not running, and %s names no other database: start `assignq up`, which also prints the URL", databaseVariable)
		}
	}
	url, err := store.LibpqURL(url)
	if err != nil {
		return usagef("%s: %w", databaseVariable, err)
	}
	_, err = fmt.Println(url)
	return err
}
