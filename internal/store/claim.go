package store

import (
	"context"
	"io"

	"github.com/jackc/pgx/v5"
)

// One claim takes several small chunks, up to this many and this much input: some tens of milliseconds of work.
const (
	maxSharedChunks = 256
	sharedBytes     = 256 << 10
)

// SuspectFailures is the number of failed attempts that make a chunk suspect. A commit cuts Chunk.Casualties back
// to this length, since any later failures were due to a job that now has its result.
const SuspectFailures = 2

// Suspect reports whether a chunk has failed so often that it must run alone on its worker and commit after every
// job. A further failure can then be blamed on its first unfinished job.
func (c *Chunk) Suspect() bool { return len(c.Casualties) >= SuspectFailures }

// Subqueue is the waiting chunks of one submitter at one priority. They are claimed in order of due time, then id.
type Subqueue struct{ Priority, Submitter string }

// WaitingSubqueue is a subqueue with chunks that could be claimed now.
type WaitingSubqueue struct {
	Subqueue
	Chunks int
}

// WaitingSubqueues lists the subqueues that have due chunks which fit in memory. Each count stops at most.
func (s *Store) WaitingSubqueues(ctx context.Context, memory int64, most int) ([]WaitingSubqueue, error) {
	return queryChunks[WaitingSubqueue](ctx, s, waitingSubqueues, memory, most)
}

// Claim is a chunk that a worker has leased.
type Claim struct {
	Chunk
	// Canceled is set if the chunk's batch has been canceled.
	Canceled bool
	// Input is the chunk's whole input if that is small, and otherwise nil.
	Input []byte
}

// Claim leases to a worker the first due chunk of a subqueue that fits in memory, or several if they are small. It
// returns none if other workers claimed them first.
func (s *Store) Claim(ctx context.Context, workerID int64, subqueue Subqueue, memory int64) ([]Claim, error) {
	return queryChunks[Claim](ctx, s, claimChunks,
		sharedBytes, subqueue.Priority, subqueue.Submitter, memory, maxSharedChunks, workerID, SuspectFailures)
}

// queryChunks sends a query and its planner settings in one round trip, as one implicit transaction. So a caller
// that freezes cannot be left holding a lock.
func queryChunks[Row any](ctx context.Context, s *Store, query string, args ...any) (found []Row, err error) {
	ctx, cancel := withExchangeTimeout(ctx, 0)
	defer cancel()
	var exchange pgx.Batch
	exchange.Queue(planForClaims)
	exchange.Queue(query, args...).Query(func(rows pgx.Rows) (err error) {
		found, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Row])
		return err
	})
	if err := s.pool.SendBatch(ctx, &exchange).Close(); err != nil {
		return nil, err
	}
	return found, nil
}

// Preload uses the input that came with the claim, if any, which saves a query.
func (in *Input) Preload(claim *Claim) {
	if claim.Input != nil {
		in.parts.unread, in.parts.err = claim.Input, io.EOF
	}
}

// FencingToken identifies one claim of a chunk. It stops matching the chunk's row once the chunk is released.
type FencingToken struct {
	ChunkID    int64
	Generation int32
}

// FencingToken returns the chunk's id and generation, as they were when its row was read.
func (c *Chunk) FencingToken() FencingToken { return FencingToken{c.ID, c.Generation} }

// Running is a chunk whose row says that a given worker is running it.
type Running struct {
	FencingToken
	// Canceled is set if the chunk's batch has been canceled.
	Canceled bool
}

// ChunksOfWorker lists the running chunks that are leased to a worker.
func (s *Store) ChunksOfWorker(ctx context.Context, workerID int64) ([]Running, error) {
	return queryChunks[Running](ctx, s, chunksOfWorker, workerID)
}

// ReleaseAbandonedChunks releases the chunks of workers whose heartbeat has expired, and counts them.
func (s *Store) ReleaseAbandonedChunks(ctx context.Context) (int, error) {
	released, err := queryChunks[FencingToken](ctx, s, releaseAbandonedChunks)
	return len(released), err
}

// Setback is what a worker learned from a chunk that it could not finish.
type Setback struct {
	// Memory is what the chunk turned out to need.
	Memory int64
	// Fault, unless empty, says why the attempt failed. It counts towards SuspectFailures, as a worker's death does.
	Fault string
}

// Release returns running chunks to pending and advances their generations. It skips any whose token is stale.
func (s *Store) Release(ctx context.Context, tokens []FencingToken, setback Setback) error {
	if len(tokens) == 0 {
		return nil
	}
	ctx, cancel := withExchangeTimeout(ctx, 0)
	defer cancel()
	params := releaseChunksParams{Memory: setback.Memory, Fault: setback.Fault}
	for _, token := range tokens {
		params.IDs = append(params.IDs, token.ChunkID)
		params.Generations = append(params.Generations, token.Generation)
	}
	return s.releaseChunks(ctx, params)
}

// ClaimOversized leases to a worker at most one due chunk whose memory estimate is over every live worker's budget.
// Only a worker with the largest budget gets one. It skips the ids in outgrown, which the worker has already tried.
func (s *Store) ClaimOversized(ctx context.Context, workerID, memory int64, outgrown []int64) ([]Claim, error) {
	return queryChunks[Claim](ctx, s, claimOversizedChunk, workerID, SuspectFailures, memory, outgrown)
}
