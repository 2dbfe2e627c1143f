package cli

import (
	"context"
	"fmt"
	"io"
	"os"

	"assignq/internal/report"
	"assignq/internal/store"
)

type sqlCommand struct {
	Query string `arg:"" help:"One SQL statement, or - to read it from standard input."`
	OutputFlags
}

func (sqlCommand) Help() string {
	return `The views are job_results, assignments, unassigned_rows, covering_stats and batch_summary.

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
	return c.write(func(out io.Writer) error {
		return s.Store.Report(ctx, c.Query, func(columns []string) (report.RowWriter, error) {
			return report.NewRowWriter(out, c.Format, columns)
		})
	})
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
