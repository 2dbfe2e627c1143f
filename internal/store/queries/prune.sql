-- name: BatchesEndedBefore :many
-- BatchesEndedBefore pages through the batches that prune may remove, in the order in which they ended.
SELECT * FROM assignq.batches b
WHERE b.finished_at < @cutoff::timestamptz AND NOT b.pruning
  AND (b.finished_at, b.id) > (@after_end::timestamptz, @after_id::bigint)
  AND NOT EXISTS (SELECT FROM assignq.replies r WHERE r.batch_id = b.id)
ORDER BY b.finished_at, b.id LIMIT 200;

-- name: CondemnBatches :many
-- CondemnBatches marks batches for deletion, which hides them from readers. It skips any that a retry has reopened.
UPDATE assignq.batches SET pruning = true
WHERE id = ANY (ARRAY(SELECT b.id FROM assignq.batches b
                      WHERE b.id = ANY (@ids::bigint[]) AND b.finished_at < @cutoff::timestamptz
                      AND NOT b.pruning FOR NO KEY UPDATE SKIP LOCKED))
RETURNING id;
