-- All of these are null for a plain job, and then take no room.
ALTER TABLE assignq.results
    -- The least and most pairs of a row, then of a column, where the lists below do not say. It is null
    -- under the plain rule, and empty in the results of older programs, which did not record loads.
    ADD default_loads           integer[] DEFAULT '{}',
    ADD row_min                 integer[],
    ADD row_max                 integer[],
    ADD column_min              integer[],
    ADD column_max              integer[],
    -- Null unless a row has several pairs.
    ADD paired_row_count        integer,
    ADD unassigned_column_names text[],
    ADD moves                   bigint,
    ADD ranked                  boolean,
    ADD reading                 text,
    -- Null unless the job asked. The answers are in tables of their own, as pg_dump cannot write a huge row.
    ADD what_if_count           integer,
    ADD alternative_count       integer;

-- A run of a job's what-ifs. A flipped value of NaN stands for null.
CREATE TABLE assignq.what_if_blocks (
    batch_id       bigint NOT NULL,
    position       integer NOT NULL,
    block          integer NOT NULL,
    pair_rows      integer[] NOT NULL,
    pair_columns   integer[] NOT NULL,
    pair_costs     double precision[] NOT NULL,
    flipped_values double precision[] NOT NULL,
    assigned       boolean[] NOT NULL,
    PRIMARY KEY (batch_id, position, block)
);
ALTER TABLE assignq.what_if_blocks
    ALTER pair_rows SET STORAGE EXTERNAL, ALTER pair_columns SET STORAGE EXTERNAL,
    ALTER pair_costs SET STORAGE EXTERNAL, ALTER flipped_values SET STORAGE EXTERNAL;

CREATE TABLE assignq.next_best (
    batch_id     bigint NOT NULL,
    position     integer NOT NULL,
    rank         integer NOT NULL,
    pair_rows    integer[] NOT NULL,
    pair_columns integer[] NOT NULL,
    pair_costs   double precision[] NOT NULL,
    value        double precision,
    total        double precision NOT NULL,
    PRIMARY KEY (batch_id, position, rank)
);

-- A foreign key would cost every deleted result a look-up, where this costs only those with answers.
CREATE FUNCTION assignq.delete_answers() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    DELETE FROM assignq.what_if_blocks WHERE batch_id = OLD.batch_id AND position = OLD.position;
    DELETE FROM assignq.next_best WHERE batch_id = OLD.batch_id AND position = OLD.position;
    RETURN NULL;
END $$;
REVOKE EXECUTE ON FUNCTION assignq.delete_answers() FROM PUBLIC;
CREATE TRIGGER delete_answers AFTER DELETE ON assignq.results FOR EACH ROW
    WHEN (OLD.what_if_count > 0 OR OLD.alternative_count > 0) EXECUTE FUNCTION assignq.delete_answers();

-- The two functions that views call run as the reader, who may lack USAGE on this schema, so they name nothing in it.

-- The direct cast keeps only 15 digits, and text has them all only under this setting. Infinity and NaN become null.
CREATE FUNCTION assignq.to_numeric(number double precision) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET extra_float_digits = 1 AS $$
BEGIN
    RETURN CASE WHEN abs(number) < 'Infinity' THEN number::text::numeric END;
END $$;

