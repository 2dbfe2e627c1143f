-- name: insertReceipts :many
INSERT INTO assignq.receipts (task_hash) SELECT hash FROM unnest(@task_hashes::bytea[]) AS hash ORDER BY hash
ON CONFLICT DO NOTHING RETURNING task_hash;

-- name: fileReceipts :exec
UPDATE assignq.receipts SET batch_id = @batch_id::bigint WHERE task_hash = ANY (@task_hashes::bytea[]);
