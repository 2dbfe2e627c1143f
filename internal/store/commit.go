package store

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/model"
)

// ErrChunkLost means that a commit's guard failed: the fencing token is stale, or the chunk has advanced since it
// was read, perhaps by an earlier try of the same commit. The caller should drop the chunk.
var ErrChunkLost = errors.New("the chunk has changed hands")

// NoWorker is the worker id of a process that writes results without being a worker.
const NoWorker = 0

// A connection can hang rather than fail, as when its server's machine vanishes. An exchange
// that a worker repeats anyway is given up after this long, plus a second for each megabyte.
const exchangeTimeout = 15 * time.Second

func withExchangeTimeout(ctx context.Context, size int) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, exchangeTimeout+time.Duration(size>>20)*time.Second)
}

// Progress gathers the results of one chunk, or of several in turn, to be committed together.
// Its zero value is empty.
type Progress struct {
	results  resultSet
	advances []advance
}

// advance is what one commit adds to one chunk.
type advance struct {
	chunk   *Chunk
	counts  model.Counts
	solveMS float64
}

// Add copies in a result of one of the chunk's jobs.
func (p *Progress) Add(chunk *Chunk, result *model.Result) {
	p.results.Add(chunk.BatchID, result)
	if len(p.advances) == 0 || p.advances[len(p.advances)-1].chunk != chunk {
		p.advances = append(p.advances, advance{chunk: chunk})
	}
	last := &p.advances[len(p.advances)-1]
	last.counts[result.Status]++
	last.solveMS += result.SolveMS
}

// Size is the number of bytes gathered.
func (p *Progress) Size() int { return p.results.Size() }

// Commit is the guarded commit of the package comment. It stores the results and advances their chunks and batches
// in one transaction, and then empties the progress. Unless every chunk's generation and finished count are still
// as in the caller's copy, it changes nothing and returns ErrChunkLost. So it is safe to repeat after any failure.
func (s *Store) Commit(ctx context.Context, workerID int64, progress *Progress) error {
	ctx, cancel := withExchangeTimeout(ctx, progress.Size())
	defer cancel()
	var counted []countResultsRow
	err := s.transactAs(ctx, workerID, func(tx pgx.Tx, q *Queries) error {
		advanced, err := q.advanceChunks(ctx, progress.byChunk())
		if err != nil {
			return err
		}
		if int(advanced) < len(progress.advances) {
			return ErrChunkLost
		}
		if err := progress.results.copyTo(ctx, tx); err != nil {
			return err
		}
		// All of a batch's workers update its row, so it is locked last, for the shortest time.
		counted, err = q.countResults(ctx, progress.byBatch())
		return err
	})
	if err != nil {
		return err
	}
	for _, a := range progress.advances {
		a.chunk.Finished += int32(a.counts.Finished())
	}
	progress.results.Reset()
	progress.advances = nil
	var ended []int64
	for _, batch := range counted {
		if batch.Ended {
			ended = append(ended, batch.ID)
		}
	}
	s.notify(ctx, ended...)
	return nil
}

func (p *Progress) byChunk() advanceChunksParams {
	params := advanceChunksParams{CasualtiesKept: SuspectFailures}
	for _, a := range p.advances {
		params.IDs = append(params.IDs, a.chunk.ID)
		params.Generations = append(params.Generations, a.chunk.Generation)
		params.Finished = append(params.Finished, a.chunk.Finished)
		params.Added = append(params.Added, int32(a.counts.Finished()))
		params.Retryable = append(params.Retryable, int32(a.counts[model.Failed]+a.counts[model.Canceled]))
	}
	return params
}

func (p *Progress) byBatch() (params countResultsParams) {
	for _, a := range p.advances {
		k := slices.Index(params.IDs, a.chunk.BatchID)
		if k < 0 {
			k = len(params.IDs)
			params.IDs = append(params.IDs, a.chunk.BatchID)
			params.SolveMS = append(params.SolveMS, 0)
			params.Counts = append(params.Counts, make([]int32, len(a.counts))...)
		}
		params.SolveMS[k] += a.solveMS
		for status, count := range a.counts {
			params.Counts[k*len(a.counts)+status] += int32(count)
		}
	}
	return params
}
