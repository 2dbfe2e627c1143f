package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"assignq/migrations"
)

// ErrSchemaOutdated means that the database lacks migrations which this program needs.
var ErrSchemaOutdated = errors.New("the database's schema is missing or out of date: run `assignq migrate`")

// SchemaVersion is the number of the last migration that this program knows.
func SchemaVersion() int {
	files, _ := fs.Glob(migrations.Files, "*.up.sql")
	return len(files)
}

// Older programs mark a version dirty until its one transaction commits, so a dirty version has changed nothing.
const appliedVersion = "SELECT coalesce(max(version - dirty::integer), 0) FROM assignq.schema_version"

// CheckSchema returns ErrSchemaOutdated unless every migration is applied. A newer schema
// is accepted, since migrations only add, so that workers can be upgraded one by one.
func (s *Store) CheckSchema(ctx context.Context) error {
	const undefinedTable = "42P01"
	var applied int
	err := s.pool.QueryRow(ctx, appliedVersion).Scan(&applied)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == undefinedTable {
		return ErrSchemaOutdated
	}
	if err != nil {
		return fmt.Errorf("reach the database: %w", err)
	}
	if applied < SchemaVersion() {
		return ErrSchemaOutdated
	}
	return nil
}

// Migrate applies the migrations that the database lacks, restores grants that pg_restore left out, and indexes the
// names in results that older programs stored. Several processes may call it at once.
func (s *Store) Migrate(ctx context.Context) error {
	err := s.CheckSchema(ctx)
	if errors.Is(err, ErrSchemaOutdated) {
		err = s.upgrade(ctx)
	}
	if err != nil {
		return err
	}
	if err := s.restoreGrants(ctx); err != nil {
		return err
	}
	return s.fillNameFilters(ctx)
}

func (s *Store) upgrade(ctx context.Context) error {
	conn, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	defer conn.Close(context.WithoutCancel(ctx))
	if err := lockMigrations(ctx, conn); err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	steps, err := pendingSteps(ctx, conn)
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	for _, step := range steps {
		if err := runWithRetries(ctx, conn, step); err != nil {
			return fmt.Errorf("migrate to version %d: %w", step.version, err)
		}
	}
	return nil
}

// lockMigrations takes the advisory lock that admits one migrating process, and makes the table that records the
// version.
func lockMigrations(ctx context.Context, conn *pgx.Conn) error {
	const settings = "SET statement_timeout = 0; SET default_transaction_isolation = 'read committed'"
	if _, err := conn.Exec(ctx, settings); err != nil {
		return err
	}
	// Poll for the lock. A statement that blocked on it would hold a snapshot, and the lock holder's CREATE INDEX
	// CONCURRENTLY waits for all older snapshots: a deadlock.
	for {
		var locked bool
		if err := conn.QueryRow(ctx, "SELECT pg_try_advisory_lock(hashtext('assignq migrate'))").Scan(&locked); err != nil {
			return err
		}
		if locked {
			break
		}
		time.Sleep(firstLockWait)
	}
	// IF NOT EXISTS would ask for the right to create schemas even when this one is there.
	_, err := conn.Exec(ctx, `DO $$ BEGIN IF to_regnamespace('assignq') IS NULL THEN CREATE SCHEMA assignq; END IF; END $$;
		CREATE TABLE IF NOT EXISTS assignq.schema_version (version bigint PRIMARY KEY, dirty boolean NOT NULL)`)
	return err
}

// A step that waits for a table's lock, say behind a long report, blocks every query that arrives after it. So it
// has a short lock timeout, and after each timeout sleeps four times as long. The timeout grows with each try, in
// case the table is never free for long.
const (
	firstLockWait    = 50 * time.Millisecond
	longestLockWait  = 2 * time.Second
	migrationTimeout = 10 * time.Minute
)

func runWithRetries(ctx context.Context, conn *pgx.Conn, step migrationStep) error {
	// A prune that races the filling of a new table can cause either of the last two.
	transient := []string{"55P03", "40P01", "23503"} // lock timeout, deadlock, foreign key violation
	for start := time.Now(); ; {
		wait := min(firstLockWait+time.Since(start)/50, longestLockWait)
		err := step.run(ctx, conn, wait)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || !slices.Contains(transient, refusal.Code) {
			return err
		}
		if time.Since(start) > migrationTimeout {
			return fmt.Errorf("a long query or transaction is in the way; end it, and run this again: %w", err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(4 * wait):
		}
	}
}

// restoreGrants restores the migrations' own grants, which pg_restore --no-acl leaves out.
func (s *Store) restoreGrants(ctx context.Context) error {
	var open string
	err := s.pool.QueryRow(ctx, "SELECT coalesce(string_agg(signature, ', '), '') FROM assignq.open_routines").Scan(&open)
	if err == nil && open != "" {
		_, err = s.pool.Exec(ctx, "SELECT pg_advisory_xact_lock(hashtext('assignq migrate')); REVOKE EXECUTE ON FUNCTION "+open+
			" FROM PUBLIC; GRANT SELECT ON assignq.schema_version, assignq.open_routines TO PUBLIC")
	}
	if err != nil {
		return fmt.Errorf("check the grants: %w", err)
	}
	return nil
}
