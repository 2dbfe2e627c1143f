DROP FUNCTION assignq.problem(anyarray, anycompatiblearray, interval[]);
DROP FUNCTION assignq.problem(anyarray, anycompatiblearray, double precision[]), assignq.submit(jsonb), assignq.submit(jsonb, text, text);
DROP VIEW assignq.batch_summary, assignq.covering_stats, assignq.unassigned_rows, assignq.assignments, assignq.job_results;
