DROP VIEW assignq.what_if, assignq.line_loads, assignq.unassigned_columns;
DROP VIEW assignq.covering_stats, assignq.unassigned_rows, assignq.assignments, assignq.job_results, assignq.session_settings;
CREATE VIEW assignq.job_results AS
SELECT r.batch_id, b.name AS batch_name, r.position, r.job_id, r.status, r.objective, r.method,
       r.row_count, r.column_count, cardinality(r.pair_columns) AS pair_count,
       r.row_count - cardinality(r.pair_columns) AS unassigned_count,
       r.value::text::numeric AS value, r.total::text::numeric AS total, r.bound::text::numeric AS bound,
       r.durations, r.tags, r.error, r.message, r.warnings, r.solve_ms, r.finished_at
FROM assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id;
CREATE VIEW assignq.assignments AS
SELECT r.batch_id, r.position, r.job_id, coalesce(p.row_index, p.number::integer - 1) AS row_index, p.column_index,
       coalesce(nullif(p.row_name, ''), 'R' || coalesce(p.row_index + 1, p.number)) AS row_name,
       coalesce(nullif(p.column_name, ''), 'C' || p.column_index + 1) AS column_name,
       p.cost::text::numeric AS cost,
       r.objective IN ('minimax', 'maximin', 'minimax_sum') AND p.cost = r.value AS is_bottleneck
FROM assignq.results r,
     unnest(r.pair_rows, r.pair_columns, r.pair_costs, r.pair_row_names, r.pair_column_names)
         WITH ORDINALITY AS p (row_index, column_index, cost, row_name, column_name, number);
CREATE VIEW assignq.unassigned_rows AS
SELECT r.batch_id, r.position, r.job_id, u.row_index,
       coalesce(nullif(u.row_name, ''), 'R' || u.row_index + 1) AS row_name
FROM assignq.results r,
     unnest(ARRAY(SELECT generate_series(CASE WHEN r.pair_rows IS NULL THEN cardinality(r.pair_columns) ELSE 0 END, r.row_count - 1)
                  EXCEPT SELECT unnest(r.pair_rows) ORDER BY 1),
            r.unassigned_names) AS u (row_index, row_name)
WHERE cardinality(r.pair_columns) < r.row_count;
CREATE VIEW assignq.covering_stats AS
SELECT batch_id, position, job_id, objective, method, row_count, column_count,
       basic_level::text::numeric AS basic_level, final_level::text::numeric AS final_level, levels,
       uncovered_basic, uncovered_final, circles, forced_steps, choice_steps, modifications, repairs, resolved_by
FROM assignq.results WHERE resolved_by IS NOT NULL;
DROP TRIGGER delete_answers ON assignq.results;
DROP FUNCTION assignq.delete_answers(), assignq.to_numeric(double precision), assignq.lines_left_out(integer, integer[], integer);
DROP TABLE assignq.next_best, assignq.what_if_blocks;
ALTER TABLE assignq.results
    DROP default_loads, DROP row_min, DROP row_max, DROP column_min, DROP column_max, DROP paired_row_count,
    DROP unassigned_column_names, DROP moves, DROP ranked, DROP reading, DROP what_if_count, DROP alternative_count;
