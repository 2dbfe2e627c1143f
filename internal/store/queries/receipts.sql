-- name: insertReceipts :many
INSERT INTO assignq.receipts (task_hash) SELECT hash FROM unnest(@task_hashes::bytea[]) AS hash ORDER BY hash
ON CONFLICT DO NOTHING RETURNING task_hash;

-- name: fileReceipts :exec
UPDATE assignq.receipts
SET batch_id = @batch_id::bigint, position = array_position(@task_hashes::bytea[], task_hash) - 1,
    payload_hash = (@payload_hashes::bytea[])[array_position(@task_hashes::bytea[], task_hash)],
    job_id = (@job_ids::text[])[array_position(@task_hashes::bytea[], task_hash)],
    reply_queue = nullif((@reply_queues::text[])[array_position(@task_hashes::bytea[], task_hash)], '')
WHERE task_hash = ANY (@task_hashes::bytea[]);

-- name: receiptsOf :many
SELECT task_hash, payload_hash, batch_id::bigint AS batch_id, coalesce(job_id, '') AS job_id
FROM assignq.receipts WHERE task_hash = ANY (@task_hashes::bytea[]);

-- name: ClaimReplies :many
-- ClaimReplies leases the replies that have been due longest. Unless settled within the lease, they fall due again.
UPDATE assignq.replies SET due_at = now() + make_interval(secs => @lease_seconds::double precision)
WHERE id = ANY (ARRAY(SELECT r.id FROM assignq.replies r WHERE r.due_at <= now() ORDER BY r.due_at, r.id
                      LIMIT @most::integer FOR NO KEY UPDATE SKIP LOCKED))
RETURNING *;

-- name: SettleReplies :exec
-- SettleReplies removes the replies that were sent, and puts the others at the back of the outbox.
WITH sent AS (DELETE FROM assignq.replies WHERE id = ANY (@sent::bigint[]))
UPDATE assignq.replies SET due_at = now() WHERE id = ANY (@unsent::bigint[]);

-- name: UnsentReplies :one
-- UnsentReplies is the length of the outbox.
SELECT count(*) FROM assignq.replies;
