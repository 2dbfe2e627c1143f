-- name: claimDelivery :one
UPDATE assignq.webhook_deliveries
SET attempts = attempts + 1, due_at = now() + make_interval(secs => @lease_seconds::double precision)
WHERE id = (
    SELECT due.id FROM assignq.webhook_deliveries AS due
    WHERE due.state = 'pending' AND due.due_at <= now() AND due.key_id <> ALL (@busy_keys::bigint[])
    ORDER BY due.due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
RETURNING id, message_id, batch_id, attempts, batch_state, counts, solve_ms, started_at, finished_at;

-- name: settleDelivery :exec
UPDATE assignq.webhook_deliveries
SET state = @state, outcome = @outcome, due_at = now() + make_interval(secs => @delay_seconds::double precision)
WHERE id = @id AND attempts = @attempts AND state = 'pending';

-- name: Deliveries :many
-- Deliveries lists a batch's webhook deliveries, oldest first.
SELECT message_id, state, attempts, outcome, finished_at, due_at
FROM assignq.webhook_deliveries WHERE batch_id = @batch_id ORDER BY id;
