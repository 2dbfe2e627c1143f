// Package store keeps batches, inputs and results in Postgres, which holds the truth about every job.
//
// Connect with Open, and bring the schema up to date with Migrate. Add work with an Upload and
// CreateBatch. A worker claims a Chunk, reads it with OpenInput and stores its Progress with Commit.
// Results reads them back, and Watch says when a batch has changed. What users call in SQL, the views
// and submit_batch among them, is in the migrations.
//
// The *.sql.go files are generated from queries/ by `make sql`.
package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"assignq/internal/gather"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// ErrNotFound is returned for a batch, job or chunk that does not exist.
var ErrNotFound = pgx.ErrNoRows

// Store is a pool of connections to one database.
type Store struct {
	*Queries
	pool    *pgxpool.Pool
	watcher *watcher
	// creations shares commits among small batches.
	creations *gather.Group[*draft]
}

// Open prepares a pool of at least the given size. It connects when first used.
func Open(url string, connections int) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errMalformedURL
	}
	config.MaxConns = max(config.MaxConns, int32(connections))
	config.MaxConnIdleTime = time.Minute
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	config.ConnConfig.RuntimeParams["client_encoding"] = "UTF8"
	if config.ConnConfig.RuntimeParams["application_name"] == "" {
		config.ConnConfig.RuntimeParams["application_name"] = "assignq"
	}
	config.AfterConnect, config.ConnConfig.OnPgError = new(connectionCheck).prepare, explainRefusal
	pool, err := pgxpool.NewWithConfig(context.Background(), config)
	if err != nil {
		return nil, fmt.Errorf("open the database: %w", err)
	}
	s := &Store{Queries: New(pool), pool: pool, watcher: newWatcher(config.ConnConfig)}
	s.creations = gather.New(s.createTogether)
	return s, nil
}

// Close ends every connection.
func (s *Store) Close() {
	s.watcher.close()
	s.pool.Close()
}

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

func (s *Store) transact(ctx context.Context, work func(pgx.Tx, *Queries) error) error {
	return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error { return work(tx, s.WithTx(tx)) })
}

// transactAs runs a transaction that cannot hold its locks for long if its process freezes or is
// cut off: EndStalledCommits finds it by name, and Postgres itself is the last resort. Its statements
// are planned once, and lock rows in the order of their keys, which a bitmap scan would not.
func (s *Store) transactAs(ctx context.Context, workerID int64, work func(pgx.Tx, *Queries) error) error {
	begin := fmt.Sprintf("BEGIN; SET LOCAL application_name = 'assignq commit %d'; SET LOCAL idle_in_transaction_session_timeout = '30s';"+
		"SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL enable_bitmapscan = off", workerID)
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: begin}, func(tx pgx.Tx) error { return work(tx, s.WithTx(tx)) })
}

// Rejected reports whether Postgres refused the data itself, so that sending it again cannot help.
func Rejected(err error) bool {
	switch errorClass(err) {
	case "22", "23", "54": // data exception, constraint violation, program limit
		return true
	}
	return false
}

// Misconfigured reports whether the login, the database or a privilege is wrong, which waiting does not mend.
func Misconfigured(err error) bool {
	switch errorClass(err) {
	case "28", "3D", "42":
		return true
	}
	return errors.Is(err, ErrSchemaOutdated) || errors.Is(err, ErrNotUTF8) || errors.Is(err, ErrTransactionPooler)
}

func errorClass(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && len(refusal.Code) == 5 {
		return refusal.Code[:2]
	}
	return ""
}
