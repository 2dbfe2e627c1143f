-- name: insertChunks :exec
INSERT INTO assignq.chunks (encoding, batch_id, priority, submitter, due_at, first_position, job_count, memory)
SELECT unnest(@encodings::smallint[]), unnest(@batch_ids::bigint[]), unnest(@priorities::text[]), unnest(@submitters::text[]),
       unnest(@due_ats::timestamptz[]),
       unnest(@first_positions::integer[]), unnest(@job_counts::integer[]), unnest(@memories::bigint[]);

-- name: insertInputs :exec
INSERT INTO assignq.inputs (batch_id, first_position, part, data)
SELECT unnest(@batch_ids::bigint[]), unnest(@first_positions::integer[]), unnest(@parts::integer[]), unnest(@data::bytea[]);

-- name: inputPart :one
SELECT data FROM assignq.inputs WHERE batch_id = @batch_id AND first_position = @first_position AND part = @part;

-- name: lockRetryableChunks :exec
SELECT id FROM assignq.chunks WHERE batch_id = @batch_id AND retryable > 0 ORDER BY id FOR NO KEY UPDATE;

-- name: ChunksFrom :many
-- ChunksFrom pages through a batch's chunks in input order.
SELECT * FROM assignq.chunks WHERE batch_id = @batch_id AND first_position >= @position ORDER BY first_position LIMIT 500;

-- name: ChunkAt :one
-- ChunkAt finds the chunk that holds a job.
SELECT * FROM assignq.chunks WHERE batch_id = @batch_id AND first_position <= @position ORDER BY first_position DESC LIMIT 1;

-- name: ChunksToCancel :many
-- ChunksToCancel lists unfinished chunks of a canceled batch, last first, since workers take them from the front.
-- For 15 seconds it leaves a running chunk to its worker, if that is responsive, so that solved jobs are stored.
SELECT c.* FROM assignq.chunks c JOIN assignq.batches b ON b.id = c.batch_id
WHERE c.batch_id = @batch_id AND b.canceled_at IS NOT NULL AND c.state <> 'done'
  AND (c.state <> 'running' OR b.canceled_at < now() - interval '15 seconds'
       OR NOT EXISTS (SELECT FROM assignq.workers w WHERE w.id = c.worker_id AND w.seen_at > now() - interval '5 seconds'))
ORDER BY c.first_position DESC LIMIT 32;

-- name: OversizedChunks :one
-- OversizedChunks measures the waiting work of a batch that needs more than the given memory.
SELECT coalesce(sum(job_count - finished), 0)::bigint AS jobs, coalesce(max(memory), 0)::bigint AS memory,
       coalesce(min(first_position), 0)::integer AS first_position
FROM assignq.chunks WHERE batch_id = @batch_id AND state <> 'done' AND chunks.memory > @memory;

-- name: FinishedPositions :many
-- FinishedPositions lists the jobs of a range that have a result.
SELECT position FROM assignq.results WHERE batch_id = @batch_id AND position >= @first AND position < @beyond ORDER BY position;
