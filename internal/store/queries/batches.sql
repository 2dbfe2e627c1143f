-- name: insertBatches :many
-- Postgres prepares a table's checks and indexes anew for each statement, which costs more than a row does.
-- The ids rise in the order given. Go's zero time stands for no due time.
INSERT INTO assignq.batches (name, source, priority, key_id, idempotency_key, fingerprint, webhook_url, job_count, start_at,
                             due_at, revised_batch_id, revised_job_id)
SELECT unnest(@names::text[]), unnest(@sources::text[]), unnest(@priorities::text[]), unnest(@key_ids::bigint[]),
       nullif(unnest(@idempotency_keys::text[]), ''), unnest(@fingerprints::bytea[]), unnest(@webhook_urls::text[]),
       unnest(@job_counts::integer[]), greatest(unnest(@start_ats::timestamptz[]), now()),
       nullif(unnest(@due_ats::timestamptz[]), '0001-01-01 00:00Z'),
       unnest(@revised_batch_ids::bigint[]), unnest(@revised_job_ids::text[])
ON CONFLICT (key_id, idempotency_key) WHERE idempotency_key IS NOT NULL DO NOTHING
RETURNING *;

-- name: batchByIdempotencyKey :one
SELECT * FROM assignq.batches WHERE key_id = @key_id AND idempotency_key = @idempotency_key::text;

-- name: batchByID :one
SELECT * FROM assignq.batches WHERE id = @id;

-- name: lockBatch :one
SELECT * FROM assignq.batches WHERE id = @id FOR NO KEY UPDATE;

-- name: allBatches :many
-- Store.Batches adds its conditions to this.
SELECT * FROM assignq.batches;

-- name: markCanceled :exec
-- Chunks due later become due now, so that workers can complete the cancellation if its caller does not.
WITH hastened AS (
    UPDATE assignq.chunks SET due_at = now() WHERE batch_id = @id AND due_at > now()
)
UPDATE assignq.batches SET canceled_at = now() WHERE batches.id = @id AND finished_at IS NULL AND canceled_at IS NULL;

-- name: reopenBatch :exec
WITH removed AS (
    DELETE FROM assignq.results WHERE results.batch_id = @id AND status IN ('failed', 'canceled')
), reopened AS (
    UPDATE assignq.chunks
    SET state = 'pending', generation = generation + 1, finished = finished - retryable, retryable = 0,
        casualties = '{}', fault = '', due_at = now(), changed_at = now()
    WHERE chunks.batch_id = @id AND retryable > 0
)
UPDATE assignq.batches
SET failed = 0, canceled = 0, canceled_at = NULL, finished_at = NULL, start_at = least(start_at, now())
WHERE batches.id = @id;

-- name: Backlog :one
-- Backlog measures the work that is due and unfinished.
SELECT count(*) AS batches,
       coalesce(sum(job_count - optimal - feasible - infeasible - invalid - failed - canceled), 0)::bigint AS jobs,
       coalesce(extract(epoch FROM now() - min(start_at)), 0)::double precision AS oldest_wait_seconds
FROM assignq.batches WHERE finished_at IS NULL AND start_at <= now();

-- name: Totals :one
-- Totals adds up the results of all stored batches.
SELECT coalesce(sum(optimal), 0)::bigint AS optimal, coalesce(sum(feasible), 0)::bigint AS feasible,
       coalesce(sum(infeasible), 0)::bigint AS infeasible, coalesce(sum(invalid), 0)::bigint AS invalid,
       coalesce(sum(failed), 0)::bigint AS failed, coalesce(sum(canceled), 0)::bigint AS canceled,
       coalesce(sum(solve_ms), 0)::double precision AS solve_ms
FROM assignq.batches;
