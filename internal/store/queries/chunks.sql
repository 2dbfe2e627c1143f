-- name: insertChunks :exec
INSERT INTO assignq.chunks (batch_id, priority, submitter, due_at, encoding, first_position, job_count, memory)
SELECT @batch_id, @priority, @submitter, @due_at, unnest(@encodings::smallint[]),
       unnest(@first_positions::integer[]), unnest(@job_counts::integer[]), unnest(@memories::bigint[]);

-- name: insertInputPart :exec
INSERT INTO assignq.inputs (batch_id, first_position, part, data) VALUES (@batch_id, @first_position, @part, @data);

-- name: inputPart :one
SELECT data FROM assignq.inputs WHERE batch_id = @batch_id AND first_position = @first_position AND part = @part;

-- name: lockWindow :exec
-- The settings are for fillWindow, which takes longer to plan than to run. A bitmap scan would visit
-- every chunk queued since the last vacuum, where a plain one learns to pass over them.
SELECT pg_advisory_xact_lock(hashtext('assignq window')),
       set_config('plan_cache_mode', 'force_generic_plan', true), set_config('enable_bitmapscan', 'off', true);

-- name: fillWindow :many
-- Like a claim, this does not wait for the disk: if a crash forgets it, the chunk is only queued again.
UPDATE assignq.chunks SET state = 'queued', generation = generation + 1, changed_at = now()
WHERE id = ANY (ARRAY(
    SELECT next.id
    FROM (VALUES ('high'), ('normal'), ('low')) AS lane (priority), LATERAL (
        SELECT c.id FROM assignq.chunks c
        WHERE c.state = 'pending' AND c.priority = lane.priority AND c.due_at <= now() AND c.memory <= @memory::bigint
        ORDER BY c.due_at, c.id
        LIMIT greatest(0, 4 + 2 * (SELECT coalesce(sum(concurrency), 0) FROM assignq.live_workers)
                          - (SELECT count(*) FROM assignq.chunks q WHERE q.state = 'queued' AND q.priority = lane.priority))
        FOR NO KEY UPDATE SKIP LOCKED) AS next))
  AND set_config('synchronous_commit', 'off', true) = 'off'
RETURNING id, generation, priority;

-- name: LongQueuedChunks :many
-- LongQueuedChunks lists the chunks whose tasks must have reached Redis by now.
SELECT id, generation, priority FROM assignq.chunks WHERE state = 'queued' AND changed_at < now() - interval '2 seconds';

-- name: UnqueueChunk :execrows
-- UnqueueChunk makes a queued chunk pending again, as its task is not in Redis.
UPDATE assignq.chunks SET state = 'pending', changed_at = now()
WHERE id = (SELECT c.id FROM assignq.chunks c WHERE c.id = @id AND c.generation = @generation AND c.state = 'queued'
            FOR NO KEY UPDATE SKIP LOCKED);

-- name: claimChunk :one
WITH claimed AS (
    UPDATE assignq.chunks SET state = 'running', worker_id = @worker_id, solving = cardinality(casualties) < @suspect_casualties::integer,
                              changed_at = now()
    WHERE chunks.id = @id AND generation = @generation AND chunks.state = 'queued'
      AND set_config('synchronous_commit', 'off', true) = 'off'
    RETURNING chunks.*
), started AS (
    UPDATE assignq.batches SET started_at = now() WHERE started_at IS NULL AND batches.id = (SELECT batch_id FROM claimed)
)
SELECT claimed.*, (b.canceled_at IS NOT NULL)::boolean AS canceled FROM claimed JOIN assignq.batches b ON b.id = claimed.batch_id;

-- name: MarkSolving :exec
-- MarkSolving makes a chunk answerable for its worker's death from now on.
UPDATE assignq.chunks SET solving = true WHERE id = @id AND generation = @generation AND state = 'running';

-- name: ReleaseChunk :exec
-- ReleaseChunk hands a running chunk back. A fault counts against it as a worker's death does.
UPDATE assignq.chunks
SET state = 'pending', generation = generation + 1, changed_at = now(), memory = greatest(memory, @memory::bigint),
    casualties = CASE WHEN @fault::text = '' THEN casualties ELSE casualties || 0::bigint END,
    fault = coalesce(nullif(@fault::text, ''), fault)
WHERE id = @id AND generation = @generation AND state = 'running';

-- name: advanceChunk :execrows
UPDATE assignq.chunks
SET finished = finished + @added, retryable = retryable + @retryable, changed_at = now(), fault = '',
    casualties = casualties[1:@casualties_kept::integer],
    state = CASE WHEN finished + @added = job_count THEN 'done' ELSE state END
WHERE id = @id AND generation = @generation AND finished = @finished;

-- name: lockRetryableChunks :exec
SELECT id FROM assignq.chunks WHERE batch_id = @batch_id AND retryable > 0 ORDER BY id FOR NO KEY UPDATE;

-- name: ChunksFrom :many
-- ChunksFrom pages through a batch's chunks in input order.
SELECT * FROM assignq.chunks WHERE batch_id = @batch_id AND first_position >= @position ORDER BY first_position LIMIT 500;

-- name: ChunkAt :one
-- ChunkAt finds the chunk that holds a job.
SELECT * FROM assignq.chunks WHERE batch_id = @batch_id AND first_position <= @position ORDER BY first_position DESC LIMIT 1;

-- name: ChunksToCancel :many
-- ChunksToCancel lists unfinished chunks of a canceled batch from its far end, away from the workers.
-- A running chunk is left for a while to a worker that is heard from, which stores what it has solved.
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

-- name: countResults :one
UPDATE assignq.batches
SET optimal = optimal + @optimal, feasible = feasible + @feasible, infeasible = infeasible + @infeasible,
    invalid = invalid + @invalid, failed = failed + @failed, canceled = canceled + @canceled,
    solve_ms = solve_ms + @solve_ms,
    finished_at = CASE WHEN optimal + feasible + infeasible + invalid + failed + canceled + @added::integer = job_count
                       THEN clock_timestamp() END
WHERE id = @id
RETURNING (finished_at IS NOT NULL)::boolean AS ended;
