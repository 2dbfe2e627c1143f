-- name: insertSession :exec
WITH expired AS (DELETE FROM assignq.sessions WHERE sessions.expires_at < now())
INSERT INTO assignq.sessions (hash, key_id, expires_at) VALUES (@hash, @key_id, @expires_at);

-- name: liveSessionKey :one
SELECT key_id FROM assignq.sessions WHERE hash = @hash AND expires_at > now();

-- name: deleteSession :exec
DELETE FROM assignq.sessions WHERE hash = @hash;

-- name: LastDay :one
-- LastDay adds up the batches submitted in the last 24 hours: those of one key, or with 0, all.
SELECT count(*) AS batches, coalesce(sum(optimal + feasible + infeasible), 0)::bigint AS answered,
       coalesce(sum(invalid), 0)::bigint AS invalid, coalesce(sum(failed), 0)::bigint AS failed
FROM assignq.batches WHERE created_at > now() - interval '24 hours' AND (@key_id::bigint = 0 OR key_id = @key_id::bigint);
