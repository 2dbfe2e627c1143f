DROP VIEW assignq.batch_summary;
CREATE VIEW assignq.batch_summary AS
SELECT id AS batch_id, name AS batch_name, state, source, priority, job_count,
       optimal + feasible + infeasible + invalid + failed + canceled AS finished,
       optimal, feasible, infeasible, invalid, failed, canceled,
       created_at, start_at, started_at, finished_at,
       coalesce(finished_at, now()) - started_at AS elapsed, solve_ms
FROM assignq.batches;
CREATE OR REPLACE FUNCTION assignq.add_webhook_delivery() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO assignq.webhook_deliveries (batch_id, key_id, batch_state, counts, solve_ms, started_at, finished_at)
    VALUES (NEW.id, NEW.key_id, NEW.state, ARRAY[NEW.optimal, NEW.feasible, NEW.infeasible, NEW.invalid, NEW.failed, NEW.canceled],
            NEW.solve_ms, NEW.started_at, NEW.finished_at);
    RETURN NULL;
END $$;
DROP TABLE assignq.installation;
DELETE FROM assignq.webhook_deliveries WHERE late;
ALTER TABLE assignq.webhook_deliveries DROP late;
DROP INDEX assignq.batches_by_name;
ALTER TABLE assignq.batches DROP due_at, DROP revised_batch_id, DROP revised_job_id;
