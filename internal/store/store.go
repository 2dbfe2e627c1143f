// Package store keeps batches, inputs and results in Postgres, the only source of truth about a job.
//
// A batch is a list of jobs, numbered by position from 0. A chunk is a run of consecutive jobs of one batch. It is
// the unit that workers claim and commit, and its state goes from pending to running to done. (The state queued is
// set only by older programs, and counts as pending.)
//
// # The commit protocol
//
// A job may be solved more than once, but its result is stored exactly once.
//
//  1. Claim. A worker sets a pending chunk to running under its own id, and gets the chunk's row. It holds no lock
//     afterwards. The claim is a lease, which lasts while the worker's heartbeat is under ten seconds old.
//  2. Fencing token. Each return of a chunk to pending adds 1 to its generation. So the pair (id, generation)
//     identifies one claim, and once the chunk is released its old holder's token no longer matches. The expiry
//     of a lease alone refuses nothing.
//  3. Guarded commit. One transaction adds to the chunk's count of finished jobs, inserts their results, and adds
//     to the batch's counts. It goes ahead only if the generation and the finished count are those that the writer
//     last saw. The first test refuses a worker that has lost the chunk. The second refuses a commit that is sent
//     twice, and the later of two writers with the same token, such as a worker and a cancellation. A refused
//     writer gets ErrChunkLost and has changed nothing.
//  4. Recovery. A worker that cannot finish a chunk releases it. If the worker dies or freezes, any other releases
//     its chunks once the lease has expired. The next claimant skips the jobs that have a result.
//
// A cancellation commits canceled results in the same way, without a claim. A retry deletes failed and canceled
// results, and returns their chunks to pending.
//
// A job that crashes workers must not go round for ever. The column casualties lists a chunk's failed attempts: the
// id of each worker that died while solving it, or 0 for a fault that the worker survived. After two, the chunk is
// suspect (see Chunk.Suspect), which isolates the job so that package jobs can record it as failed.
//
// # Files
//
//	connecting          store.go, connection.go, watcher.go (LISTEN and NOTIFY)
//	the schema          migrate.go, migration_steps.go
//	storing a batch     upload.go, create.go, receipt.go (other systems' tasks, each recorded once)
//	encoding jobs       job_encoder.go, job_decoder.go, job_extras.go, costs.go, digest.go
//	the protocol        claim.go, commit.go; queries/claims.sql, commits.sql, workers.sql
//	reading jobs        input.go
//	writing results     result_set.go, copy_row.go, result_answers.go, certificate.go, name_filter.go
//	reading results     results.go, result_scan.go, outlines.go, report.go (a user's own SQL)
//	a batch's state     batch.go (progress, lateness, cancel, retry), prune.go, webhooks.go
//	access              keys.go (API keys and dashboard sessions)
//
// The *.sql.go files are generated from queries/ by `make sql`. The tables, and the views and functions that users
// call in SQL, are in the migrations.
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

// transactAs runs a transaction on behalf of a worker. If the worker freezes or is cut off, the transaction cannot
// keep its locks for long: EndStalledCommits finds it by its application_name, and failing that Postgres ends it
// after 30 idle seconds. Its statements use cached plans. Bitmap scans are off so that rows are locked in key
// order, which keeps concurrent commits from deadlocking.
func (s *Store) transactAs(ctx context.Context, workerID int64, work func(pgx.Tx, *Queries) error) error {
	begin := fmt.Sprintf("BEGIN; SET LOCAL application_name = 'assignq commit %d'; "+
		"SET LOCAL idle_in_transaction_session_timeout = '30s';"+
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
