-- The newest batch: each job's answer, and what sets its pace.
SELECT r.job_id, r.objective, r.status, r.value, r.total,
       string_agg(a.row_name || ' on ' || a.column_name, ', ') AS bottleneck, c.resolved_by
FROM assignq.job_results r
LEFT JOIN assignq.covering_stats c USING (batch_id, position)
LEFT JOIN assignq.assignments a ON (a.batch_id, a.position) = (r.batch_id, r.position) AND a.is_bottleneck
WHERE r.batch_id = (SELECT max(batch_id) FROM assignq.batch_summary)
GROUP BY r.position, r.job_id, r.objective, r.status, r.value, r.total, c.resolved_by
ORDER BY r.position
