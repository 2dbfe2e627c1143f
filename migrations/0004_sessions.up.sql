-- One row for each browser signed in with a key, so that any api process can serve it or end it.
CREATE TABLE assignq.sessions (
    -- The SHA-256 of the cookie.
    hash       bytea PRIMARY KEY,
    key_id     bigint NOT NULL REFERENCES assignq.api_keys ON DELETE CASCADE,
    expires_at timestamptz NOT NULL
);
CREATE INDEX sessions_by_expiry ON assignq.sessions (expires_at);

UPDATE assignq.schema_version SET dirty = false;
