-- name: Heartbeat :one
-- Heartbeat renews a worker's lease on all its chunks. It reports whether the worker was new or its lease had expired.
WITH beat AS (
    INSERT INTO assignq.workers (id, host, pid, version, concurrency, memory, trouble)
    VALUES (@id, @host, @pid, @version, @concurrency, @memory, @trouble)
    ON CONFLICT (id) DO UPDATE SET seen_at = now(), trouble = @trouble
)
SELECT NOT EXISTS (SELECT FROM assignq.live_workers w WHERE w.id = @id) AS returned;

-- name: PardonChunks :exec
-- PardonChunks removes a worker from the failed attempts of all chunks. It was presumed dead, but has come back.
UPDATE assignq.chunks SET casualties = array_remove(casualties, @worker_id::bigint)
WHERE id IN (SELECT c.id FROM assignq.chunks c WHERE c.state <> 'done' AND @worker_id::bigint = ANY (c.casualties)
             FOR NO KEY UPDATE SKIP LOCKED);

-- name: EndStalledCommits :exec
-- EndStalledCommits closes the connections of frozen workers, whose open transactions hold locks.
SELECT pg_terminate_backend(pid) FROM pg_catalog.pg_stat_activity
WHERE datname = current_database() AND usename = current_user AND xact_start < now() - interval '5 seconds'
  AND wait_event_type = 'Client' AND application_name LIKE 'assignq commit %'
  AND application_name NOT IN (SELECT 'assignq commit ' || id FROM assignq.live_workers);

-- name: ForgetSilentWorkers :exec
-- ForgetSilentWorkers removes the rows of workers that are long gone.
DELETE FROM assignq.workers WHERE seen_at < now() - interval '1 hour';

-- name: ForgetAllWorkers :exec
-- ForgetAllWorkers is for a caller who knows that no worker runs.
DELETE FROM assignq.workers;

-- name: RetireWorker :exec
-- RetireWorker removes a worker that stops cleanly, and releases its chunks without counting a failed attempt.
WITH released AS (
    UPDATE assignq.chunks SET state = 'pending', generation = generation + 1, changed_at = now()
    WHERE state = 'running' AND worker_id = @id
)
DELETE FROM assignq.workers WHERE workers.id = @id;

-- name: LiveWorkers :many
-- LiveWorkers lists the workers heard from in the last ten seconds.
SELECT * FROM assignq.live_workers ORDER BY started_at;

-- name: BatchAhead :one
-- BatchAhead finds the oldest unfinished batch that workers take before the given one: of a higher
-- priority, or of the same priority and submitter.
SELECT other.id FROM assignq.batches this JOIN assignq.batches other
    ON other.finished_at IS NULL AND other.start_at <= now()
   AND (array_position(ARRAY['high', 'normal', 'low'], other.priority), other.start_at, other.id)
     < (array_position(ARRAY['high', 'normal', 'low'], this.priority), this.start_at, this.id)
WHERE this.id = @id AND (other.priority <> this.priority OR
      (SELECT submitter FROM assignq.chunks WHERE batch_id = other.id AND first_position = 0) =
      (SELECT submitter FROM assignq.chunks WHERE batch_id = this.id AND first_position = 0))
ORDER BY other.id LIMIT 1;
