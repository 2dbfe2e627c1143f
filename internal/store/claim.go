package store

import (
	"context"
	"io"

	"github.com/jackc/pgx/v5"
)

// Small chunks are claimed together, up to this many and this much input: some tens of milliseconds of work.
const (
	maxSharedChunks = 256
	sharedBytes     = 256 << 10
)

// SuspectCasualties is the number of workers' deaths that make a chunk suspect.
// A commit forgets those beyond it, since they died on a job that now has its result.
const SuspectCasualties = 2

// Suspect reports whether a chunk must run alone and commit job by job, so that another death
// is known to be the doing of its first unfinished job.
func (c *Chunk) Suspect() bool { return len(c.Casualties) >= SuspectCasualties }

// Lane is one submitter's work of one priority. Its chunks are claimed in order.
type Lane struct{ Priority, Submitter string }

// WaitingLane is a lane with chunks that could be claimed now.
type WaitingLane struct {
	Lane
	Chunks int
}

// WaitingLanes lists the lanes that have due chunks which fit in memory, and counts up to most of each's.
func (s *Store) WaitingLanes(ctx context.Context, memory int64, most int) ([]WaitingLane, error) {
	return queryChunks[WaitingLane](ctx, s, waitingLanes, memory, most)
}

// Claim is a chunk that a worker has been given.
type Claim struct {
	Chunk
	// Canceled says that its batch is.
	Canceled bool
	// Input is the chunk's whole input if that is small, and otherwise nil.
	Input []byte
}

// Claim gives a worker the first due chunk of a lane that fits in memory, or several if they are small.
// It gives none if others came first.
func (s *Store) Claim(ctx context.Context, workerID int64, lane Lane, memory int64) ([]Claim, error) {
	return queryChunks[Claim](ctx, s, claimChunks, sharedBytes, lane.Priority, lane.Submitter, memory, maxSharedChunks, workerID, SuspectCasualties)
}

// queryChunks sends a query together with its settings, so that a caller who freezes holds no lock.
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

// Preload spares a fetch, if the claim brought the input with it.
func (in *Input) Preload(claim *Claim) {
	if claim.Input != nil {
		in.parts.unread, in.parts.err = claim.Input, io.EOF
	}
}

// Hold names a chunk for as long as it stays in the same hands.
type Hold struct {
	ChunkID    int64
	Generation int32
}

// Hold is the chunk in its present hands.
func (c *Chunk) Hold() Hold { return Hold{c.ID, c.Generation} }

// Running is a chunk that the database thinks a worker is running.
type Running struct {
	Hold
	// Canceled says that its batch is.
	Canceled bool
}

// ChunksOfWorker lists what the database thinks a worker is running.
func (s *Store) ChunksOfWorker(ctx context.Context, workerID int64) ([]Running, error) {
	return queryChunks[Running](ctx, s, chunksOfWorker, workerID)
}

// ReleaseAbandonedChunks takes back the chunks of workers that have gone silent, and counts them.
func (s *Store) ReleaseAbandonedChunks(ctx context.Context) (int, error) {
	released, err := queryChunks[Hold](ctx, s, releaseAbandonedChunks)
	return len(released), err
}

// Setback is what a worker learned from a chunk that it could not finish.
type Setback struct {
	// Memory is what the chunk turned out to need.
	Memory int64
	// Fault, unless empty, counts against the chunk as a worker's death does.
	Fault string
}

// Release hands back those of the chunks that are still running under these holds.
func (s *Store) Release(ctx context.Context, holds []Hold, setback Setback) error {
	if len(holds) == 0 {
		return nil
	}
	ctx, cancel := withExchangeTimeout(ctx, 0)
	defer cancel()
	params := releaseChunksParams{Memory: setback.Memory, Fault: setback.Fault}
	for _, hold := range holds {
		params.IDs = append(params.IDs, hold.ChunkID)
		params.Generations = append(params.Generations, hold.Generation)
	}
	return s.releaseChunks(ctx, params)
}
