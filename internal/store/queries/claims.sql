-- name: planForClaims :exec
-- Settings for the four statements that follow. They take longer to plan than to run, so plans are cached. A bitmap
-- scan would visit every chunk claimed since the last vacuum, whereas a plain index scan marks those dead entries
-- and skips them next time. A claim does not wait for the disk: if a crash loses it, the chunk is only claimed
-- again. Two workers may then hold one token, and the finished count refuses the later commit.
SELECT set_config('plan_cache_mode', 'force_generic_plan', true), set_config('enable_bitmapscan', 'off', true),
       set_config('synchronous_commit', 'off', true);

-- name: waitingSubqueues :many
-- The recursion is a loose index scan: one lookup finds each next subqueue, however long the last one is.
WITH RECURSIVE subqueues AS (
    SELECT ''::text AS priority, ''::text COLLATE "C" AS submitter
    UNION ALL
    SELECT next.priority, next.submitter FROM subqueues, LATERAL (
        SELECT c.priority, c.submitter FROM assignq.chunks c
        WHERE c.state IN ('pending', 'queued') AND (c.priority, c.submitter) > (subqueues.priority, subqueues.submitter)
        ORDER BY c.priority, c.submitter LIMIT 1) AS next
)
SELECT subqueues.priority, subqueues.submitter, count(*) AS chunks FROM subqueues, LATERAL (
    SELECT 1 FROM assignq.chunks c
    WHERE c.state IN ('pending', 'queued') AND c.priority = subqueues.priority AND c.submitter = subqueues.submitter
      AND c.due_at <= now() AND c.memory <= @memory::bigint
    ORDER BY c.due_at, c.id LIMIT @most::integer) AS due
GROUP BY subqueues.priority, subqueues.submitter;

-- name: claimChunks :many
-- This takes the head of a subqueue, and the chunks behind it while their inputs together are small. A chunk that
-- was ever released is claimed alone, as it may be slow or crash its worker. Any other has generation 0, or 1 if an
-- older program has queued it. The flag solving says whether the worker's death would count as a failed attempt.
-- For a suspect chunk, MarkSolving sets it later.
WITH head AS (
    SELECT c.id, c.due_at FROM assignq.chunks c
    WHERE c.state IN ('pending', 'queued') AND c.priority = @priority AND c.submitter = @submitter
      AND c.due_at <= now() AND c.memory <= @memory::bigint
    ORDER BY c.due_at, c.id LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED
), front AS (
    SELECT c.id, bool_and(c.generation = 0 OR c.generation = 1 AND c.state = 'queued') OVER behind AS fresh,
           sum((SELECT octet_length(i.data) FROM assignq.inputs i
                WHERE i.batch_id = c.batch_id AND i.first_position = c.first_position AND i.part = 0)) OVER behind AS bytes
    FROM assignq.chunks c
    WHERE c.state IN ('pending', 'queued') AND c.priority = @priority AND c.submitter = @submitter
      AND (c.due_at, c.id) >= ((SELECT due_at FROM head), (SELECT id FROM head))
      AND c.due_at <= now() AND c.memory <= @memory::bigint
    WINDOW behind AS (ORDER BY c.due_at, c.id ROWS UNBOUNDED PRECEDING)
    ORDER BY c.due_at, c.id LIMIT @most::integer
), taken AS (
    SELECT c.id FROM assignq.chunks c
    WHERE c.id = ANY (ARRAY(SELECT id FROM head UNION ALL SELECT id FROM front WHERE fresh AND bytes <= @shared_bytes::integer))
      AND c.state || '' IN ('pending', 'queued') -- the concatenation keeps this on the primary key
    FOR NO KEY UPDATE SKIP LOCKED
), claimed AS (
    UPDATE assignq.chunks
    SET state = 'running', worker_id = @worker_id, solving = cardinality(casualties) < @suspect_failures::integer,
        changed_at = now()
    WHERE chunks.id = ANY (ARRAY(SELECT id FROM taken))
    RETURNING chunks.*
), started AS (
    UPDATE assignq.batches SET started_at = now()
    WHERE started_at IS NULL AND batches.id = ANY (ARRAY(SELECT batch_id FROM claimed))
)
SELECT claimed.*, (SELECT b.canceled_at IS NOT NULL FROM assignq.batches b WHERE b.id = claimed.batch_id)::boolean AS canceled,
       (SELECT i.data FROM assignq.inputs i WHERE i.batch_id = claimed.batch_id AND i.first_position = claimed.first_position
                                              AND i.part = 0 AND octet_length(i.data) <= @shared_bytes::integer) AS input
