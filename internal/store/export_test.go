package store

import (
	"context"

	"github.com/golang-migrate/migrate/v4"
)

func (s *Store) MigrateDown(ctx context.Context) error {
	return s.withMigrator(ctx, (*migrate.Migrate).Down)
}

func (s *Store) MigrateTo(ctx context.Context, version uint) error {
	return s.withMigrator(ctx, func(m *migrate.Migrate) error { return m.Migrate(version) })
}
