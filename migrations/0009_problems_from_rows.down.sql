DROP FUNCTION assignq.points;
CREATE OR REPLACE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs double precision[]) RETURNS jsonb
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
