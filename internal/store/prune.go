package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// Pruning has two phases. CondemnBatches marks batches, which hides them at once, and DeleteCondemned deletes their
// rows in steps. A step starts at one row, and doubles while it is quicker than quickStep.
const (
	quickStep   = 10 * time.Millisecond
	maxStepRows = 256
)

// Each of these deletes at most $1 rows, a chunk taking its results along. They go by ctid, which
// sqlc does not know, so that no plan can scan a whole table.
const (
	deleteCondemnedInputs = `DELETE FROM assignq.inputs WHERE ctid = ANY (ARRAY(
		    SELECT part.place FROM assignq.batches b, LATERAL (
		        SELECT i.ctid AS place FROM assignq.inputs i WHERE i.batch_id = b.id LIMIT $1 FOR UPDATE SKIP LOCKED) AS part
		    WHERE b.pruning LIMIT $1))`

	deleteCondemnedChunks = `WITH condemned AS (
		    SELECT chunk.* FROM assignq.batches b, LATERAL (
		        SELECT c.id, c.batch_id, c.first_position, c.job_count FROM assignq.chunks c WHERE c.batch_id = b.id
		        LIMIT $1 FOR UPDATE SKIP LOCKED) AS chunk
		    WHERE b.pruning LIMIT $1
		), results_gone AS (
		    DELETE FROM assignq.results WHERE ctid = ANY (ARRAY(
		        SELECT result.place FROM condemned c, LATERAL (
		            SELECT r.ctid AS place FROM assignq.results r
		            WHERE r.batch_id = c.batch_id
		              AND r.position >= c.first_position AND r.position < c.first_position + c.job_count OFFSET 0) AS result))
		)
		DELETE FROM assignq.chunks WHERE chunks.id = ANY (ARRAY(SELECT id FROM condemned))`

	deleteCondemnedBatches = `DELETE FROM assignq.batches WHERE id = ANY (ARRAY(
		    SELECT b.id FROM assignq.batches b
		    WHERE b.pruning AND NOT EXISTS (SELECT FROM assignq.chunks c WHERE c.batch_id = b.id OFFSET 0)
		    LIMIT $1 FOR UPDATE SKIP LOCKED))`
)

// DeleteCondemned removes all that is left of the batches that CondemnBatches marked, in steps short enough for a
// role's statement_timeout. Concurrent callers share the work, and a later call finishes an interrupted one.
func (s *Store) DeleteCondemned(ctx context.Context) error {
	for _, deletion := range []string{deleteCondemnedInputs, deleteCondemnedChunks, deleteCondemnedBatches} {
		if err := s.inSteps(ctx, deletion); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) inSteps(ctx context.Context, deletion string) error {
	for most := 1; ; {
		start := time.Now()
		attempt, cancel := withExchangeTimeout(ctx, 0)
		deleted, err := s.pool.Exec(attempt, deletion, most)
		cancel()
		switch took := time.Since(start); {
		case timedOut(err) && most > 1:
			most = 1
		case err != nil || deleted.RowsAffected() == 0:
			return err
		case took < quickStep:
			most = min(2*most, maxStepRows)
		case took > 4*quickStep:
			most = max(most/2, 1)
		}
	}
}

func timedOut(err error) bool {
	const queryCanceled = "57014"
	refusal, refused := errors.AsType[*pgconn.PgError](err)
	return refused && refusal.Code == queryCanceled || errors.Is(err, context.DeadlineExceeded)
}
