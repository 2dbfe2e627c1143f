package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database"
	pgxmigrate "github.com/golang-migrate/migrate/v4/database/pgx/v5"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"

	"assignq/migrations"
)

// ErrSchemaOutdated means that the database lacks migrations which this program needs.
var ErrSchemaOutdated = errors.New("the database's schema is missing or out of date: run `assignq migrate`")

// SchemaVersion is the number of the last migration that this program knows.
func SchemaVersion() int {
	files, _ := fs.Glob(migrations.Files, "*.up.sql")
	return len(files)
}

// CheckSchema returns ErrSchemaOutdated unless every migration is applied. A newer schema
// is accepted, since migrations only add, so that workers can be upgraded one by one.
func (s *Store) CheckSchema(ctx context.Context) error {
	const undefinedTable = "42P01"
	var applied int
	err := s.pool.QueryRow(ctx, "SELECT coalesce(max(version - dirty::integer), 0) FROM assignq.schema_version").Scan(&applied)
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

// A migration that waits for a table, as behind a long report, holds up every worker behind it.
// So it soon lets go and tries again.
const (
	migratorSettings = "SET statement_timeout = 0; SET lock_timeout = '2s'"
	migratorRest     = 2 * time.Second
	migratorPatience = 10 * time.Minute
)

// Migrate applies the migrations that the database lacks, mends what a restore has undone, and indexes
// the names in results that older programs stored. Several processes may call it at once.
func (s *Store) Migrate(ctx context.Context) error {
	err := s.CheckSchema(ctx)
	if errors.Is(err, ErrSchemaOutdated) {
		err = s.withMigrator(ctx, func(m *migrate.Migrate) error { return upBetweenLocks(ctx, m) })
	}
	if err != nil {
		return err
	}
	if err := s.closeOpenRoutines(ctx); err != nil {
		return err
	}
	return s.fillNameFilters(ctx)
}

func upBetweenLocks(ctx context.Context, m *migrate.Migrate) error {
	const lockNotAvailable, deadlock = "55P03", "40P01"
	ctx, cancel := context.WithTimeout(ctx, migratorPatience)
	defer cancel()
	for {
		err := up(m)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || refusal.Code != lockNotAvailable && refusal.Code != deadlock {
			return err
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("a long query or transaction is using the tables; end it, and run this again: %w", err)
		case <-time.After(migratorRest):
		}
	}
}

func up(m *migrate.Migrate) error {
	if version, dirty, _ := m.Version(); dirty {
		previous := int(version) - 1
		if previous == 0 {
			previous = database.NilVersion
		}
		if err := m.Force(previous); err != nil {
			return err
		}
	}
	err := m.Up()
	if failure, ok := errors.AsType[database.Error](err); ok {
		return failure.OrigErr // the rest quotes the whole file
	}
	return err
}

// closeOpenRoutines restores the migrations' own grants, which pg_restore --no-acl leaves out.
func (s *Store) closeOpenRoutines(ctx context.Context) error {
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

// withMigrator holds a lock of its own around work, as the library's does not span
// creating the schema and clearing a dirty mark.
func (s *Store) withMigrator(ctx context.Context, work func(*migrate.Migrate) error) error {
	config := s.pool.Config().ConnConfig
	lock, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	defer lock.Close(context.WithoutCancel(ctx))
	for _, statement := range []string{
		"SET statement_timeout = 0; SET lock_timeout = 0",
		"SELECT pg_advisory_lock(hashtext('assignq migrate'))",
		// IF NOT EXISTS would ask for the right to create schemas even when this one is there.
		"DO $$ BEGIN IF to_regnamespace('assignq') IS NULL THEN CREATE SCHEMA assignq; END IF; END $$",
	} {
		if _, err := lock.Exec(ctx, statement); err != nil {
			return fmt.Errorf("migrate: %w", err)
		}
	}

	db := stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, migratorSettings)
		return err
	}))
	defer db.Close()
	driver, err := pgxmigrate.WithInstance(db, &pgxmigrate.Config{SchemaName: "assignq", MigrationsTable: "schema_version"})
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	defer driver.Close()
	files, err := iofs.New(migrations.Files, ".")
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	m, err := migrate.NewWithInstance("embedded", files, "pgx5", driver)
	if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	if err := work(m); err != nil && !errors.Is(err, migrate.ErrNoChange) {
		return fmt.Errorf("migrate: %w", err)
	}
	return nil
}
