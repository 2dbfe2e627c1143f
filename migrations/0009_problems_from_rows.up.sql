CREATE OR REPLACE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs double precision[]) RETURNS jsonb
-- Plans are made once, for arrays of ten. Only those that hash also suit arrays of millions.
LANGUAGE plpgsql IMMUTABLE SET extra_float_digits = 1 SET plan_cache_mode = force_generic_plan
SET enable_sort = off SET enable_nestloop = off SET enable_mergejoin = off SET jit = off AS $$
DECLARE
    -- A matrix this large and full is written as rows of costs, which is several times quicker than as entries.
    dense_from CONSTANT integer := 2500;
    row_list row_names%TYPE;
    column_list column_names%TYPE;
    rows_at integer[];
    columns_at integer[];
    given double precision[];
    matrix double precision[];
BEGIN
    IF cardinality(row_names) IS DISTINCT FROM cardinality(costs) OR cardinality(column_names) IS DISTINCT FROM cardinality(costs) THEN
        RAISE 'assignq.problem: the three arrays differ in length' USING ERRCODE = 'invalid_parameter_value';
    END IF;
    -- The offsets make the names distinct before they are sorted.
    SELECT ARRAY(SELECT r FROM (SELECT DISTINCT unnest(row_names) AS r OFFSET 0) AS found WHERE r IS NOT NULL ORDER BY r),
           ARRAY(SELECT c FROM (SELECT DISTINCT unnest(column_names) AS c OFFSET 0) AS found WHERE c IS NOT NULL ORDER BY c)
    INTO row_list, column_list;

    SELECT array_agg(r.number::integer), array_agg(c.number::integer), array_agg(cell.cost) INTO rows_at, columns_at, given
    FROM (SELECT unnest(row_names) AS row_name, unnest(column_names) AS column_name, unnest(costs) AS cost) AS cell
    LEFT JOIN unnest(row_list) WITH ORDINALITY AS r (name, number) ON r.name = cell.row_name
    LEFT JOIN unnest(column_list) WITH ORDINALITY AS c (name, number) ON c.name = cell.column_name
    WHERE abs(cell.cost) <> 'Infinity' AND num_nulls(r.number, c.number) = 0;

    IF cardinality(given) >= greatest(dense_from, cardinality(row_list)::bigint * cardinality(column_list) / 3) THEN
        matrix := array_fill(NULL::double precision, ARRAY[cardinality(row_list), cardinality(column_list)]);
        FOR k IN 1 .. cardinality(given) LOOP
            matrix[rows_at[k]][columns_at[k]] := given[k];
        END LOOP;
        -- A pair given twice leaves a cell short. As entries, it makes an invalid job that names it.
        IF cardinality(matrix) - (SELECT count(*) FROM (SELECT unnest(matrix) AS cost) AS cell WHERE cost IS NULL) = cardinality(given) THEN
            RETURN jsonb_build_object('row_names', row_list::text[], 'column_names', column_list::text[], 'costs', matrix);
        END IF;
    END IF;
    RETURN jsonb_build_object('row_names', row_list::text[], 'column_names', column_list::text[],
                              'rows', cardinality(row_list), 'columns', cardinality(column_list), 'entries', (
        SELECT coalesce(jsonb_agg(jsonb_build_array(i - 1, j - 1, cost) ORDER BY i, j), '[]')
        FROM (SELECT unnest(rows_at) AS i, unnest(columns_at) AS j, unnest(given) AS cost) AS entry));
END $$;
COMMENT ON FUNCTION assignq.problem(anyarray, anycompatiblearray, double precision[]) IS
    'Builds a problem from array_agg of a row, a column and a cost. Absent pairs and null or infinite costs are forbidden. '
    'A name with a null partner, as from an outer join, is a line without that pair.';

CREATE FUNCTION assignq.points(side text, names anyarray, coordinates double precision[]) RETURNS jsonb
LANGUAGE plpgsql IMMUTABLE SET extra_float_digits = 1 AS $$
BEGIN
    IF side IS NULL OR side NOT IN ('row', 'column') THEN
        RAISE 'assignq.points: the side must be row or column' USING ERRCODE = 'invalid_parameter_value';
    END IF;
    IF array_length(names, 1) IS DISTINCT FROM array_length(coordinates, 1) OR array_ndims(coordinates) <> 2 THEN
        RAISE 'assignq.points: give each name one array of coordinates, as with array_agg(name), array_agg(ARRAY[x, y])'
            USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN (
        SELECT jsonb_build_object(side || '_names', coalesce(jsonb_agg(name::text ORDER BY name), '[]'),
                                  side || '_points', coalesce(jsonb_agg(point ORDER BY name), '[]'))
        FROM (SELECT unnest(names) AS name, jsonb_array_elements(to_jsonb(coordinates)) AS point) AS given
        WHERE name IS NOT NULL);
END $$;
COMMENT ON FUNCTION assignq.points(text, anyarray, double precision[]) IS
    'Builds one side of a problem, row or column, from array_agg of a name and of its coordinates. Join the two sides with ||.';

UPDATE assignq.schema_version SET dirty = false;
