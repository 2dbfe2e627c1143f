package store

import "context"

// A chunk's input must fit in memory, and text (encodings 0 and 3) takes eight times its size to read.
const claimOversizedChunk = `
WITH claimed AS (
    UPDATE assignq.chunks
    SET state = 'running', worker_id = $1, solving = cardinality(casualties) < $2::integer, changed_at = now()
    WHERE chunks.id = (
        SELECT c.id FROM assignq.chunks c
        WHERE c.state IN ('pending', 'queued') AND c.due_at <= now() AND c.memory > $3::bigint
          AND c.id <> ALL (coalesce($4::bigint[], '{}'))
          AND NOT EXISTS (SELECT 1 FROM assignq.live_workers w WHERE w.memory > $3::bigint)
          AND (SELECT sum(octet_length(i.data)) FROM assignq.inputs i WHERE i.batch_id = c.batch_id AND i.first_position = c.first_position)
              * CASE WHEN c.encoding IN (0, 3) THEN 8 ELSE 1 END <= $3::bigint
        ORDER BY c.due_at, c.id LIMIT 1 FOR NO KEY UPDATE OF c SKIP LOCKED)
    RETURNING chunks.*
), started AS (
    UPDATE assignq.batches SET started_at = now() WHERE started_at IS NULL AND batches.id IN (SELECT batch_id FROM claimed)
)
SELECT claimed.*, (SELECT b.canceled_at IS NOT NULL FROM assignq.batches b WHERE b.id = claimed.batch_id)::boolean AS canceled,
       NULL::bytea AS input
FROM claimed`

// ClaimOversized gives a worker at most one due chunk whose estimate is over every live worker's memory,
// unless another worker has more. It passes over the outgrown chunks, by their ids.
func (s *Store) ClaimOversized(ctx context.Context, workerID, memory int64, outgrown []int64) ([]Claim, error) {
	return queryChunks[Claim](ctx, s, claimOversizedChunk, workerID, SuspectCasualties, memory, outgrown)
}
