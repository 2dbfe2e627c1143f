-- Who submitted a chunk, for fair turns. The programs name an API key, the queue or the command line.
-- What SQL inserts belongs to the caller's role, which a SECURITY DEFINER function hides from current_user.
ALTER TABLE assignq.chunks ADD submitter text COLLATE "C" NOT NULL
    DEFAULT 'role ' || coalesce(nullif(current_setting('role'), 'none'), session_user);

-- Only older programs mark a chunk queued, and it is as free to claim as a pending one.
CREATE INDEX chunks_waiting ON assignq.chunks (priority, submitter, due_at, id) WHERE state IN ('pending', 'queued');
DROP INDEX assignq.chunks_pending;

-- What keeps failing for a worker, in words. It is empty while all is well.
ALTER TABLE assignq.workers ADD trouble text NOT NULL DEFAULT '';
CREATE OR REPLACE VIEW assignq.live_workers AS
SELECT id, host, pid, version, concurrency, memory, started_at, seen_at, trouble
FROM assignq.workers WHERE seen_at > now() - interval '10 seconds';

-- Set once prune has begun on a batch, which it removes in many steps.
ALTER TABLE assignq.batches ADD pruning boolean NOT NULL DEFAULT false;
CREATE INDEX batches_by_end ON assignq.batches (finished_at, id) WHERE finished_at IS NOT NULL AND NOT pruning;
CREATE INDEX batches_pruning ON assignq.batches (id) WHERE pruning;

-- Older receipts have none of these.
ALTER TABLE assignq.receipts ADD payload_hash bytea, ADD position integer, ADD job_id text, ADD reply_queue text;

-- The outbox: one row for each result that has yet to reach its task's reply queue.
CREATE TABLE assignq.replies (
    id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    batch_id bigint NOT NULL REFERENCES assignq.batches ON DELETE CASCADE,
    position integer NOT NULL,
    queue    text NOT NULL,
    -- A sender moves this past its lease, so that the reply falls due again if the sender dies.
    due_at   timestamptz NOT NULL DEFAULT now()
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX replies_by_batch ON assignq.replies (batch_id);
CREATE INDEX replies_due ON assignq.replies (due_at, id);

-- A commit counts its results last, and they all bear the time of its transaction.
CREATE FUNCTION assignq.add_replies() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO assignq.replies (batch_id, position, queue)
    SELECT NEW.id, task.position, task.reply_queue FROM assignq.receipts task
    WHERE task.batch_id = NEW.id AND task.reply_queue IS NOT NULL
      AND (SELECT r.finished_at FROM assignq.results r WHERE r.batch_id = NEW.id AND r.position = task.position) = now()
    ORDER BY task.position;
    RETURN NULL;
END $$;
CREATE TRIGGER add_replies AFTER UPDATE OF optimal ON assignq.batches FOR EACH ROW
    WHEN (NEW.source = 'queue') EXECUTE FUNCTION assignq.add_replies();

UPDATE assignq.schema_version SET dirty = false;
