package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/model"
)

// ErrChunkLost means that a chunk has changed hands, or that these results are already stored.
var ErrChunkLost = errors.New("the chunk has changed hands")

// NoWorker is the worker id of a process that writes results without being a worker.
const NoWorker = 0

// SuspectCasualties is the number of workers' deaths that make a chunk suspect.
// A commit forgets those beyond it, since they died on a job that now has its result.
const SuspectCasualties = 2

// Suspect reports whether a chunk must run alone and commit job by job, so that another death
// is known to be the doing of its first unfinished job.
func (c *Chunk) Suspect() bool { return len(c.Casualties) >= SuspectCasualties }

// A connection can hang rather than fail, as when its server's machine vanishes. An exchange
// that a worker repeats anyway is given up after this long, plus a second for each megabyte.
const exchangeTimeout = 15 * time.Second

func withExchangeTimeout(ctx context.Context, size int) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, exchangeTimeout+time.Duration(size>>20)*time.Second)
}

// Commit stores results of a chunk and advances the chunk to match. It succeeds only if the
// chunk's generation and number of finished jobs are still as given, so it can be repeated
// after any failure, and a late or second writer changes nothing.
func (s *Store) Commit(ctx context.Context, workerID int64, chunk *Chunk, results *ResultSet) error {
	ctx, cancel := withExchangeTimeout(ctx, results.Size())
	defer cancel()
	counts := results.Counts
	added := int32(counts.Finished())
	var ended bool
	err := s.transactAs(ctx, workerID, func(tx pgx.Tx, q *Queries) error {
		advanced, err := q.advanceChunk(ctx, advanceChunkParams{
			ID: chunk.ID, Generation: chunk.Generation, Finished: chunk.Finished, Added: added,
			Retryable: int32(counts[model.Failed] + counts[model.Canceled]), CasualtiesKept: SuspectCasualties,
		})
		if err != nil {
			return err
		}
		if advanced == 0 {
			return ErrChunkLost
		}
		if err := copyResults(ctx, tx, results); err != nil {
			return err
		}
		// The batch's row is shared by all its workers, so it is locked last.
		ended, err = q.countResults(ctx, countResultsParams{
			ID: chunk.BatchID, Added: added, SolveMS: results.solveMS,
			Optimal: int32(counts[model.Optimal]), Feasible: int32(counts[model.Feasible]), Infeasible: int32(counts[model.Infeasible]),
			Invalid: int32(counts[model.Invalid]), Failed: int32(counts[model.Failed]), Canceled: int32(counts[model.Canceled]),
		})
		return err
	})
	if err != nil {
		return err
	}
	if chunk.Finished += added; ended {
		s.notify(ctx, chunk.BatchID)
	}
	return nil
}

// Claim gives a queued chunk to a worker, and says whether its batch is canceled.
// A stale or repeated task gets ErrChunkLost.
func (s *Store) Claim(ctx context.Context, workerID, chunkID int64, generation int32) (chunk Chunk, canceled bool, err error) {
	ctx, cancel := withExchangeTimeout(ctx, 0)
	defer cancel()
	row, err := s.claimChunk(ctx, claimChunkParams{WorkerID: workerID, ID: chunkID, Generation: generation, SuspectCasualties: SuspectCasualties})
	if errors.Is(err, ErrNotFound) {
		err = ErrChunkLost
	}
	return Chunk{
		ID: row.ID, BatchID: row.BatchID, FirstPosition: row.FirstPosition, JobCount: row.JobCount, Encoding: row.Encoding,
		Memory: row.Memory, Priority: row.Priority, Generation: row.Generation, Finished: row.Finished,
		Casualties: row.Casualties, Fault: row.Fault,
	}, row.Canceled, err
}
