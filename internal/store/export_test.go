package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// NextMigrationStep returns what the next step would run as a transaction, and a way to take it, or nil if none is left.
func NextMigrationStep(ctx context.Context, conn *pgx.Conn) (transaction string, run func() error, err error) {
	steps, err := pendingSteps(ctx, conn)
	if len(steps) == 0 {
		return "", nil, err
	}
	return steps[0].transaction, func() error { return runWithRetries(ctx, conn, steps[0]) }, nil
}
