-- name: BatchesEndedBefore :many
-- BatchesEndedBefore pages through the batches that prune may remove.
SELECT * FROM assignq.batches WHERE finished_at < @cutoff::timestamptz AND id > @after ORDER BY id LIMIT 500;

-- name: DeleteBatchEndedBefore :one
-- DeleteBatchEndedBefore removes a batch with all it holds, unless a retry has reopened it, and returns 1 if it did.
WITH gone AS (
    DELETE FROM assignq.batches WHERE batches.id = @id AND batches.finished_at < @cutoff::timestamptz RETURNING batches.id
), results_gone AS (
    DELETE FROM assignq.results WHERE batch_id = @id AND EXISTS (SELECT FROM gone)
)
SELECT count(*) FROM gone;
