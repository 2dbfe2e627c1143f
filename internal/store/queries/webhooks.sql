-- name: claimDelivery :one
UPDATE assignq.webhook_deliveries
SET attempts = attempts + 1, due_at = now() + make_interval(secs => @lease_seconds::double precision)
WHERE id = (
    SELECT due.id FROM assignq.webhook_deliveries AS due
    WHERE due.state = 'pending' AND due.key_id <> ALL (@busy_keys::bigint[])
      AND due.due_at <= now() - make_interval(secs => @overdue_seconds::double precision)
      AND (due.key_id = 0 OR NOT @keyless::boolean) AND @batch_id::bigint IN (0, due.batch_id)
    ORDER BY due.due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
RETURNING id, message_id, batch_id, attempts, batch_state, counts, solve_ms, started_at, finished_at, late;

-- name: settleDelivery :exec
UPDATE assignq.webhook_deliveries
SET state = @state, outcome = @outcome, due_at = now() + make_interval(secs => @delay_seconds::double precision)
WHERE id = @id AND attempts = @attempts AND state = 'pending';

-- name: Deliveries :many
-- Deliveries lists a batch's webhook deliveries, oldest first.
SELECT message_id, state, attempts, outcome, finished_at, due_at, late
FROM assignq.webhook_deliveries WHERE batch_id = @batch_id ORDER BY id;

-- name: AddLateDeliveries :exec
-- AddLateDeliveries stores the one warning of each unfinished batch with a webhook that is late, or on course to be.
INSERT INTO assignq.webhook_deliveries (batch_id, key_id, batch_state, counts, solve_ms, started_at, finished_at, late)
SELECT b.id, b.key_id, b.state, ARRAY[b.optimal, b.feasible, b.infeasible, b.invalid, b.failed, b.canceled],
       b.solve_ms, b.started_at, now(), true
FROM assignq.batches b JOIN assignq.batch_summary summary ON summary.batch_id = b.id
WHERE b.finished_at IS NULL AND b.due_at IS NOT NULL AND b.webhook_url <> '' AND summary.lateness <> 'on_time'
  AND NOT EXISTS (SELECT FROM assignq.webhook_deliveries told WHERE told.batch_id = b.id AND told.late)
ORDER BY b.id
ON CONFLICT DO NOTHING;

-- name: keylessWebhookSecret :one
SELECT webhook_secret FROM assignq.installation;
