ALTER TABLE assignq.batches
    -- When the batch should have ended.
    ADD due_at           timestamptz,
    -- The job that this batch solves again, or 0. It is no foreign key, so that the record outlives a prune.
    ADD revised_batch_id bigint NOT NULL DEFAULT 0,
    ADD revised_job_id   text NOT NULL DEFAULT '';
CREATE INDEX batches_by_name ON assignq.batches (name, id);
CREATE INDEX batches_due ON assignq.batches (due_at) WHERE finished_at IS NULL AND due_at IS NOT NULL;

-- Batch.ExpectedEnd and Batch.Lateness in Go follow the same rules, and give their reasons.
CREATE OR REPLACE VIEW assignq.batch_summary AS
SELECT id AS batch_id, name AS batch_name, state, source, priority, job_count, finished,
       optimal, feasible, infeasible, invalid, failed, canceled,
       created_at, start_at, started_at, finished_at,
       coalesce(finished_at, now()) - started_at AS elapsed, solve_ms,
       due_at, expected_end,
       CASE WHEN coalesce(finished_at, now()) > due_at THEN 'late'
            WHEN expected_end > due_at THEN 'at_risk'
            WHEN due_at IS NOT NULL THEN 'on_time' END AS lateness,
       nullif(revised_batch_id, 0) AS revised_batch_id, nullif(revised_job_id, '') AS revised_job_id
FROM (SELECT *, CASE WHEN due_at IS NOT NULL AND finished_at IS NULL AND finished > 0
                      AND now() - started_at >= least(interval '1 minute', (due_at - start_at) / 10)
                     THEN started_at + interval '1 second' * least(1e9, extract(epoch FROM now() - started_at) * job_count / finished)
                END AS expected_end
      FROM (SELECT *, optimal + feasible + infeasible + invalid + failed + canceled AS finished FROM assignq.batches) AS counted) AS forecast;
COMMENT ON COLUMN assignq.batch_summary.due_at IS 'When the batch should have ended, if its submitter said.';
COMMENT ON COLUMN assignq.batch_summary.expected_end IS 'When a running batch with a due_at will end, at its pace so far.';
COMMENT ON COLUMN assignq.batch_summary.lateness IS 'on_time, at_risk (its expected_end is after due_at) or late. Null without a due_at.';
COMMENT ON COLUMN assignq.batch_summary.revised_batch_id IS 'The batch whose job revised_job_id this one solves again.';

-- A late delivery warns that its batch is late or at risk, and its finished_at is when that was seen.
ALTER TABLE assignq.webhook_deliveries ADD late boolean NOT NULL DEFAULT false;
CREATE UNIQUE INDEX webhook_deliveries_late_once ON assignq.webhook_deliveries (batch_id) WHERE late;

-- A batch can fall late and end between two looks of the senders.
CREATE OR REPLACE FUNCTION assignq.add_webhook_delivery() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO assignq.webhook_deliveries (batch_id, key_id, batch_state, counts, solve_ms, started_at, finished_at, late)
    SELECT NEW.id, NEW.key_id, NEW.state, ARRAY[NEW.optimal, NEW.feasible, NEW.infeasible, NEW.invalid, NEW.failed, NEW.canceled],
           NEW.solve_ms, NEW.started_at, NEW.finished_at, event.late
    FROM (VALUES (true), (false)) AS event (late) WHERE NOT event.late OR NEW.finished_at > NEW.due_at
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

-- One row. Its secret signs the webhooks of batches that no API key submitted.
CREATE TABLE assignq.installation (
    only_row       boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    webhook_secret text NOT NULL
);
INSERT INTO assignq.installation (webhook_secret)
VALUES ('whsec_' || encode(sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())), 'base64'));

UPDATE assignq.schema_version SET dirty = false;
