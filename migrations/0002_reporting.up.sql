-- Costs reach numeric by way of text, because the direct cast keeps only 15 digits.

CREATE VIEW assignq.job_results AS
SELECT r.batch_id, b.name AS batch_name, r.position, r.job_id, r.status, r.objective, r.method,
       r.row_count, r.column_count, cardinality(r.pair_columns) AS pair_count,
       r.row_count - cardinality(r.pair_columns) AS unassigned_count,
       r.value::text::numeric AS value, r.total::text::numeric AS total, r.bound::text::numeric AS bound,
       r.durations, r.tags, r.error, r.message, r.warnings, r.solve_ms, r.finished_at
FROM assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id;
COMMENT ON VIEW assignq.job_results IS 'One row for each finished job.';
COMMENT ON COLUMN assignq.job_results.position IS 'The job''s place in its batch, from 0. With batch_id it is the key.';
COMMENT ON COLUMN assignq.job_results.job_id IS 'The id that the user gave the job.';
COMMENT ON COLUMN assignq.job_results.status IS 'optimal, feasible, infeasible, invalid, failed or canceled.';
COMMENT ON COLUMN assignq.job_results.unassigned_count IS 'Rows left out. They are listed in unassigned_rows.';
COMMENT ON COLUMN assignq.job_results.value IS 'The objective''s value: the worst pair, or the sum.';
COMMENT ON COLUMN assignq.job_results.total IS 'The sum of the pairs'' costs.';
COMMENT ON COLUMN assignq.job_results.bound IS 'For a feasible result, the true optimum or the best bound known.';
COMMENT ON COLUMN assignq.job_results.durations IS 'Whether the costs were written as times. They are then in seconds.';
COMMENT ON COLUMN assignq.job_results.error IS 'Why the job is invalid, failed or canceled.';
COMMENT ON COLUMN assignq.job_results.message IS 'Why an infeasible job has no full assignment.';
COMMENT ON COLUMN assignq.job_results.solve_ms IS 'Milliseconds from the parsed matrix to the checked result.';

CREATE VIEW assignq.assignments AS
SELECT r.batch_id, r.position, r.job_id, coalesce(p.row_index, p.number::integer - 1) AS row_index, p.column_index,
       coalesce(nullif(p.row_name, ''), 'R' || coalesce(p.row_index + 1, p.number)) AS row_name,
       coalesce(nullif(p.column_name, ''), 'C' || p.column_index + 1) AS column_name,
       p.cost::text::numeric AS cost,
       r.objective IN ('minimax', 'maximin', 'minimax_sum') AND p.cost = r.value AS is_bottleneck
FROM assignq.results r,
     unnest(r.pair_rows, r.pair_columns, r.pair_costs, r.pair_row_names, r.pair_column_names)
         WITH ORDINALITY AS p (row_index, column_index, cost, row_name, column_name, number);
COMMENT ON VIEW assignq.assignments IS 'One row for each pair. Indices count from 0, and unnamed lines are R1, C1 and so on.';
COMMENT ON COLUMN assignq.assignments.is_bottleneck IS 'Whether the pair sets the value of a bottleneck objective.';

CREATE VIEW assignq.unassigned_rows AS
SELECT r.batch_id, r.position, r.job_id, u.row_index,
       coalesce(nullif(u.row_name, ''), 'R' || u.row_index + 1) AS row_name
FROM assignq.results r,
     unnest(ARRAY(SELECT generate_series(CASE WHEN r.pair_rows IS NULL THEN cardinality(r.pair_columns) ELSE 0 END, r.row_count - 1)
                  EXCEPT SELECT unnest(r.pair_rows) ORDER BY 1),
            r.unassigned_names) AS u (row_index, row_name)
WHERE cardinality(r.pair_columns) < r.row_count;
COMMENT ON VIEW assignq.unassigned_rows IS 'One row for each row of a matrix that its assignment leaves out.';

CREATE VIEW assignq.covering_stats AS
SELECT batch_id, position, job_id, objective, method, row_count, column_count,
       basic_level::text::numeric AS basic_level, final_level::text::numeric AS final_level, levels,
       uncovered_basic, uncovered_final, circles, forced_steps, choice_steps, modifications, repairs, resolved_by
FROM assignq.results WHERE resolved_by IS NOT NULL;
COMMENT ON VIEW assignq.covering_stats IS 'One row for each job solved by the matrix or the paper method.';
COMMENT ON COLUMN assignq.covering_stats.basic_level IS 'The level of the basic covering. For sums, of the relative matrix.';
COMMENT ON COLUMN assignq.covering_stats.final_level IS 'The level of the answer.';
COMMENT ON COLUMN assignq.covering_stats.levels IS 'Distinct costs from the basic level to the final one, inclusive.';
COMMENT ON COLUMN assignq.covering_stats.circles IS 'Coverings tried.';
COMMENT ON COLUMN assignq.covering_stats.repairs IS 'Augmenting paths applied.';
COMMENT ON COLUMN assignq.covering_stats.resolved_by IS 'What completed the assignment: deflation, modification or repair.';

CREATE VIEW assignq.batch_summary AS
SELECT id AS batch_id, name AS batch_name, state, source, priority, job_count,
       optimal + feasible + infeasible + invalid + failed + canceled AS finished,
       optimal, feasible, infeasible, invalid, failed, canceled,
       created_at, start_at, started_at, finished_at,
       coalesce(finished_at, now()) - started_at AS elapsed, solve_ms
