-- name: insertKey :one
INSERT INTO assignq.api_keys (name, hash, prefix, read_only, admin, rate, webhook_secret)
VALUES (@name, @hash, @prefix, @read_only, @admin, @rate, @webhook_secret)
RETURNING id, name, prefix, read_only, admin, rate, webhook_secret, created_at, revoked_at;

-- name: liveKeyByHash :one
SELECT id, name, prefix, read_only, admin, rate, webhook_secret, created_at, revoked_at
FROM assignq.api_keys WHERE hash = @hash AND revoked_at IS NULL;

-- name: liveKeyByID :one
SELECT id, name, prefix, read_only, admin, rate, webhook_secret, created_at, revoked_at
FROM assignq.api_keys WHERE id = @id AND revoked_at IS NULL;

-- name: listKeys :many
SELECT id, name, prefix, read_only, admin, rate, webhook_secret, created_at, revoked_at
FROM assignq.api_keys ORDER BY id;

-- name: RevokeKey :exec
-- RevokeKey ends a key's use for good. Its batches stay.
UPDATE assignq.api_keys SET revoked_at = now() WHERE id = @id AND revoked_at IS NULL;

-- name: SetKeyRate :exec
-- SetKeyRate changes how many requests a second a key may make.
UPDATE assignq.api_keys SET rate = @rate WHERE id = @id;
