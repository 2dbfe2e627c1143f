-- name: advanceChunks :execrows
-- The WHERE clause is the commit's guard. Each row finds its parameters in the arrays by its id. Unlike a join,
-- that leaves one possible plan: through the primary key, which locks rows in the same order for every writer.
WITH given AS (SELECT @ids::bigint[] AS ids, @added::integer[] AS added, @retryable::integer[] AS retryables)
UPDATE assignq.chunks
SET (finished, retryable, state) = (
        SELECT finished + added[k], retryable + retryables[k],
               CASE WHEN finished + added[k] = job_count THEN 'done' ELSE state END
        FROM given, array_position(ids, id) AS k),
    changed_at = now(), fault = '', casualties = casualties[1:@casualties_kept::integer]
WHERE id = ANY (@ids::bigint[])
  AND generation = (@generations::integer[])[array_position(@ids::bigint[], id)]
  AND finished = (@finished::integer[])[array_position(@ids::bigint[], id)];

-- name: countResults :many
-- There are six counts for each batch, in the order of the statuses.
WITH given AS (SELECT @ids::bigint[] AS ids, @counts::integer[] AS counts, @solve_ms::double precision[] AS times)
UPDATE assignq.batches
SET (optimal, feasible, infeasible, invalid, failed, canceled, solve_ms, finished_at) = (
    SELECT optimal + n[1], feasible + n[2], infeasible + n[3], invalid + n[4], failed + n[5], canceled + n[6], solve_ms + ms,
           CASE WHEN optimal + feasible + infeasible + invalid + failed + canceled
                     + n[1] + n[2] + n[3] + n[4] + n[5] + n[6] = job_count
                THEN clock_timestamp() END
    FROM (SELECT counts[6 * k - 5:6 * k] AS n, times[k] AS ms FROM given, array_position(ids, id) AS k OFFSET 0) AS added)
WHERE id = ANY (@ids::bigint[])
RETURNING id, (finished_at IS NOT NULL)::boolean AS ended;
