CREATE TABLE assignq.api_keys (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name           text NOT NULL CHECK (name <> ''),
    -- The key's SHA-256, and its first few characters, by which people can tell it in a list.
    hash           bytea NOT NULL UNIQUE,
    prefix         text NOT NULL,
    read_only      boolean NOT NULL,
    admin          boolean NOT NULL,
    -- Requests a second.
    rate           integer NOT NULL CHECK (rate > 0),
    -- Signing needs the secret itself, so it cannot be hashed. It gives no access.
    webhook_secret text NOT NULL,
    created_at     timestamptz NOT NULL DEFAULT now(),
    revoked_at     timestamptz
);

-- One row for each time that a batch with a webhook has ended.
CREATE TABLE assignq.webhook_deliveries (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    message_id  text NOT NULL DEFAULT 'msg_' || replace(gen_random_uuid()::text, '-', ''),
    batch_id    bigint NOT NULL REFERENCES assignq.batches ON DELETE CASCADE,
    key_id      bigint NOT NULL,
    -- The batch as it ended, since a retry may reopen it before the delivery succeeds.
    batch_state text NOT NULL,
    counts      integer[] NOT NULL CHECK (cardinality(counts) = 6),
    solve_ms    double precision NOT NULL,
    started_at  timestamptz,
    finished_at timestamptz NOT NULL,
    state       text NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'delivered', 'abandoned')),
    -- Claiming an attempt raises attempts, which voids older claims, and moves due_at past the lease.
    attempts    integer NOT NULL DEFAULT 0,
    due_at      timestamptz NOT NULL DEFAULT now(),
    outcome     text NOT NULL DEFAULT ''
);
CREATE INDEX webhook_deliveries_by_batch ON assignq.webhook_deliveries (batch_id);
CREATE INDEX webhook_deliveries_pending ON assignq.webhook_deliveries (due_at) WHERE state = 'pending';

CREATE FUNCTION assignq.add_webhook_delivery() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO assignq.webhook_deliveries (batch_id, key_id, batch_state, counts, solve_ms, started_at, finished_at)
    VALUES (NEW.id, NEW.key_id, NEW.state, ARRAY[NEW.optimal, NEW.feasible, NEW.infeasible, NEW.invalid, NEW.failed, NEW.canceled],
            NEW.solve_ms, NEW.started_at, NEW.finished_at);
    RETURN NULL;
END $$;
CREATE TRIGGER add_webhook_delivery AFTER UPDATE ON assignq.batches FOR EACH ROW
    WHEN (NEW.webhook_url <> '' AND OLD.finished_at IS NULL AND NEW.finished_at IS NOT NULL)
    EXECUTE FUNCTION assignq.add_webhook_delivery();

UPDATE assignq.schema_version SET dirty = false;
