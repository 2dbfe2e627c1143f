-- name: LateBatches :one
-- LateBatches counts the unfinished batches that are late, and those on course to be.
SELECT count(*) FILTER (WHERE lateness = 'late') AS late, count(*) FILTER (WHERE lateness = 'at_risk') AS at_risk
FROM assignq.batch_summary WHERE finished_at IS NULL AND due_at IS NOT NULL;