-- The lines of a side that have no pair. Null for paired stands for the first pair_count lines.
CREATE FUNCTION assignq.lines_left_out(line_count integer, paired integer[], pair_count integer) RETURNS integer[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT ARRAY(SELECT generate_series(CASE WHEN paired IS NULL THEN pair_count ELSE 0 END, line_count - 1)
                 EXCEPT SELECT unnest(paired) ORDER BY 1)
$$;
GRANT EXECUTE ON FUNCTION assignq.to_numeric(double precision), assignq.lines_left_out(integer, integer[], integer) TO PUBLIC;

-- Views are replaced and gain columns only at the end, so that grants and users' own views stay.
-- Those that reports add up cast by way of text wherever that is exact, as it is five times quicker than to_numeric.

CREATE VIEW assignq.session_settings AS SELECT current_setting('extra_float_digits')::integer > 0 AS exact_text;

CREATE OR REPLACE VIEW assignq.job_results AS
SELECT r.batch_id, b.name AS batch_name, r.position, r.job_id, r.status, r.objective, r.method,
       r.row_count, r.column_count, cardinality(r.pair_columns) AS pair_count,
       r.row_count - coalesce(r.paired_row_count, cardinality(r.pair_columns)) AS unassigned_count,
       CASE WHEN exact_text THEN r.value::text::numeric ELSE assignq.to_numeric(r.value) END AS value,
       CASE WHEN exact_text AND abs(r.total) < 'Infinity' THEN r.total::text::numeric ELSE assignq.to_numeric(r.total) END AS total,
       assignq.to_numeric(r.bound) AS bound,
       r.durations, r.tags, r.error, r.message, r.warnings, r.solve_ms, r.finished_at, r.moves
FROM assignq.session_settings, assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id;
COMMENT ON COLUMN assignq.job_results.total IS 'The sum of the pairs'' costs. Null if that is past double precision.';
COMMENT ON COLUMN assignq.job_results.moves IS 'How many of the job''s previous pairs were not kept.';

CREATE OR REPLACE VIEW assignq.assignments AS
SELECT r.batch_id, r.position, r.job_id, coalesce(p.row_index, p.number::integer - 1) AS row_index, p.column_index,
       coalesce(nullif(p.row_name, ''), 'R' || coalesce(p.row_index + 1, p.number)) AS row_name,
       coalesce(nullif(p.column_name, ''), 'C' || p.column_index + 1) AS column_name,
       CASE WHEN exact_text THEN p.cost::text::numeric ELSE assignq.to_numeric(p.cost) END AS cost,
       p.cost = r.value AND r.objective NOT IN ('min_sum', 'max_sum') AS is_bottleneck,
       b.name AS batch_name, r.tags, r.finished_at
FROM assignq.session_settings, assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id,
     unnest(r.pair_rows, r.pair_columns, r.pair_costs, r.pair_row_names, r.pair_column_names)
         WITH ORDINALITY AS p (row_index, column_index, cost, row_name, column_name, number);

CREATE OR REPLACE VIEW assignq.unassigned_rows AS
SELECT r.batch_id, r.position, r.job_id, u.row_index,
       coalesce(nullif(u.row_name, ''), 'R' || u.row_index + 1) AS row_name,
       b.name AS batch_name, r.tags, r.finished_at
FROM assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id,
     unnest(assignq.lines_left_out(r.row_count, r.pair_rows, cardinality(r.pair_columns)), r.unassigned_names) AS u (row_index, row_name)
WHERE coalesce(r.paired_row_count, cardinality(r.pair_columns)) < r.row_count;

CREATE VIEW assignq.unassigned_columns AS
SELECT r.batch_id, r.position, r.job_id, u.column_index,
       CASE WHEN u.column_name IS NOT NULL OR r.pair_column_names IS NULL
            THEN coalesce(nullif(u.column_name, ''), 'C' || u.column_index + 1) END AS column_name,
       b.name AS batch_name, r.tags, r.finished_at
FROM assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id,
     unnest(assignq.lines_left_out(r.column_count, r.pair_columns, 0), r.unassigned_column_names) AS u (column_index, column_name)
WHERE r.pair_columns IS NOT NULL AND (cardinality(r.pair_columns) < r.column_count OR r.default_loads IS NOT NULL);
COMMENT ON VIEW assignq.unassigned_columns IS 'One row for each column of a matrix that its assignment leaves without a row.';
COMMENT ON COLUMN assignq.unassigned_columns.column_name IS 'Null in a result stored before these names were kept.';

CREATE OR REPLACE VIEW assignq.covering_stats AS
SELECT r.batch_id, r.position, r.job_id, r.objective, r.method, r.row_count, r.column_count,
       CASE WHEN exact_text THEN r.basic_level::text::numeric ELSE assignq.to_numeric(r.basic_level) END AS basic_level,
       CASE WHEN exact_text THEN r.final_level::text::numeric ELSE assignq.to_numeric(r.final_level) END AS final_level, r.levels,
       r.uncovered_basic, r.uncovered_final, r.circles, r.forced_steps, r.choice_steps, r.modifications, r.repairs, r.resolved_by,
       b.name AS batch_name, r.tags, r.finished_at
FROM assignq.session_settings, assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id
WHERE r.resolved_by IS NOT NULL;

-- The block hides these two views from sqlc, which cannot follow a lateral subquery.
DO $$ BEGIN
CREATE VIEW assignq.line_loads AS
SELECT r.batch_id, r.position, r.job_id, s.side, l.line_index,
       CASE WHEN l.line_name IS NOT NULL OR s.pair_names IS NULL
            THEN coalesce(nullif(l.line_name, ''), upper(left(s.side, 1)) || l.line_index + 1) END AS line_name,
       l.pair_count, l.total,
       CASE WHEN r.default_loads IS NULL THEN (s.line_count <= least(r.row_count, r.column_count))::integer
            ELSE coalesce(l.minimum, s.default_min) END AS minimum,
       CASE WHEN r.default_loads IS NULL THEN 1 ELSE nullif(coalesce(l.maximum, s.default_max), 2147483647) END AS maximum,
       b.name AS batch_name, r.tags, r.finished_at
FROM assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id,
     LATERAL (
         SELECT 'row'::text AS side, r.row_count AS line_count, r.pair_rows AS paired, r.pair_row_names AS pair_names,
                r.unassigned_names AS left_out_names, r.row_min AS minimums, r.row_max AS maximums,
                r.default_loads[1] AS default_min, r.default_loads[2] AS default_max
         UNION ALL
         SELECT 'column', r.column_count, r.pair_columns, r.pair_column_names,
                r.unassigned_column_names, r.column_min, r.column_max, r.default_loads[3], r.default_loads[4]) AS s,
     LATERAL (
         -- What is known of a line comes from its pairs, from its being left out, and from its loads.
         SELECT fact.line_index::integer AS line_index, min(fact.line_name COLLATE "C") COLLATE "default" AS line_name,
                count(fact.cost)::integer AS pair_count, coalesce(sum(assignq.to_numeric(fact.cost)), 0) AS total,
                min(fact.minimum) AS minimum, min(fact.maximum) AS maximum
         FROM (SELECT coalesce(p.line_index, p.number - 1), p.line_name, p.cost, NULL::integer, NULL::integer
               FROM unnest(s.paired, s.pair_names, r.pair_costs) WITH ORDINALITY AS p (line_index, line_name, cost, number)
               UNION ALL
               SELECT u.line_index, u.line_name, NULL, NULL, NULL
               FROM unnest(assignq.lines_left_out(s.line_count, s.paired, cardinality(r.pair_columns)), s.left_out_names) AS u (line_index, line_name)
               UNION ALL
               SELECT given.number - 1, NULL, NULL, given.minimum, given.maximum
               FROM unnest(s.minimums, s.maximums) WITH ORDINALITY AS given (minimum, maximum, number)
         ) AS fact (line_index, line_name, cost, minimum, maximum)
         GROUP BY fact.line_index) AS l
WHERE r.pair_columns IS NOT NULL;
COMMENT ON VIEW assignq.line_loads IS 'One row for each row and each column of a job that has an assignment.';
COMMENT ON COLUMN assignq.line_loads.side IS 'row or column.';
COMMENT ON COLUMN assignq.line_loads.total IS 'The sum of the costs of the line''s pairs.';
COMMENT ON COLUMN assignq.line_loads.minimum IS 'The fewest pairs that the line may take. Null in a result stored before loads were kept.';
COMMENT ON COLUMN assignq.line_loads.maximum IS 'The most pairs that the line may take. Null for no limit, and where minimum is.';

CREATE VIEW assignq.what_if AS
SELECT r.batch_id, r.position, r.job_id, w.row_index, w.column_index, w.row_name, w.column_name, assignq.to_numeric(w.cost) AS cost,
       w.is_assigned AND w.cost = r.value AND r.objective NOT IN ('min_sum', 'max_sum') AS is_bottleneck,
       w.is_assigned, assignq.to_numeric(w.flipped_value) AS flipped_value,
       b.name AS batch_name, r.tags, r.finished_at
FROM assignq.results r LEFT JOIN assignq.batches b ON b.id = r.batch_id,
     -- Unlike an array of text, jsonb finds an item without passing the others.
     LATERAL (SELECT jsonb_agg(l.line_name ORDER BY l.line_index) FILTER (WHERE l.side = 'row') AS of_rows,
                     jsonb_agg(l.line_name ORDER BY l.line_index) FILTER (WHERE l.side = 'column') AS of_columns
              FROM assignq.line_loads l WHERE l.batch_id = r.batch_id AND l.position = r.position) AS names,
     -- The offset makes this wait for the names, which are then gathered once a job.
     LATERAL (SELECT p.row_index, p.column_index, p.cost, p.flipped_value, p.is_assigned,
                     names.of_rows ->> p.row_index AS row_name, names.of_columns ->> p.column_index AS column_name
              FROM assignq.what_if_blocks k,
                   unnest(k.pair_rows, k.pair_columns, k.pair_costs, k.flipped_values, k.assigned)
                       AS p (row_index, column_index, cost, flipped_value, is_assigned)
              WHERE k.batch_id = r.batch_id AND k.position = r.position OFFSET 0) AS w
WHERE r.what_if_count > 0;
COMMENT ON VIEW assignq.what_if IS 'One row for each allowed pair of a job that asked to explain.';
COMMENT ON COLUMN assignq.what_if.flipped_value IS
    'The best value without the pair if it is assigned, and with it if not. Null where there would be no such assignment.';
END $$;

UPDATE assignq.schema_version SET dirty = false;
