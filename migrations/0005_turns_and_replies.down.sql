DROP FUNCTION assignq.add_replies CASCADE;
DROP TABLE assignq.replies;
ALTER TABLE assignq.receipts DROP payload_hash, DROP position, DROP job_id, DROP reply_queue;
ALTER TABLE assignq.batches DROP pruning;
DROP VIEW assignq.live_workers;
ALTER TABLE assignq.workers DROP trouble;
CREATE VIEW assignq.live_workers AS
SELECT id, host, pid, version, concurrency, memory, started_at, seen_at
FROM assignq.workers WHERE seen_at > now() - interval '10 seconds';
ALTER TABLE assignq.chunks DROP submitter;
CREATE INDEX chunks_pending ON assignq.chunks (priority, due_at, id) WHERE state = 'pending';