FROM claimed ORDER BY claimed.due_at, claimed.id;

-- name: claimOversizedChunk :many
-- This takes only a chunk whose input can be read within the worker's memory. Text (encodings 0 and 3) takes eight
-- times its size to read.
WITH claimed AS (
    UPDATE assignq.chunks
    SET state = 'running', worker_id = @worker_id, solving = cardinality(casualties) < @suspect_failures::integer, changed_at = now()
    WHERE chunks.id = (
        SELECT c.id FROM assignq.chunks c
        WHERE c.state IN ('pending', 'queued') AND c.due_at <= now() AND c.memory > @memory::bigint
          AND c.id <> ALL (coalesce(@outgrown::bigint[], '{}'))
          AND NOT EXISTS (SELECT 1 FROM assignq.live_workers w WHERE w.memory > @memory::bigint)
          AND (SELECT sum(octet_length(i.data)) FROM assignq.inputs i
               WHERE i.batch_id = c.batch_id AND i.first_position = c.first_position)
              * CASE WHEN c.encoding IN (0, 3) THEN 8 ELSE 1 END <= @memory::bigint
        ORDER BY c.due_at, c.id LIMIT 1 FOR NO KEY UPDATE OF c SKIP LOCKED)
    RETURNING chunks.*
), started AS (
    UPDATE assignq.batches SET started_at = now() WHERE started_at IS NULL AND batches.id IN (SELECT batch_id FROM claimed)
)
SELECT claimed.*, (SELECT b.canceled_at IS NOT NULL FROM assignq.batches b WHERE b.id = claimed.batch_id)::boolean AS canceled,
       NULL::bytea AS input
FROM claimed;

-- name: chunksOfWorker :many
SELECT c.id, c.generation,
       (SELECT b.canceled_at IS NOT NULL FROM assignq.batches b WHERE b.id = c.batch_id)::boolean AS canceled
FROM assignq.chunks c WHERE c.state = 'running' AND c.worker_id = @worker_id;

-- name: releaseAbandonedChunks :many
-- Advancing the generation fences off the silent worker, in case it is only frozen.
UPDATE assignq.chunks
SET state = 'pending', generation = generation + 1, changed_at = now(),
    casualties = CASE WHEN solving THEN casualties || worker_id ELSE casualties END
WHERE id = ANY (ARRAY(SELECT c.id FROM assignq.chunks c
                      WHERE c.state = 'running' AND c.worker_id NOT IN (SELECT w.id FROM assignq.live_workers w)
                      FOR NO KEY UPDATE SKIP LOCKED))
RETURNING id, generation;

-- name: MarkSolving :exec
-- MarkSolving records that a suspect chunk has started, so that its worker's death now counts as a failed attempt.
UPDATE assignq.chunks SET solving = true WHERE id = @id AND generation = @generation AND state = 'running';

-- name: releaseChunks :exec
UPDATE assignq.chunks
SET state = 'pending', generation = generation + 1, changed_at = now(), memory = greatest(memory, @memory::bigint),
    casualties = CASE WHEN @fault::text = '' THEN casualties ELSE casualties || 0::bigint END,
    fault = coalesce(nullif(@fault::text, ''), fault)
WHERE id = ANY (@ids::bigint[]) AND generation = (@generations::integer[])[array_position(@ids::bigint[], id)]
  AND state = 'running';
