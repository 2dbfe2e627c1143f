package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// QueuedChunk names a chunk whose task is to be sent to Redis.
type QueuedChunk = fillWindowRow

// QueueChunks tops up each priority's window with the oldest due chunks that fit in memory.
//
// Callers take turns, or each would fill the same free places. The lock is a statement of its
// own so that the count after it is fresh, and both travel together, so that a caller who
// freezes cannot be left holding the lock.
func (s *Store) QueueChunks(ctx context.Context, memory int64) (chunks []QueuedChunk, err error) {
	var exchange pgx.Batch
	exchange.Queue(lockWindow)
	exchange.Queue(fillWindow, memory).Query(func(rows pgx.Rows) (err error) {
		chunks, err = pgx.CollectRows(rows, pgx.RowToStructByPos[QueuedChunk])
		return err
	})
	if err := s.pool.SendBatch(ctx, &exchange).Close(); err != nil {
		return nil, err
	}
	return chunks, nil
}