FROM assignq.batches;
COMMENT ON VIEW assignq.batch_summary IS 'One row for each batch, with its counts by status.';
COMMENT ON COLUMN assignq.batch_summary.state IS 'queued, running, done or canceled. In the last two, every job has a result.';
COMMENT ON COLUMN assignq.batch_summary.source IS 'How the batch came in: command, http, queue or sql.';
COMMENT ON COLUMN assignq.batch_summary.start_at IS 'When the batch was due to start.';
COMMENT ON COLUMN assignq.batch_summary.solve_ms IS 'The sum of its jobs'' solve times.';

CREATE FUNCTION assignq.submit(problem jsonb, batch_name text, priority text DEFAULT 'normal') RETURNS bigint
-- Plans made while the tables are small are kept, and must not scan them once they have grown.
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
DECLARE
    part_bytes CONSTANT integer := 4 * 1024 * 1024;
    input CONSTANT bytea := convert_to(problem::text, 'UTF8');
    batch bigint;
BEGIN
    IF problem IS NULL THEN
        RAISE 'assignq.submit: the problem is null' USING ERRCODE = 'null_value_not_allowed';
    END IF;
    IF priority IS NULL OR priority NOT IN ('high', 'normal', 'low') THEN
        RAISE 'assignq.submit: the priority must be high, normal or low' USING ERRCODE = 'invalid_parameter_value';
    END IF;
    INSERT INTO assignq.batches (name, source, priority, job_count)
    VALUES (coalesce(batch_name, left(problem ->> 'id', 200), 'sql'), 'sql', priority, 1) RETURNING id INTO batch;
    INSERT INTO assignq.inputs
    SELECT batch, 0, part, substring(input FROM part * part_bytes + 1 FOR part_bytes)
    FROM generate_series(0, (length(input) - 1) / part_bytes) AS part;
    -- The memory is a first guess. The worker that reads the problem corrects it.
    INSERT INTO assignq.chunks (batch_id, first_position, job_count, encoding, memory, priority, due_at)
    VALUES (batch, 0, 1, 0, 8::bigint * length(input), priority, now());
    PERFORM pg_notify('assignq_batches', '0');
    RETURN batch;
END $$;
COMMENT ON FUNCTION assignq.submit(jsonb, text, text) IS 'Like submit(problem), with a name and a priority for the batch.';

CREATE FUNCTION assignq.submit(problem jsonb) RETURNS bigint
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$ SELECT assignq.submit(problem, NULL) $$;
COMMENT ON FUNCTION assignq.submit(jsonb) IS 'Queues one problem within the caller''s transaction, and returns its batch id.';
REVOKE EXECUTE ON FUNCTION assignq.submit(jsonb), assignq.submit(jsonb, text, text) FROM PUBLIC;

CREATE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs double precision[]) RETURNS jsonb
LANGUAGE plpgsql IMMUTABLE SET extra_float_digits = 1 AS $$
BEGIN
    IF cardinality(row_names) IS DISTINCT FROM cardinality(costs) OR cardinality(column_names) IS DISTINCT FROM cardinality(costs) THEN
        RAISE 'assignq.problem: the three arrays differ in length' USING ERRCODE = 'invalid_parameter_value';
    END IF;
    IF array_position(row_names, NULL) IS NOT NULL OR array_position(column_names, NULL) IS NOT NULL THEN
        RAISE 'assignq.problem: a row or column name is null' USING ERRCODE = 'null_value_not_allowed';
    END IF;
    RETURN (
        WITH cells AS (
            SELECT r, c, cost, dense_rank() OVER (ORDER BY r) - 1 AS i, dense_rank() OVER (ORDER BY c) - 1 AS j
            FROM unnest(row_names, column_names, costs) AS cell (r, c, cost))
        SELECT jsonb_build_object(
            'rows', coalesce(max(i) + 1, 0),
            'columns', coalesce(max(j) + 1, 0),
            'row_names', to_jsonb(ARRAY(SELECT DISTINCT ON (i) r::text FROM cells ORDER BY i)),
            'column_names', to_jsonb(ARRAY(SELECT DISTINCT ON (j) c::text FROM cells ORDER BY j)),
            'entries', coalesce(jsonb_agg(jsonb_build_array(i, j, cost) ORDER BY i, j)
                                FILTER (WHERE abs(cost) <> 'Infinity'), '[]'))
        FROM cells);
END $$;
COMMENT ON FUNCTION assignq.problem(anyarray, anycompatiblearray, double precision[]) IS
    'Builds a problem from array_agg of a row, a column and a cost. Absent pairs and null or infinite costs are forbidden.';

CREATE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs interval[]) RETURNS jsonb
LANGUAGE sql IMMUTABLE AS $$
    SELECT assignq.problem(row_names, column_names, array_agg(extract(epoch FROM cost)::double precision ORDER BY place))
           || '{"durations":true}'
    FROM unnest(costs) WITH ORDINALITY AS given (cost, place)
$$;
COMMENT ON FUNCTION assignq.problem(anyarray, anycompatiblearray, interval[]) IS 'The same for costs that are times, which become seconds.';

-- Every command reads the version first, so `assignq sql` works under a reporting role.
GRANT SELECT ON assignq.schema_version TO PUBLIC;

UPDATE assignq.schema_version SET dirty = false;
