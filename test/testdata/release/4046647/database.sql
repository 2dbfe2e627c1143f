SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA assignq;
CREATE TYPE assignq.staging AS (
	id bigint,
	job_count integer,
	options jsonb
);
CREATE FUNCTION assignq.add_blank_name_filter() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    INSERT INTO assignq.name_filters VALUES (NEW.batch_id, NEW.position, NEW.position);
    RETURN NULL;
END $$;
CREATE FUNCTION assignq.add_replies() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO assignq.replies (batch_id, position, queue)
    SELECT NEW.id, task.position, task.reply_queue FROM assignq.receipts task
    WHERE task.batch_id = NEW.id AND task.reply_queue IS NOT NULL
      AND (SELECT r.finished_at FROM assignq.results r WHERE r.batch_id = NEW.id AND r.position = task.position) = now()
    ORDER BY task.position;
    RETURN NULL;
END $$;
CREATE FUNCTION assignq.add_webhook_delivery() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO assignq.webhook_deliveries (batch_id, key_id, batch_state, counts, solve_ms, started_at, finished_at, late)
    SELECT NEW.id, NEW.key_id, NEW.state, ARRAY[NEW.optimal, NEW.feasible, NEW.infeasible, NEW.invalid, NEW.failed, NEW.canceled],
           NEW.solve_ms, NEW.started_at, NEW.finished_at, event.late
    FROM (VALUES (true), (false)) AS event (late) WHERE NOT event.late OR NEW.finished_at > NEW.due_at
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE FUNCTION assignq.to_numeric(number double precision) RETURNS numeric
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    SET extra_float_digits TO '1'
    AS $$
BEGIN
    RETURN CASE WHEN abs(number) < 'Infinity' THEN number::text::numeric END;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE assignq.batches (
    id bigint NOT NULL,
    name text NOT NULL,
    source text NOT NULL,
    priority text NOT NULL,
    key_id bigint DEFAULT 0 NOT NULL,
    idempotency_key text,
    fingerprint bytea,
    webhook_url text DEFAULT ''::text NOT NULL,
    job_count integer NOT NULL,
    optimal integer DEFAULT 0 NOT NULL,
    feasible integer DEFAULT 0 NOT NULL,
    infeasible integer DEFAULT 0 NOT NULL,
    invalid integer DEFAULT 0 NOT NULL,
    failed integer DEFAULT 0 NOT NULL,
    canceled integer DEFAULT 0 NOT NULL,
    solve_ms double precision DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    start_at timestamp with time zone DEFAULT now() NOT NULL,
    started_at timestamp with time zone,
    canceled_at timestamp with time zone,
    finished_at timestamp with time zone,
    state text GENERATED ALWAYS AS (
CASE
    WHEN ((finished_at IS NOT NULL) AND (canceled > 0)) THEN 'canceled'::text
    WHEN (finished_at IS NOT NULL) THEN 'done'::text
    WHEN (started_at IS NOT NULL) THEN 'running'::text
    ELSE 'queued'::text
END) STORED NOT NULL,
    pruning boolean DEFAULT false NOT NULL,
    due_at timestamp with time zone,
    revised_batch_id bigint DEFAULT 0 NOT NULL,
    revised_job_id text DEFAULT ''::text NOT NULL,
    CONSTRAINT at_most_one_result_a_job CHECK (((((((optimal + feasible) + infeasible) + invalid) + failed) + canceled) <= job_count)),
    CONSTRAINT batches_job_count_check CHECK ((job_count > 0)),
    CONSTRAINT batches_priority_check CHECK ((priority = ANY (ARRAY['high'::text, 'normal'::text, 'low'::text]))),
    CONSTRAINT batches_source_check CHECK ((source = ANY (ARRAY['command'::text, 'http'::text, 'queue'::text, 'sql'::text]))),
    CONSTRAINT finished_when_every_job_has_a_result CHECK (((finished_at IS NOT NULL) = ((((((optimal + feasible) + infeasible) + invalid) + failed) + canceled) = job_count)))
)
WITH (fillfactor='80');
CREATE TABLE assignq.results (
    batch_id bigint NOT NULL,
    finished_at timestamp with time zone DEFAULT now() NOT NULL,
    solve_ms double precision NOT NULL,
    value double precision,
    total double precision,
    bound double precision,
    basic_level double precision,
    final_level double precision,
    levels bigint,
    uncovered_basic bigint,
    uncovered_final bigint,
    circles bigint,
    forced_steps bigint,
    choice_steps bigint,
    modifications bigint,
    repairs bigint,
    "position" integer NOT NULL,
    row_count integer NOT NULL,
    column_count integer NOT NULL,
    durations boolean NOT NULL,
    job_id text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    objective text NOT NULL COLLATE pg_catalog."C",
    method text NOT NULL COLLATE pg_catalog."C",
    resolved_by text COLLATE pg_catalog."C",
    tags jsonb,
    error text,
    message text,
    warnings text[],
    pair_rows integer[],
    pair_columns integer[],
    pair_costs double precision[],
    pair_row_names text[],
    pair_column_names text[],
    unassigned_names text[],
    certificate bytea,
    default_loads integer[] DEFAULT '{}'::integer[],
    row_min integer[],
    row_max integer[],
    column_min integer[],
    column_max integer[],
    paired_row_count integer,
    unassigned_column_names text[],
    moves bigint,
    ranked boolean,
    reading text,
    what_if_count integer,
    alternative_count integer
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY assignq.results ALTER COLUMN pair_rows SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.results ALTER COLUMN pair_columns SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.results ALTER COLUMN pair_costs SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.results ALTER COLUMN certificate SET STORAGE EXTERNAL;
CREATE VIEW assignq.session_settings AS
 SELECT ((current_setting('extra_float_digits'::text))::integer > 0) AS exact_text;
CREATE VIEW assignq.assignments AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    COALESCE(p.row_index, ((p.number)::integer - 1)) AS row_index,
    p.column_index,
    COALESCE(NULLIF(p.row_name, ''::text), ('R'::text || COALESCE(((p.row_index + 1))::bigint, p.number))) AS row_name,
    COALESCE(NULLIF(p.column_name, ''::text), ('C'::text || (p.column_index + 1))) AS column_name,
        CASE
            WHEN session_settings.exact_text THEN ((p.cost)::text)::numeric
            ELSE assignq.to_numeric(p.cost)
        END AS cost,
    ((p.cost = r.value) AND (r.objective <> ALL (ARRAY['min_sum'::text, 'max_sum'::text]))) AS is_bottleneck,
    b.name AS batch_name,
    r.tags,
    r.finished_at
   FROM assignq.session_settings,
    (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id))),
    LATERAL UNNEST(r.pair_rows, r.pair_columns, r.pair_costs, r.pair_row_names, r.pair_column_names) WITH ORDINALITY p(row_index, column_index, cost, row_name, column_name, number);
CREATE FUNCTION assignq.assignments_of(line_name text) RETURNS SETOF assignq.assignments
    LANGUAGE sql STABLE
    AS $$
    SELECT pair.* FROM assignq.jobs_naming(line_name) AS job,
         LATERAL (SELECT * FROM assignq.assignments a
                  WHERE a.batch_id = job.batch_id AND a.position = job.position AND line_name IN (a.row_name, a.column_name) OFFSET 0) AS pair
$$;
CREATE FUNCTION assignq.batch_from_options(options jsonb) RETURNS assignq.batches
    LANGUAGE plpgsql STABLE
    AS $_$
DECLARE
    known CONSTANT text[] := '{name,priority,at,due,webhook,idempotency_key}';
    batch assignq.batches;
    fault text;
BEGIN
    batch.name := coalesce(options ->> 'name', 'sql');
    batch.priority := coalesce(options ->> 'priority', 'normal');
    batch.webhook_url := coalesce(options ->> 'webhook', '');
    batch.idempotency_key := nullif(options ->> 'idempotency_key', '');
    batch.start_at := greatest(assignq.moment(options ->> 'at', statement_timestamp()), now());
    batch.due_at := assignq.moment(options ->> 'due', greatest(batch.start_at, statement_timestamp()));
    fault := CASE
        WHEN jsonb_typeof(options) <> 'object' THEN 'the options must be a JSON object'
        WHEN options - known <> '{}' THEN format('"%s" is not an option; they are %s',
            (SELECT min(key) FROM jsonb_object_keys(options - known) AS key), array_to_string(known, ', '))
        WHEN batch.priority NOT IN ('high', 'normal', 'low') THEN 'the priority must be high, normal or low'
        WHEN greatest(octet_length(batch.name), octet_length(batch.idempotency_key)) > 255 THEN 'a name or an idempotency key has at most 255 bytes'
        WHEN batch.webhook_url !~* '^(https?://[^/?#\s]+\S*)?$' OR octet_length(batch.webhook_url) > 2048
            THEN 'the webhook must be an http or https URL of at most 2048 bytes'
        WHEN batch.due_at < assignq.moment(options ->> 'at', statement_timestamp()) THEN 'the batch is due before it starts'
        END;
    IF fault IS NOT NULL THEN
        RAISE 'assignq.submit_batch: %', fault USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN batch;
END $_$;
CREATE FUNCTION assignq.delete_answers() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
    DELETE FROM assignq.what_if_blocks WHERE batch_id = OLD.batch_id AND position = OLD.position;
    DELETE FROM assignq.next_best WHERE batch_id = OLD.batch_id AND position = OLD.position;
    RETURN NULL;
END $$;
CREATE FUNCTION assignq.jobs_naming(line_name text) RETURNS TABLE(batch_id bigint, "position" integer)
    LANGUAGE plpgsql STABLE STRICT SECURITY DEFINER ROWS 10
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET enable_seqscan TO 'on'
    SET jit TO 'off'
    AS $$
DECLARE
    bytes CONSTANT bytea := convert_to(line_name, 'UTF8');
    hash bigint := 2166136261;
    probes bigint[];
BEGIN
    FOR k IN 0 .. length(bytes) - 1 LOOP
        hash := (hash # get_byte(bytes, k)) * 16777619 % 4294967296;
    END LOOP;
    FOR k IN 1 .. 4 LOOP
        hash := (hash * 1664525 + 1013904223) % 4294967296;
        probes[k] := hash;
    END LOOP;
    RETURN QUERY
    SELECT DISTINCT f.batch_id, found.position
    FROM assignq.name_filters f, LATERAL (
        SELECT r.position FROM assignq.results r
        WHERE r.batch_id = f.batch_id AND r.position BETWEEN f.first_position AND f.last_position
          AND (line_name = ANY (r.pair_row_names) OR line_name = ANY (r.pair_column_names)
               OR line_name = ANY (r.unassigned_names) OR line_name = ANY (r.unassigned_column_names))
        OFFSET 0) AS found
    WHERE f.bits IS NULL
       OR get_bit(f.bits, probes[1] * length(f.bits) >> 29) = 1 AND get_bit(f.bits, probes[2] * length(f.bits) >> 29) = 1
      AND get_bit(f.bits, probes[3] * length(f.bits) >> 29) = 1 AND get_bit(f.bits, probes[4] * length(f.bits) >> 29) = 1;
END $$;
CREATE FUNCTION assignq.lines_left_out(line_count integer, paired integer[], pair_count integer) RETURNS integer[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT ARRAY(SELECT generate_series(CASE WHEN paired IS NULL THEN pair_count ELSE 0 END, line_count - 1)
                 EXCEPT SELECT unnest(paired) ORDER BY 1)
$$;
CREATE FUNCTION assignq.moment(words text, after timestamp with time zone) RETURNS timestamp with time zone
    LANGUAGE plpgsql STABLE STRICT
    AS $_$
DECLARE
    parts CONSTANT text[] := regexp_match(btrim(words), '^(\d{4}-\d\d-\d\d)?[T ]?'
        '(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?|\d\d?(?::\d\d)? *[AaPp][Mm])? *(Z|UTC|[A-Za-z]+/[\w/+-]+|[-+]\d\d(?::\d\d)?)?$');
    clock CONSTANT text := regexp_replace(coalesce(parts[2], '0:00'), '^(\d+) *([AaPp])', '\1:00\2');
    zone CONSTANT text := coalesce(parts[3], '');
BEGIN
    IF btrim(words) ~ '^(\d+(\.\d+)?(h|m|s|ms))+$' THEN
        RETURN after + regexp_replace(words, '[a-z]+', '\& ', 'g')::interval;
    ELSIF parts[1] IS NOT NULL THEN
        RETURN concat_ws(' ', parts[1], clock, zone)::timestamptz;
    ELSIF parts[2] IS NOT NULL THEN
        RETURN (SELECT min(at) FROM generate_series(-2, 3) AS day,
                     CAST(concat_ws(' ', to_char(after::date + day, 'YYYY-MM-DD'), clock, zone) AS timestamptz) AS at
                WHERE at > after);
    END IF;
    RAISE data_exception;
EXCEPTION WHEN data_exception THEN
    RAISE 'assignq: "%" is not a time: write 90m, "22:00 Europe/Berlin", or give a timestamp such as now() + interval ''6 hours''', words
        USING ERRCODE = 'invalid_parameter_value';
END $_$;
CREATE FUNCTION assignq.points(side text, names anyarray, coordinates double precision[]) RETURNS jsonb
    LANGUAGE plpgsql IMMUTABLE
    SET extra_float_digits TO '1'
    AS $$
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
CREATE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs double precision[]) RETURNS jsonb
    LANGUAGE plpgsql IMMUTABLE
    SET extra_float_digits TO '1'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_sort TO 'off'
    SET enable_nestloop TO 'off'
    SET enable_mergejoin TO 'off'
    SET jit TO 'off'
    AS $$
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
CREATE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs interval[]) RETURNS jsonb
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT assignq.problem(row_names, column_names, array_agg(extract(epoch FROM cost)::double precision ORDER BY place))
           || '{"durations":true}'
    FROM unnest(costs) WITH ORDINALITY AS given (cost, place)
$$;
CREATE FUNCTION assignq.refuse_open_submit() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF pg_has_role(coalesce(nullif(current_setting('role'), 'none'), session_user), current_user, 'MEMBER') THEN
        RETURN NEW;
    END IF;
    IF EXISTS (SELECT FROM assignq.open_routines WHERE name IN ('submit', 'submit_batch', 'submit_staged')) THEN
        RAISE 'permission denied: assignq''s grants were lost, as by pg_restore --no-acl' USING ERRCODE = 'insufficient_privilege',
            HINT = 'As the schema''s owner, run `assignq migrate` and grant the right to submit again.';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION assignq.stage_job(staging assignq.staging, problem jsonb, options jsonb) RETURNS assignq.staging
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    written CONSTANT bytea := convert_to(problem::text, 'UTF8');
BEGIN
    IF staging.id IS NULL THEN
        staging := (nextval('assignq.staging_ids'), 0, options);
    END IF;
    IF problem IS NULL THEN
        RAISE 'assignq.submit_batch: problem number % is null', staging.job_count + 1 USING ERRCODE = 'null_value_not_allowed';
    ELSIF options IS DISTINCT FROM staging.options THEN
        RAISE 'assignq.submit_batch: the options differ between rows, but a batch has one set' USING ERRCODE = 'invalid_parameter_value';
    ELSIF staging.job_count = 10000000 THEN
        RAISE 'assignq.submit_batch: a batch holds at most 10,000,000 jobs' USING ERRCODE = 'program_limit_exceeded';
    END IF;
    INSERT INTO assignq.staged_jobs (staging_id, position, job_id, problem, share)
    VALUES (staging.id, staging.job_count, coalesce(nullif(problem ->> 'id', ''), 'job-' || staging.job_count + 1), written,
            -- A chunk holds about a megabyte of plain problems, and fewer of those whose text understates their work.
            (length(written) + 500) / 1e6::double precision * CASE
                WHEN problem ->> 'method' = 'milp' OR length(written) > 250000 OR problem -> 'rows' > '10000' OR problem -> 'columns' > '10000' THEN 2000
                WHEN problem ->> 'method' <> 'matrix' OR problem ?| '{row_points,explain,alternatives}' THEN 30
                ELSE 1 END);
    staging.job_count := staging.job_count + 1;
    RETURN staging;
END $$;
CREATE FUNCTION assignq.store_staged_chunks(staged bigint, batch assignq.batches) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    part_bytes CONSTANT integer := 4 * 1024 * 1024;
    -- For each job that repeats an id, the number of the first with it.
    namesakes CONSTANT jsonb := (
        SELECT jsonb_object_agg(position, first + 1)
        FROM (SELECT position, min(position) OVER (PARTITION BY job_id) AS first FROM assignq.staged_jobs WHERE staging_id = staged) AS jobs
        WHERE position > first);
    chunk record;
    input bytea;
BEGIN
    FOR chunk IN
        SELECT min(position) AS first_position, count(*) AS job_count, max(bytes) AS most_bytes
        FROM (SELECT position, length(problem) AS bytes, floor(sum(share) OVER so_far) AS filled, share >= 1 AS alone
              FROM assignq.staged_jobs WHERE staging_id = staged WINDOW so_far AS (ORDER BY position ROWS UNBOUNDED PRECEDING)) AS jobs
        GROUP BY filled, alone ORDER BY 1
    LOOP
        SELECT string_agg(convert_to(coalesce(namesakes ->> position::text, '0') || ' ', 'UTF8') || problem || decode('0a', 'hex'), '' ORDER BY position)
        INTO input FROM assignq.staged_jobs
        WHERE staging_id = staged AND position >= chunk.first_position AND position < chunk.first_position + chunk.job_count;
        INSERT INTO assignq.inputs (batch_id, first_position, part, data)
        SELECT batch.id, chunk.first_position, part, substring(input FROM part * part_bytes + 1 FOR part_bytes)
        FROM generate_series(0, (length(input) - 1) / part_bytes) AS part;
        -- The memory is a first guess. The worker that reads the problems corrects it.
        INSERT INTO assignq.chunks (batch_id, first_position, job_count, encoding, memory, priority, due_at)
        VALUES (batch.id, chunk.first_position, chunk.job_count, 3, 9 * 1024 * 1024 + 8::bigint * chunk.most_bytes, batch.priority, batch.start_at);
    END LOOP;
END $$;
CREATE FUNCTION assignq.submit(problem jsonb) RETURNS bigint
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$ SELECT assignq.submit(problem, NULL) $$;
CREATE FUNCTION assignq.submit(problem jsonb, batch_name text, priority text DEFAULT 'normal'::text) RETURNS bigint
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET enable_seqscan TO 'off'
    AS $$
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
CREATE FUNCTION assignq.submit_staged(staging assignq.staging) RETURNS bigint
    LANGUAGE plpgsql STRICT SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
    batch assignq.batches := assignq.batch_from_options(staging.options);
    earlier assignq.batches;
BEGIN
    IF batch.idempotency_key IS NOT NULL THEN
        -- A query without ORDER BY may give the same rows in another order, and is still a rerun.
        SELECT sha256(string_agg(digest, '' ORDER BY digest)) INTO batch.fingerprint
        FROM assignq.staged_jobs, sha256(problem) AS digest WHERE staging_id = staging.id;
    END IF;
    INSERT INTO assignq.batches (name, source, priority, idempotency_key, fingerprint, webhook_url, job_count, start_at, due_at)
    VALUES (batch.name, 'sql', batch.priority, batch.idempotency_key, batch.fingerprint, batch.webhook_url, staging.job_count, batch.start_at, batch.due_at)
    ON CONFLICT (key_id, idempotency_key) WHERE idempotency_key IS NOT NULL DO NOTHING
    RETURNING id INTO batch.id;
    IF FOUND THEN
        PERFORM assignq.store_staged_chunks(staging.id, batch), pg_notify('assignq_batches', '0');
    ELSE
        SELECT * INTO STRICT earlier FROM assignq.batches WHERE key_id = 0 AND idempotency_key = batch.idempotency_key;
        IF earlier.fingerprint <> batch.fingerprint THEN
            RAISE 'assignq.submit_batch: this idempotency key was already used for different content, in batch %', earlier.id
                USING ERRCODE = 'unique_violation';
        END IF;
    END IF;
    DELETE FROM assignq.staged_jobs WHERE staging_id = staging.id;
    RETURN coalesce(batch.id, earlier.id);
END $$;
CREATE AGGREGATE assignq.submit_batch(problem jsonb, options jsonb) (
    SFUNC = assignq.stage_job,
    STYPE = assignq.staging,
    FINALFUNC = assignq.submit_staged,
    FINALFUNC_MODIFY = READ_WRITE
);
CREATE TABLE assignq.api_keys (
    id bigint NOT NULL,
    name text NOT NULL,
    hash bytea NOT NULL,
    prefix text NOT NULL,
    read_only boolean NOT NULL,
    admin boolean NOT NULL,
    rate integer NOT NULL,
    webhook_secret text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    revoked_at timestamp with time zone,
    CONSTRAINT api_keys_name_check CHECK ((name <> ''::text)),
    CONSTRAINT api_keys_rate_check CHECK ((rate > 0))
);
ALTER TABLE assignq.api_keys ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME assignq.api_keys_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE VIEW assignq.batch_summary AS
 SELECT forecast.id AS batch_id,
    forecast.name AS batch_name,
    forecast.state,
    forecast.source,
    forecast.priority,
    forecast.job_count,
    forecast.finished,
    forecast.optimal,
    forecast.feasible,
    forecast.infeasible,
    forecast.invalid,
    forecast.failed,
    forecast.canceled,
    forecast.created_at,
    forecast.start_at,
    forecast.started_at,
    forecast.finished_at,
    (COALESCE(forecast.finished_at, now()) - forecast.started_at) AS elapsed,
    forecast.solve_ms,
    forecast.due_at,
    forecast.expected_end,
        CASE
            WHEN (COALESCE(forecast.finished_at, now()) > forecast.due_at) THEN 'late'::text
            WHEN (forecast.expected_end > forecast.due_at) THEN 'at_risk'::text
            WHEN (forecast.due_at IS NOT NULL) THEN 'on_time'::text
            ELSE NULL::text
        END AS lateness,
    NULLIF(forecast.revised_batch_id, 0) AS revised_batch_id,
    NULLIF(forecast.revised_job_id, ''::text) AS revised_job_id
   FROM ( SELECT counted.id,
            counted.name,
            counted.source,
            counted.priority,
            counted.key_id,
            counted.idempotency_key,
            counted.fingerprint,
            counted.webhook_url,
            counted.job_count,
            counted.optimal,
            counted.feasible,
            counted.infeasible,
            counted.invalid,
            counted.failed,
            counted.canceled,
            counted.solve_ms,
            counted.created_at,
            counted.start_at,
            counted.started_at,
            counted.canceled_at,
            counted.finished_at,
            counted.state,
            counted.pruning,
            counted.due_at,
            counted.revised_batch_id,
            counted.revised_job_id,
            counted.finished,
                CASE
                    WHEN ((counted.due_at IS NOT NULL) AND (counted.finished_at IS NULL) AND (counted.finished > 0) AND ((now() - counted.started_at) >= LEAST('00:01:00'::interval, ((counted.due_at - counted.start_at) / (10)::double precision)))) THEN (counted.started_at + ('00:00:01'::interval * (LEAST('1000000000'::numeric, ((EXTRACT(epoch FROM (now() - counted.started_at)) * (counted.job_count)::numeric) / (counted.finished)::numeric)))::double precision))
                    ELSE NULL::timestamp with time zone
                END AS expected_end
           FROM ( SELECT batches.id,
                    batches.name,
                    batches.source,
                    batches.priority,
                    batches.key_id,
                    batches.idempotency_key,
                    batches.fingerprint,
                    batches.webhook_url,
                    batches.job_count,
                    batches.optimal,
                    batches.feasible,
                    batches.infeasible,
                    batches.invalid,
                    batches.failed,
                    batches.canceled,
                    batches.solve_ms,
                    batches.created_at,
                    batches.start_at,
                    batches.started_at,
                    batches.canceled_at,
                    batches.finished_at,
                    batches.state,
                    batches.pruning,
                    batches.due_at,
                    batches.revised_batch_id,
                    batches.revised_job_id,
                    (((((batches.optimal + batches.feasible) + batches.infeasible) + batches.invalid) + batches.failed) + batches.canceled) AS finished
                   FROM assignq.batches) counted) forecast;
ALTER TABLE assignq.batches ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME assignq.batches_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE assignq.chunks (
    id bigint NOT NULL,
    batch_id bigint NOT NULL,
    first_position integer NOT NULL,
    job_count integer NOT NULL,
    encoding smallint NOT NULL,
    memory bigint NOT NULL,
    priority text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    state text DEFAULT 'pending'::text NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL,
    generation integer DEFAULT 0 NOT NULL,
    worker_id bigint DEFAULT 0 NOT NULL,
    finished integer DEFAULT 0 NOT NULL,
    retryable integer DEFAULT 0 NOT NULL,
    casualties bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    solving boolean DEFAULT false NOT NULL,
    fault text DEFAULT ''::text NOT NULL,
    submitter text DEFAULT ('role '::text || COALESCE(NULLIF(current_setting('role'::text), 'none'::text), (SESSION_USER)::text)) NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT chunks_check CHECK (((0 <= retryable) AND (retryable <= finished) AND (finished <= job_count))),
    CONSTRAINT chunks_check1 CHECK (((state = 'done'::text) = (finished = job_count))),
    CONSTRAINT chunks_job_count_check CHECK ((job_count > 0)),
    CONSTRAINT chunks_state_check CHECK ((state = ANY (ARRAY['pending'::text, 'queued'::text, 'running'::text, 'done'::text])))
)
WITH (autovacuum_vacuum_scale_factor='0.02');
ALTER TABLE assignq.chunks ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME assignq.chunks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE VIEW assignq.covering_stats AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    r.objective,
    r.method,
    r.row_count,
    r.column_count,
        CASE
            WHEN session_settings.exact_text THEN ((r.basic_level)::text)::numeric
            ELSE assignq.to_numeric(r.basic_level)
        END AS basic_level,
        CASE
            WHEN session_settings.exact_text THEN ((r.final_level)::text)::numeric
            ELSE assignq.to_numeric(r.final_level)
        END AS final_level,
    r.levels,
    r.uncovered_basic,
    r.uncovered_final,
    r.circles,
    r.forced_steps,
    r.choice_steps,
    r.modifications,
    r.repairs,
    r.resolved_by,
    b.name AS batch_name,
    r.tags,
    r.finished_at
   FROM assignq.session_settings,
    (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id)))
  WHERE (r.resolved_by IS NOT NULL);
CREATE TABLE assignq.inputs (
    batch_id bigint NOT NULL,
    first_position integer NOT NULL,
    part integer NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY assignq.inputs ALTER COLUMN data SET STORAGE EXTERNAL;
CREATE TABLE assignq.installation (
    only_row boolean DEFAULT true NOT NULL,
    webhook_secret text NOT NULL,
    CONSTRAINT installation_only_row_check CHECK (only_row)
);
CREATE VIEW assignq.job_results AS
 SELECT r.batch_id,
    b.name AS batch_name,
    r."position",
    r.job_id,
    r.status,
    r.objective,
    r.method,
    r.row_count,
    r.column_count,
    cardinality(r.pair_columns) AS pair_count,
    (r.row_count - COALESCE(r.paired_row_count, cardinality(r.pair_columns))) AS unassigned_count,
        CASE
            WHEN session_settings.exact_text THEN ((r.value)::text)::numeric
            ELSE assignq.to_numeric(r.value)
        END AS value,
        CASE
            WHEN (session_settings.exact_text AND (abs(r.total) < 'Infinity'::double precision)) THEN ((r.total)::text)::numeric
            ELSE assignq.to_numeric(r.total)
        END AS total,
    assignq.to_numeric(r.bound) AS bound,
    r.durations,
    r.tags,
    r.error,
    r.message,
    r.warnings,
    r.solve_ms,
    r.finished_at,
    r.moves
   FROM assignq.session_settings,
    (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id)));
CREATE VIEW assignq.line_loads AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    s.side,
    l.line_index,
        CASE
            WHEN ((l.line_name IS NOT NULL) OR (s.pair_names IS NULL)) THEN COALESCE(NULLIF(l.line_name, ''::text), (upper("left"(s.side, 1)) || (l.line_index + 1)))
            ELSE NULL::text
        END AS line_name,
    l.pair_count,
    l.total,
        CASE
            WHEN (r.default_loads IS NULL) THEN ((s.line_count <= LEAST(r.row_count, r.column_count)))::integer
            ELSE COALESCE(l.minimum, s.default_min)
        END AS minimum,
        CASE
            WHEN (r.default_loads IS NULL) THEN 1
            ELSE NULLIF(COALESCE(l.maximum, s.default_max), 2147483647)
        END AS maximum,
    b.name AS batch_name,
    r.tags,
    r.finished_at
   FROM (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id))),
    LATERAL ( SELECT 'row'::text AS side,
            r.row_count AS line_count,
            r.pair_rows AS paired,
            r.pair_row_names AS pair_names,
            r.unassigned_names AS left_out_names,
            r.row_min AS minimums,
            r.row_max AS maximums,
            r.default_loads[1] AS default_min,
            r.default_loads[2] AS default_max
        UNION ALL
         SELECT 'column'::text,
            r.column_count,
            r.pair_columns,
            r.pair_column_names,
            r.unassigned_column_names,
            r.column_min,
            r.column_max,
            r.default_loads[3] AS default_loads,
            r.default_loads[4] AS default_loads) s,
    LATERAL ( SELECT (fact.line_index)::integer AS line_index,
            (min((fact.line_name COLLATE "C")) COLLATE "default") AS line_name,
            (count(fact.cost))::integer AS pair_count,
            COALESCE(sum(assignq.to_numeric(fact.cost)), (0)::numeric) AS total,
            min(fact.minimum) AS minimum,
            min(fact.maximum) AS maximum
           FROM ( SELECT COALESCE((p.line_index)::bigint, (p.number - 1)) AS "coalesce",
                    p.line_name,
                    p.cost,
                    NULL::integer AS int4,
                    NULL::integer AS int4
                   FROM UNNEST(s.paired, s.pair_names, r.pair_costs) WITH ORDINALITY p(line_index, line_name, cost, number)
                UNION ALL
                 SELECT u.line_index,
                    u.line_name,
                    NULL::double precision,
                    NULL::integer,
                    NULL::integer
                   FROM UNNEST(assignq.lines_left_out(s.line_count, s.paired, cardinality(r.pair_columns)), s.left_out_names) u(line_index, line_name)
                UNION ALL
                 SELECT (given.number - 1),
                    NULL::text,
                    NULL::double precision,
                    given.minimum,
                    given.maximum
                   FROM UNNEST(s.minimums, s.maximums) WITH ORDINALITY given(minimum, maximum, number)) fact(line_index, line_name, cost, minimum, maximum)
          GROUP BY fact.line_index) l
  WHERE (r.pair_columns IS NOT NULL);
CREATE TABLE assignq.workers (
    id bigint NOT NULL,
    host text NOT NULL,
    pid integer NOT NULL,
    version text NOT NULL,
    concurrency integer NOT NULL,
    memory bigint NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL,
    trouble text DEFAULT ''::text NOT NULL
);
CREATE VIEW assignq.live_workers AS
 SELECT workers.id,
    workers.host,
    workers.pid,
    workers.version,
    workers.concurrency,
    workers.memory,
    workers.started_at,
    workers.seen_at,
    workers.trouble
   FROM assignq.workers
  WHERE (workers.seen_at > (now() - '00:00:10'::interval));
CREATE TABLE assignq.name_filters (
    batch_id bigint NOT NULL,
    first_position integer NOT NULL,
    last_position integer NOT NULL,
    bits bytea
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY assignq.name_filters ALTER COLUMN bits SET STORAGE EXTERNAL;
CREATE TABLE assignq.next_best (
    batch_id bigint NOT NULL,
    "position" integer NOT NULL,
    rank integer NOT NULL,
    pair_rows integer[] NOT NULL,
    pair_columns integer[] NOT NULL,
    pair_costs double precision[] NOT NULL,
    value double precision,
    total double precision NOT NULL
);
CREATE VIEW assignq.open_routines AS
 SELECT pg_proc.proname AS name,
    ((pg_proc.oid)::regprocedure)::text AS signature
   FROM pg_proc
  WHERE ((pg_proc.pronamespace = ( SELECT pg_namespace.oid
           FROM pg_namespace
          WHERE (pg_namespace.nspname = 'assignq'::name))) AND (pg_proc.prosecdef OR (pg_proc.prokind = 'a'::"char")) AND ((pg_proc.proacl IS NULL) OR ((pg_proc.proacl[1])::text ~~ '=%'::text)));
CREATE TABLE assignq.receipts (
    task_hash bytea NOT NULL,
    batch_id bigint,
    payload_hash bytea,
    "position" integer,
    job_id text,
    reply_queue text
);
CREATE TABLE assignq.replies (
    id bigint NOT NULL,
    batch_id bigint NOT NULL,
    "position" integer NOT NULL,
    queue text NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.02');
ALTER TABLE assignq.replies ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME assignq.replies_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE assignq.schema_version (
    version bigint NOT NULL,
    dirty boolean NOT NULL
);
CREATE TABLE assignq.sessions (
    hash bytea NOT NULL,
    key_id bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE UNLOGGED TABLE assignq.staged_jobs (
    staging_id bigint NOT NULL,
    "position" integer NOT NULL,
    share double precision NOT NULL,
    job_id text NOT NULL COLLATE pg_catalog."C",
    problem bytea NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY assignq.staged_jobs ALTER COLUMN problem SET STORAGE EXTERNAL;
CREATE SEQUENCE assignq.staging_ids
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE assignq.staging_ids OWNED BY assignq.staged_jobs.staging_id;
CREATE VIEW assignq.unassigned_columns AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    u.column_index,
        CASE
            WHEN ((u.column_name IS NOT NULL) OR (r.pair_column_names IS NULL)) THEN COALESCE(NULLIF(u.column_name, ''::text), ('C'::text || (u.column_index + 1)))
            ELSE NULL::text
        END AS column_name,
    b.name AS batch_name,
    r.tags,
    r.finished_at
   FROM (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id))),
    LATERAL UNNEST(assignq.lines_left_out(r.column_count, r.pair_columns, 0), r.unassigned_column_names) u(column_index, column_name)
  WHERE ((r.pair_columns IS NOT NULL) AND ((cardinality(r.pair_columns) < r.column_count) OR (r.default_loads IS NOT NULL)));
CREATE VIEW assignq.unassigned_rows AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    u.row_index,
    COALESCE(NULLIF(u.row_name, ''::text), ('R'::text || (u.row_index + 1))) AS row_name,
    b.name AS batch_name,
    r.tags,
    r.finished_at
   FROM (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id))),
    LATERAL UNNEST(assignq.lines_left_out(r.row_count, r.pair_rows, cardinality(r.pair_columns)), r.unassigned_names) u(row_index, row_name)
  WHERE (COALESCE(r.paired_row_count, cardinality(r.pair_columns)) < r.row_count);
CREATE TABLE assignq.webhook_deliveries (
    id bigint NOT NULL,
    message_id text DEFAULT ('msg_'::text || replace((gen_random_uuid())::text, '-'::text, ''::text)) NOT NULL,
    batch_id bigint NOT NULL,
    key_id bigint NOT NULL,
    batch_state text NOT NULL,
    counts integer[] NOT NULL,
    solve_ms double precision NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone NOT NULL,
    state text DEFAULT 'pending'::text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    outcome text DEFAULT ''::text NOT NULL,
    late boolean DEFAULT false NOT NULL,
    CONSTRAINT webhook_deliveries_counts_check CHECK ((cardinality(counts) = 6)),
    CONSTRAINT webhook_deliveries_state_check CHECK ((state = ANY (ARRAY['pending'::text, 'delivered'::text, 'abandoned'::text])))
);
ALTER TABLE assignq.webhook_deliveries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME assignq.webhook_deliveries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE assignq.what_if_blocks (
    batch_id bigint NOT NULL,
    "position" integer NOT NULL,
    block integer NOT NULL,
    pair_rows integer[] NOT NULL,
    pair_columns integer[] NOT NULL,
    pair_costs double precision[] NOT NULL,
    flipped_values double precision[] NOT NULL,
    assigned boolean[] NOT NULL
);
ALTER TABLE ONLY assignq.what_if_blocks ALTER COLUMN pair_rows SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.what_if_blocks ALTER COLUMN pair_columns SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.what_if_blocks ALTER COLUMN pair_costs SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.what_if_blocks ALTER COLUMN flipped_values SET STORAGE EXTERNAL;
CREATE VIEW assignq.what_if AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    w.row_index,
    w.column_index,
    w.row_name,
    w.column_name,
    assignq.to_numeric(w.cost) AS cost,
    (w.is_assigned AND (w.cost = r.value) AND (r.objective <> ALL (ARRAY['min_sum'::text, 'max_sum'::text]))) AS is_bottleneck,
    w.is_assigned,
    assignq.to_numeric(w.flipped_value) AS flipped_value,
    b.name AS batch_name,
    r.tags,
    r.finished_at
   FROM (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id))),
    LATERAL ( SELECT jsonb_agg(l.line_name ORDER BY l.line_index) FILTER (WHERE (l.side = 'row'::text)) AS of_rows,
            jsonb_agg(l.line_name ORDER BY l.line_index) FILTER (WHERE (l.side = 'column'::text)) AS of_columns
           FROM assignq.line_loads l
          WHERE ((l.batch_id = r.batch_id) AND (l."position" = r."position"))) names,
    LATERAL ( SELECT p.row_index,
            p.column_index,
            p.cost,
            p.flipped_value,
            p.is_assigned,
            (names.of_rows ->> p.row_index) AS row_name,
            (names.of_columns ->> p.column_index) AS column_name
           FROM assignq.what_if_blocks k,
            LATERAL UNNEST(k.pair_rows, k.pair_columns, k.pair_costs, k.flipped_values, k.assigned) p(row_index, column_index, cost, flipped_value, is_assigned)
          WHERE ((k.batch_id = r.batch_id) AND (k."position" = r."position"))
         OFFSET 0) w
  WHERE (r.what_if_count > 0);
INSERT INTO assignq.api_keys OVERRIDING SYSTEM VALUE VALUES (1, 'fixture', '\x5ad41d459f8ab61e753d8168cc1d82afb90e1a8c625934b688d1aecf8648e46c', 'aq_27R2', false, true, 1000, 'whsec_Vaa8HHZsrmLyyaKKTlwsmVefrCpK4SE94ewiAhDGf1g=', '2026-12-25 03:53:06.858305+00', NULL);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (1, 'problems.jsonl', 'command', 'normal', 0, 'problems.jsonl', '\xbcc988b564380a512203880c7d7e5556d93cd30e9eb86cefe9ac53a79a399d80', '', 19, 17, 0, 2, 0, 0, 0, 0.390317, '2026-12-25 03:53:07.053571+00', '2026-12-25 03:53:07.053571+00', '2026-12-25 03:53:07.088925+00', NULL, '2026-12-25 03:53:07.107568+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (2, 'grid.csv', 'command', 'normal', 0, 'grid.csv', '\x633242ede7f363ac2b608b95ee518c6354e2ec8bc14e8c27b3167b80ab435ea6', '', 1, 1, 0, 0, 0, 0, 0, 0.155243, '2026-12-25 03:53:07.183547+00', '2026-12-25 03:53:07.183547+00', '2026-12-25 03:53:07.213536+00', NULL, '2026-12-25 03:53:07.221668+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (3, 'rosters.jsonl', 'command', 'normal', 0, 'rosters.jsonl', '\x807bb2d00932184235163c2229b0afe72c67e8fa8832951d8fe603601bbdfbf7', '', 14, 11, 0, 2, 1, 0, 0, 0.539849, '2026-12-25 03:53:07.294646+00', '2026-12-25 03:53:07.294646+00', '2026-12-25 03:53:07.335819+00', NULL, '2026-12-25 03:53:07.341628+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (4, 'points.jsonl', 'command', 'normal', 0, 'points.jsonl', '\xb947c485749ff706f5081fd7dd9ceab820e6b5040ef3ed65179755f13cebf5d5', '', 7, 7, 0, 0, 0, 0, 0, 0.32458899999999996, '2026-12-25 03:53:07.394295+00', '2026-12-25 03:53:07.394295+00', '2026-12-25 03:53:07.439314+00', NULL, '2026-12-25 03:53:07.444797+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (5, 'questions.jsonl', 'command', 'normal', 0, 'questions.jsonl', '\x11b66c46aa2641672bbd433b269f39ad3939fca2b03c7cd73ecf99ca35006677', '', 5, 5, 0, 0, 0, 0, 0, 0.999781, '2026-12-25 03:53:07.510999+00', '2026-12-25 03:53:07.510999+00', '2026-12-25 03:53:07.547907+00', NULL, '2026-12-25 03:53:07.552899+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (6, 'sql', 'sql', 'normal', 0, NULL, NULL, '', 1, 1, 0, 0, 0, 0, 0, 0.182474, '2026-12-25 03:53:07.579982+00', '2026-12-25 03:53:07.579982+00', '2026-12-25 03:53:07.615832+00', NULL, '2026-12-25 03:53:07.619282+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (7, 'rosters.jsonl (revised)', 'command', 'high', 0, NULL, NULL, '', 1, 1, 0, 0, 0, 0, 0, 0.077116, '2026-12-25 03:53:07.667596+00', '2026-12-25 03:53:07.667596+00', '2026-12-25 03:53:07.703611+00', NULL, '2026-12-25 03:53:07.711687+00', DEFAULT, false, NULL, 3, 'shifts');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (8, 'night', 'sql', 'normal', 0, NULL, NULL, '', 3, 3, 0, 0, 0, 0, 0, 0.07851799999999999, '2026-12-25 03:53:07.857813+00', '2026-12-25 03:53:07.857813+00', '2026-12-25 03:53:07.904771+00', NULL, '2026-12-25 03:53:07.919939+00', DEFAULT, false, '2099-01-01 00:00:00+00', 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (9, 'standard input', 'command', 'normal', 0, NULL, NULL, '', 2, 1, 0, 0, 1, 0, 0, 0.036685, '2026-12-25 03:53:07.959498+00', '2026-12-25 03:53:07.959498+00', '2026-12-25 03:53:08.009048+00', NULL, '2026-12-25 03:53:08.026076+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (10, 'standard input', 'command', 'normal', 0, NULL, NULL, '', 2, 0, 0, 0, 0, 0, 2, 0, '2026-12-25 03:53:08.245569+00', '2026-12-25 03:53:08.245569+00', NULL, '2026-12-25 03:53:08.37736+00', '2026-12-25 03:53:08.390623+00', DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (11, 'standard input', 'command', 'low', 0, NULL, NULL, '', 19, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.438139+00', '2026-12-25 03:53:08.438139+00', NULL, NULL, NULL, DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (12, 'standard input', 'command', 'low', 0, NULL, NULL, '', 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.503635+00', '2026-12-25 03:53:08.503635+00', NULL, NULL, NULL, DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (13, 'standard input', 'command', 'low', 0, NULL, NULL, '', 14, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.566596+00', '2026-12-25 03:53:08.566596+00', NULL, NULL, NULL, DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (14, 'standard input', 'command', 'low', 0, NULL, NULL, '', 7, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.626887+00', '2026-12-25 03:53:08.626887+00', NULL, NULL, NULL, DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (15, 'standard input', 'command', 'low', 0, NULL, NULL, '', 5, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.705935+00', '2026-12-25 03:53:08.705935+00', NULL, NULL, NULL, DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (16, 'sql', 'sql', 'normal', 0, NULL, NULL, '', 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.750096+00', '2026-12-25 03:53:08.750096+00', NULL, NULL, NULL, DEFAULT, false, NULL, 0, '');
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (17, 'night', 'sql', 'normal', 0, NULL, NULL, '', 3, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:53:08.774441+00', '2026-12-25 03:53:08.774441+00', NULL, NULL, NULL, DEFAULT, false, '2099-01-01 00:00:00+00', 0, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (1, 1, 0, 19, 1, 8541705, 'normal', '2026-12-25 03:53:07.053571+00', 'done', '2026-12-25 03:53:07.098231+00', 0, 8840815199981412748, 19, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (2, 2, 0, 1, 2, 8538416, 'normal', '2026-12-25 03:53:07.183547+00', 'done', '2026-12-25 03:53:07.218185+00', 0, 8840815199981412748, 1, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (3, 3, 0, 14, 2, 8462920, 'normal', '2026-12-25 03:53:07.294646+00', 'done', '2026-12-25 03:53:07.338281+00', 0, 8840815199981412748, 14, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (4, 4, 0, 7, 2, 8617848, 'normal', '2026-12-25 03:53:07.394295+00', 'done', '2026-12-25 03:53:07.440498+00', 0, 8840815199981412748, 7, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (5, 5, 0, 5, 2, 8678052, 'normal', '2026-12-25 03:53:07.510999+00', 'done', '2026-12-25 03:53:07.550096+00', 0, 8840815199981412748, 5, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (6, 6, 0, 1, 0, 1168, 'normal', '2026-12-25 03:53:07.579982+00', 'done', '2026-12-25 03:53:07.617579+00', 0, 8840815199981412748, 1, 0, '{}', true, '', 'role assignq');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (7, 7, 0, 1, 2, 8461512, 'high', '2026-12-25 03:53:07.667596+00', 'done', '2026-12-25 03:53:07.706137+00', 0, 8840815199981412748, 1, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (8, 8, 0, 3, 3, 9438168, 'normal', '2026-12-25 03:53:07.857813+00', 'done', '2026-12-25 03:53:07.905734+00', 0, 8840815199981412748, 3, 0, '{}', true, '', 'role assignq');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (9, 9, 0, 2, 1, 8537592, 'normal', '2026-12-25 03:53:07.959498+00', 'done', '2026-12-25 03:53:08.019105+00', 0, 8840815199981412748, 2, 0, '{}', true, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (10, 10, 0, 2, 1, 8537592, 'normal', '2026-12-25 03:53:08.245569+00', 'done', '2026-12-25 03:53:08.382465+00', 0, 0, 2, 2, '{}', false, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (11, 11, 0, 19, 1, 8541705, 'low', '2026-12-25 03:53:08.438139+00', 'pending', '2026-12-25 03:53:08.438139+00', 0, 0, 0, 0, '{}', false, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (12, 12, 0, 1, 2, 8538416, 'low', '2026-12-25 03:53:08.503635+00', 'pending', '2026-12-25 03:53:08.503635+00', 0, 0, 0, 0, '{}', false, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (13, 13, 0, 14, 2, 8462920, 'low', '2026-12-25 03:53:08.566596+00', 'pending', '2026-12-25 03:53:08.566596+00', 0, 0, 0, 0, '{}', false, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (14, 14, 0, 7, 2, 8617848, 'low', '2026-12-25 03:53:08.626887+00', 'pending', '2026-12-25 03:53:08.626887+00', 0, 0, 0, 0, '{}', false, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (15, 15, 0, 5, 2, 8678052, 'low', '2026-12-25 03:53:08.705935+00', 'pending', '2026-12-25 03:53:08.705935+00', 0, 0, 0, 0, '{}', false, '', 'command');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (16, 16, 0, 1, 0, 1168, 'normal', '2026-12-25 03:53:08.750096+00', 'pending', '2026-12-25 03:53:08.750096+00', 0, 0, 0, 0, '{}', false, '', 'role assignq');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (17, 17, 0, 3, 3, 9438168, 'normal', '2026-12-25 03:53:08.774441+00', 'pending', '2026-12-25 03:53:08.774441+00', 0, 0, 0, 0, '{}', false, '', 'role assignq');
INSERT INTO assignq.inputs VALUES (1, 0, 0, '\x056e616d656400117b22706c616e74223a226e6f727468227d000000000303000303416e6102426f06c58175636a61030477656c64057061696e74047061636b0300cc854e02076d6178696d696e00000001000002038088aca3cf020203416e6103446f76030477656c64057061696e74047061636b040203164808646563696d616c730000000200000302000301610162016300409a9999999999b93f0000000000001c4000000000000022409a9999999999c93f0000000000002040343333333333d33f067370617273650000000300010304000000020201000300010203008d0504626f74680000000400000303000000040210188088020574696d657300000000001002020000000de0126810007017b80b05737475636b0000000000000202000203416e6102426f000202dc05656d707479000000000000000000000001000570617065720000000001000303000000040081199600000a65786861757374696f6e0000000202000202000000030242080f7061727469616c2d6d696e696d6178000000000002030300000301780179017a0302f8f36b040b7061727469616c2d73756d00000002000203030000000302f8f36b040c7061727469616c2d626f746800000004000203030000000302f8f36b041063617061636974792d6d696e696d6178000000000004030300000303617274056368657373056472616d61020100030029648c000c63617061636974792d73756d0000000300040302000000020204024857061063617061636974792d7061727469616c0000000100060302000000020004024857060e63617061636974792d737475636b00000000000403020000000101030288c6020770656e616c74790000000200080302000000000000000000104040000000000000f03f0000000000002240000000000000004000000000000020400000000000001c400000000000000c401070656e616c74792d636170616369747900000003000c0302000000000000000000f0bf020104110e1d2c');
INSERT INTO assignq.inputs VALUES (2, 0, 0, '\x05737464696e0000000000200202000203416e6102426f020477656c64057061696e7401536120677269643a20726f7773206e616d656420696e20636f6c756d6e20312028416e6120746f20426f292c20636f6c756d6e73206e616d656420696e206c696e652031202877656c6420746f207061696e742903024304');
INSERT INTO assignq.inputs VALUES (3, 0, 0, '\x0673686966747300117b22706c616e74223a226e6f727468227d000200040403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400762792d6e616d650000000000240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b0102ffffffff071000000140000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640056c697374730000000300240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b0302021c010001020201010301010040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400470696e730000000400240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b0202026001000101010040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640036361700000000100260403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b01010180010000000000001c4040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400c6665776573742d6d6f7665730000000200240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b020202800602000201000140000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f000000000000284000000000000022400000000000001840000000000000264004746965730000000000240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020280020300010100030240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640036c65780000000500000403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b40000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640096c65782d6c6f6164730000000600040403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400770656e616c747900000002002c0403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b00000000000004400202021000010040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f000000000000284000000000000022400000000000001840000000000000264007746f6f2d6665770000000200200403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b1002020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400d7061727469616c2d73686f72740000000000220403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b180101010102020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400763726f7373656458737464696e2c206c696e652031333a2074686520636f6c756d6e2077656c6420686173206120636f6c756d6e5f6d696e206f6620332c207768696368206973206f7665722069747320636f6c756d6e5f6d6178206f6620320000020000000000000001000c7370617273652d6c6f6164730000000200250302000000020220010100010201000001010300b500');
INSERT INTO assignq.inputs VALUES (4, 0, 0, '\x096575636c696465616e00000000002003040000008008000240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c214011737175617265645f6575636c696465616e00000002002003040000008008010240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c2140096d616e68617474616e00000001002003040000008008020240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c214009686176657273696e6500000004002003040000008008030240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c21400b6d6168616c616e6f62697300000003002003040000008008040240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c21400577686f6c650000000500200303000303416e6102426f024379008008000140000000000000000000000000000010400000000000002240000000000000f03f00000000000018400000000000003440046e65617200000002002603040000000202020280090000000000006440030240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c2140');
INSERT INTO assignq.inputs VALUES (5, 0, 0, '\x07776861742d69660000000200200403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b801040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400d776861742d69662d6c6f6164730000000000240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b020202a01001000140000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640096e6578742d626573740000000200200403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b80200340000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f000000000000284000000000000022400000000000001840000000000000264004626f74680000000300240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020280300240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640096f662d706f696e74730000000200200304000000803800020140c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c2140');
INSERT INTO assignq.inputs VALUES (6, 0, 0, '\x7b22726f7773223a20322c2022636f6c756d6e73223a20322c2022656e7472696573223a205b5b302c20302c20315d2c205b302c20312c20322e355d2c205b312c20302c20335d5d2c20227061727469616c223a20747275652c2022726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d7d');
INSERT INTO assignq.inputs VALUES (7, 0, 0, '\x0673686966747300117b22706c616e74223a226e6f727468227d000200240303000303416e6106c58175636a6103446f76030477656c64057061696e74047061636b020202a0020100020300000100020104024027bf580a');
INSERT INTO assignq.inputs VALUES (8, 0, 0, '\x30207b22726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022726f775f706f696e7473223a205b5b302c20305d2c205b312c20345d5d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d2c2022636f6c756d6e5f706f696e7473223a205b5b332c20345d2c205b302c20315d5d7d0a30207b22726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022726f775f706f696e7473223a205b5b302c20305d2c205b322c20345d5d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d2c2022636f6c756d6e5f706f696e7473223a205b5b332c20345d2c205b302c20315d5d7d0a30207b22726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022726f775f706f696e7473223a205b5b302c20305d2c205b332c20345d5d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d2c2022636f6c756d6e5f706f696e7473223a205b5b332c20345d2c205b302c20315d5d7d0a');
INSERT INTO assignq.inputs VALUES (9, 0, 0, '\x05736f756e64000000000000020200000003024304047479706f5c737464696e2c206c696e6520323a207468652070726f626c656d20686173206e6f2022636f737473223a2074686572652069732061206d617472697820756e6465722022636f7473223b20736179202d2d6669656c647320636f7473000000000000000000000100');
INSERT INTO assignq.inputs VALUES (10, 0, 0, '\x056a6f622d30000000000000020200000003024304056a6f622d31000000000000020200000003024304');
INSERT INTO assignq.inputs VALUES (11, 0, 0, '\x056e616d656400117b22706c616e74223a226e6f727468227d000000000303000303416e6102426f06c58175636a61030477656c64057061696e74047061636b0300cc854e02076d6178696d696e00000001000002038088aca3cf020203416e6103446f76030477656c64057061696e74047061636b040203164808646563696d616c730000000200000302000301610162016300409a9999999999b93f0000000000001c4000000000000022409a9999999999c93f0000000000002040343333333333d33f067370617273650000000300010304000000020201000300010203008d0504626f74680000000400000303000000040210188088020574696d657300000000001002020000000de0126810007017b80b05737475636b0000000000000202000203416e6102426f000202dc05656d707479000000000000000000000001000570617065720000000001000303000000040081199600000a65786861757374696f6e0000000202000202000000030242080f7061727469616c2d6d696e696d6178000000000002030300000301780179017a0302f8f36b040b7061727469616c2d73756d00000002000203030000000302f8f36b040c7061727469616c2d626f746800000004000203030000000302f8f36b041063617061636974792d6d696e696d6178000000000004030300000303617274056368657373056472616d61020100030029648c000c63617061636974792d73756d0000000300040302000000020204024857061063617061636974792d7061727469616c0000000100060302000000020004024857060e63617061636974792d737475636b00000000000403020000000101030288c6020770656e616c74790000000200080302000000000000000000104040000000000000f03f0000000000002240000000000000004000000000000020400000000000001c400000000000000c401070656e616c74792d636170616369747900000003000c0302000000000000000000f0bf020104110e1d2c');
INSERT INTO assignq.inputs VALUES (12, 0, 0, '\x05737464696e0000000000200202000203416e6102426f020477656c64057061696e7401536120677269643a20726f7773206e616d656420696e20636f6c756d6e20312028416e6120746f20426f292c20636f6c756d6e73206e616d656420696e206c696e652031202877656c6420746f207061696e742903024304');
INSERT INTO assignq.inputs VALUES (13, 0, 0, '\x0673686966747300117b22706c616e74223a226e6f727468227d000200040403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400762792d6e616d650000000000240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b0102ffffffff071000000140000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640056c697374730000000300240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b0302021c010001020201010301010040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400470696e730000000400240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b0202026001000101010040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640036361700000000100260403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b01010180010000000000001c4040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400c6665776573742d6d6f7665730000000200240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b020202800602000201000140000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f000000000000284000000000000022400000000000001840000000000000264004746965730000000000240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020280020300010100030240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640036c65780000000500000403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b40000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640096c65782d6c6f6164730000000600040403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400770656e616c747900000002002c0403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b00000000000004400202021000010040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f000000000000284000000000000022400000000000001840000000000000264007746f6f2d6665770000000200200403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b1002020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400d7061727469616c2d73686f72740000000000220403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b180101010102020240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400763726f7373656458737464696e2c206c696e652031333a2074686520636f6c756d6e2077656c6420686173206120636f6c756d6e5f6d696e206f6620332c207768696368206973206f7665722069747320636f6c756d6e5f6d6178206f6620320000020000000000000001000c7370617273652d6c6f6164730000000200250302000000020220010100010201000001010300b500');
INSERT INTO assignq.inputs VALUES (14, 0, 0, '\x096575636c696465616e00000000002003040000008008000240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c214011737175617265645f6575636c696465616e00000002002003040000008008010240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c2140096d616e68617474616e00000001002003040000008008020240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c214009686176657273696e6500000004002003040000008008030240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c21400b6d6168616c616e6f62697300000003002003040000008008040240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c21400577686f6c650000000500200303000303416e6102426f024379008008000140000000000000000000000000000010400000000000002240000000000000f03f00000000000018400000000000003440046e65617200000002002603040000000202020280090000000000006440030240c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c2140');
INSERT INTO assignq.inputs VALUES (15, 0, 0, '\x07776861742d69660000000200200403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b801040000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f00000000000028400000000000002240000000000000184000000000000026400d776861742d69662d6c6f6164730000000000240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b020202a01001000140000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640096e6578742d626573740000000200200403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b80200340000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f000000000000284000000000000022400000000000001840000000000000264004626f74680000000300240403000403416e6102426f06c58175636a6103446f76030477656c64057061696e74047061636b02020280300240000000000000f03f00000000000014400000000000002040000000000000004000000000000012400000000000001c400000000000000840000000000000f07f0000000000002840000000000000224000000000000018400000000000002640096f662d706f696e74730000000200200304000000803800020140c3f5285c8f424a40cdcccccccccc2a4052b81e85eb114840295c8fc2f5282740b81e85eb51784940d7a3703d0ad71b406666666666c64a407b14ae47e1fa2340a4703d0ad76348405c8fc2f5285c2240ec51b81e85ab49403d0ad7a370bd2840ae47e17a140e49405c8fc2f5285c2140');
INSERT INTO assignq.inputs VALUES (16, 0, 0, '\x7b22726f7773223a20322c2022636f6c756d6e73223a20322c2022656e7472696573223a205b5b302c20302c20315d2c205b302c20312c20322e355d2c205b312c20302c20335d5d2c20227061727469616c223a20747275652c2022726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d7d');
INSERT INTO assignq.inputs VALUES (17, 0, 0, '\x30207b22726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022726f775f706f696e7473223a205b5b302c20305d2c205b312c20345d5d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d2c2022636f6c756d6e5f706f696e7473223a205b5b332c20345d2c205b302c20315d5d7d0a30207b22726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022726f775f706f696e7473223a205b5b302c20305d2c205b322c20345d5d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d2c2022636f6c756d6e5f706f696e7473223a205b5b332c20345d2c205b302c20315d5d7d0a30207b22726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022726f775f706f696e7473223a205b5b302c20305d2c205b332c20345d5d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d2c2022636f6c756d6e5f706f696e7473223a205b5b332c20345d2c205b302c20315d5d7d0a');
INSERT INTO assignq.installation VALUES (true, 'whsec_STGljhmVb7y67ZvCBmtqf5f5DYaL+MIxFQa1W+gZNqA=');
INSERT INTO assignq.name_filters VALUES (1, 0, 18, '\x0000044000c80a80228070080a100008832400906280002c508201040540804c2143440420118008');
INSERT INTO assignq.name_filters VALUES (2, 0, 0, '\x0821210122110894');
INSERT INTO assignq.name_filters VALUES (3, 0, 13, '\x0000000000000000010000000004000000000002000004000000000040001000000000000001000000000000000000200000000000000200000000040020000000000000080000004000000040000000008080000080000004000001000000000000080000000000000000000200020201000000000000000000000000000000100000100000000004000200');
INSERT INTO assignq.name_filters VALUES (4, 5, 6, '\x041400c182d2');
INSERT INTO assignq.name_filters VALUES (5, 0, 4, '\x0000000200040020800000100200400000000001002000202000000800022000400204040800000400000004490000000000000820001004');
INSERT INTO assignq.name_filters VALUES (6, 0, 0, '\x08a00102061180a6');
INSERT INTO assignq.name_filters VALUES (7, 0, 0, '\x00a2180221451045081c0064');
INSERT INTO assignq.name_filters VALUES (8, 0, 2, '\x000800000042060000200000480000024000000020100121');
INSERT INTO assignq.next_best VALUES (5, 2, 0, '{0,1,2}', '{1,2,0}', '{5,7,3}', 15, 15);
INSERT INTO assignq.next_best VALUES (5, 2, 1, '{0,1,2}', '{2,1,0}', '{8,4.5,3}', 15.5, 15.5);
INSERT INTO assignq.next_best VALUES (5, 2, 2, '{1,2,3}', '{2,0,1}', '{7,3,6}', 16, 16);
INSERT INTO assignq.next_best VALUES (5, 3, 0, '{0,1,2,3}', '{1,2,2,0}', '{5,7,12,9}', 33, 33);
INSERT INTO assignq.next_best VALUES (5, 3, 1, '{0,1,2,3}', '{1,1,2,2}', '{5,4.5,12,11}', 32.5, 32.5);
INSERT INTO assignq.next_best VALUES (5, 4, 0, '{0,1,2}', '{0,1,3}', '{3.5621622646926108,2.483867951401604,1.9097905644337017}', 7.955820780527916, 7.955820780527916);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.056415, 2, 5, NULL, 2, 2, 1, 5, 5, 1, 3, 0, 0, 0, 0, 3, 3, false, 'named', 'optimal', 'minimax', 'matrix', 'deflation', '{"plant": "north"}', NULL, NULL, NULL, NULL, '{1,0,2}', '{1,2,2}', '{Ana,Bo,Łucja}', '{paint,weld,pack}', NULL, '\x01000102', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.004046, 7, 16, NULL, 7, 7, 1, 2, 2, 1, 2, 0, 0, 0, 1, 2, 3, false, 'maximin', 'optimal', 'maximin', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{2,1}', '{7,9}', '{Ana,Dov}', '{pack,paint}', NULL, '\x01000100', NULL, NULL, NULL, NULL, NULL, NULL, '{weld}', NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.06008, 0.3, 0.3, NULL, 0, 0, 1, 2, 2, 1, 2, 0, 0, 0, 2, 3, 2, false, 'decimals', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,1}', '{0.1,0.2}', '{a,b}', NULL, '{c}', '\x030301000002409a9999999999b93f9a9999999999c93f', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.012649, 7, 7, NULL, 0, NULL, NULL, 3, NULL, 1, 2, 0, 0, 1, 3, 3, 4, false, 'sparse', 'optimal', 'max_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{5,2,0}', NULL, NULL, NULL, '\x03030200090403000400', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.008032, 3, 5, NULL, 3, 3, 1, 5, 5, 2, 5, 1, 0, 0, 4, 3, 3, false, 'both', 'optimal', 'minimax_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{1,1,3}', NULL, NULL, NULL, '\x01000102030302022003010000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.002333, 2700, 3900, NULL, 2700, 2700, 1, 2, 2, 1, 2, 0, 0, 0, 5, 2, 2, true, 'times', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1200,2700}', NULL, NULL, NULL, '\x01000101', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.002294, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 6, 2, 2, false, 'stuck', 'infeasible', 'minimax', 'matrix', NULL, NULL, NULL, 'No full assignment exists: column C2 has no allowed pair. To place as many as possible, set "partial": true or pass --partial.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x01010101', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.001782, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, 0, 7, 0, 0, false, 'empty', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.02637, 6, 7, NULL, 1, 6, 2, 5, 6, 2, 4, 0, 0, 0, 8, 3, 3, false, 'paper', 'optimal', 'minimax', 'paper', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{1,6,0}', NULL, NULL, NULL, '\x0100020001', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.00677, 3, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 9, 2, 2, false, 'exhaustion', 'optimal', 'min_sum', 'exhaustion', NULL, NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', NULL, NULL, NULL, '\x030202020402010000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.054492, 4, 5, NULL, 2, 4, NULL, NULL, NULL, 4, 0, 3, 0, 0, 10, 3, 3, false, 'partial-minimax', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,4}', NULL, '{x,y}', NULL, '\x01010201020200020001', '{0,1,0,1}', NULL, NULL, NULL, NULL, NULL, '{z}', NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.03297, 5, 5, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 2, 0, 0, 11, 3, 3, false, 'partial-sum', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,4}', NULL, NULL, NULL, '\x02000200010303020114030203280401010800', '{0,1,0,1}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.01972, 4, 5, NULL, 2, 4, NULL, NULL, NULL, 4, 0, 3, 0, 0, 12, 3, 3, false, 'partial-both', 'optimal', 'minimax_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,4}', NULL, NULL, NULL, '\x010102010202000200010303020114030203280401010800', '{0,1,0,1}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.017516, 4, 7, NULL, 4, 4, NULL, NULL, NULL, 4, 0, 4, 0, 1, 13, 3, 3, false, 'capacity-minimax', 'optimal', 'minimax', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,0,1}', '{1,2,4}', NULL, '{art,art,chess}', NULL, '\x010003000102', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,1,0}', NULL, '{drama}', NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.015633, 22, 22, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 3, 0, 1, 14, 3, 2, false, 'capacity-sum', 'optimal', 'max_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,1,0}', '{9,6,7}', NULL, NULL, NULL, '\x0303020a0602020002', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.0129, 8, 17, NULL, 8, 8, NULL, NULL, NULL, 3, 0, 3, 0, 0, 15, 3, 2, false, 'capacity-partial', 'optimal', 'maximin', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,0}', '{9,8}', NULL, NULL, NULL, '\x01010100', '{0,1,0,2147483647}', NULL, NULL, NULL, '{2,0}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.02641, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 16, 3, 2, false, 'capacity-stuck', 'infeasible', 'minimax', 'matrix', NULL, NULL, NULL, 'No full assignment exists: the 3 rows R1, R2 and R3 can only be paired with the 2 columns C1 and C2, with room for 2. They need 3 pairs, and are 1 short. To mend that, raise column_max. To place as many as possible, set "partial": true or pass --partial.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x010003000102', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.017646, 8.5, 4.5, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 2, 0, 0, 17, 3, 2, false, 'penalty', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,3.5}', NULL, NULL, NULL, '\x03030201140240000000000000f8bf00000000000000000401400000000000000c40', '{0,1,0,1}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:53:07.098231+00', 0.012259, 8, 9, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 2, 0, 0, 18, 3, 2, false, 'penalty-capacity', 'optimal', 'max_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,0}', '{5,4}', NULL, NULL, NULL, '\x02010101030302000602030003', '{0,1,0,2147483647}', NULL, NULL, NULL, '{2,1}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (2, '2026-12-25 03:53:07.218185+00', 0.155243, 2, 3, NULL, 2, 2, 1, 2, 2, 1, 2, 0, 0, 0, 0, 2, 2, false, 'stdin', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', '{Ana,Bo}', '{paint,weld}', NULL, '\x01000101', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'a grid: rows named in column 1 (Ana to Bo), columns named in line 1 (weld to paint)', NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.12616, 14.5, 14.5, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 4, 0, 2, 0, 4, 3, false, 'shifts', 'optimal', 'min_sum', 'matrix', 'repair', '{"plant": "north"}', NULL, NULL, NULL, NULL, '{0,1,0,1}', '{1,4.5,3,6}', '{Ana,Bo,Łucja,Dov}', '{weld,paint,weld,paint}', NULL, '\x03044000000000000018400000000000001c4000000000000020400000000000002140034000000000000014c000000000000004c00000000000000000', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, '{pack}', NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.029224, 7, 21, NULL, 7, 7, NULL, NULL, NULL, 4, 0, 6, 0, 1, 1, 4, 3, false, 'by-name', 'optimal', 'minimax', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{1,2,0,1}', '{5,7,3,6}', '{Ana,Bo,Łucja,Dov}', '{paint,pack,weld,paint}', NULL, '\x01010102', '{1,1,0,2147483647}', NULL, NULL, '{0,0,1}', '{1,2,2147483647}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.054051, 46, 46, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 4, 0, 4, 2, 4, 3, false, 'lists', 'optimal', 'max_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, '{0,0,1,2,3,3,3}', '{0,1,0,2,0,1,2}', '{1,5,2,12,9,6,11}', '{Ana,Ana,Bo,Łucja,Dov,Dov,Dov}', '{weld,paint,weld,pack,weld,paint,pack}', NULL, '\x030440000000000000f03f000000000000004000000000000014400000000000000c400340000000000000000000000000000004400000000000001c40', '{0,2147483647,0,2147483647}', '{1,0,1,2}', '{2,1,1,3}', '{1,1,0}', '{3,2,2}', 4, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.044076, 7, 21, NULL, 6, 7, NULL, NULL, NULL, 5, 0, 6, 0, 1, 3, 4, 3, false, 'pins', 'optimal', 'minimax_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{1,2,0,1}', '{5,7,3,6}', '{Ana,Bo,Łucja,Dov}', '{paint,pack,weld,paint}', NULL, '\x010002010303044000000000000000000000000000001c40000000000000084000000000000021400340000000000000000000000000000004c00000000000000000', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.02691, 3, 15, NULL, 3, 3, 1, 5, 5, 1, 2, 1, 0, 0, 4, 4, 3, false, 'cap', 'optimal', 'maximin', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,2,0}', '{5,7,3}', '{Ana,Bo,Łucja}', '{paint,pack,weld}', '{Dov}', '\x01010100', '{0,1,0,2147483647}', NULL, NULL, NULL, '{1,1,1}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.07968, 19, 19, NULL, NULL, NULL, NULL, NULL, NULL, 2, 0, 4, 0, 2, 5, 4, 3, false, 'fewest-moves', 'optimal', 'min_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{2,0,0,1}', '{8,2,3,6}', '{Ana,Bo,Łucja,Dov}', '{pack,weld,weld,paint}', NULL, '\x03040400006c0304119009', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, NULL, 0, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.029394, 6, 16, NULL, 6, 6, NULL, NULL, NULL, 5, 0, 7, 0, 0, 6, 4, 3, false, 'ties', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0,0,1}', '{5,2,3,6}', '{Ana,Bo,Łucja,Dov}', '{paint,weld,weld,paint}', NULL, '\x01000103', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, '{pack}', 1, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.058407, 7, 15, NULL, 7, 7, NULL, NULL, NULL, 8, 0, 6, 0, 3, 7, 4, 3, false, 'lex', 'optimal', 'lex_minimax', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{1,2,0}', '{5,7,3}', '{Ana,Bo,Łucja}', '{paint,pack,weld}', '{Dov}', '\x010101020501010e000000000102020501010a0000010101000201020102050101060000010001000200020102', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.033139, 5, 33, NULL, 7, 5, NULL, NULL, NULL, 9, 0, 11, 0, 1, 8, 4, 3, false, 'lex-loads', 'optimal', 'lex_maximin', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{1,2,2,0}', '{5,7,12,9}', '{Ana,Bo,Łucja,Dov}', '{paint,pack,pack,weld}', NULL, '\x0100030001020501010a000003000201020102000102010501010e0000010102000005010112000001030200000501011800000102020000', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.026039, 10.5, 5.5, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 3, 0, 5, 9, 4, 3, false, 'penalty', 'optimal', 'min_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,1}', '{1,4.5}', '{Ana,Bo}', '{weld,paint}', '{Łucja,Dov}', '\x030440000000000000f8bf000000000000f8bf00000000000000000000000000000000034000000000000000000000000000000c4000000000000018400401400000000000000440', '{0,1,0,2147483647}', NULL, NULL, '{0,1,0}', '{2,2,2}', NULL, '{pack}', NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.009324, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 10, 4, 3, false, 'too-few', 'infeasible', 'min_sum', 'matrix', NULL, NULL, NULL, 'No full assignment exists: the 3 columns weld, paint and pack can only be paired with the 4 rows Ana, Bo, Łucja and Dov, with room for 4. They need 6 pairs, and are 2 short. To mend that, raise row_max, or lower column_min.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x010103000102', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.011677, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 11, 4, 3, false, 'partial-short', 'infeasible', 'minimax', 'matrix', NULL, NULL, NULL, 'No full assignment exists: the 3 columns weld, paint and pack can only be paired with the 4 rows Ana, Bo, Łucja and Dov, with room for 4. They need 6 pairs, and are 2 short. To mend that, raise row_max, or lower column_min.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x010103000102', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 12, 0, 0, false, 'crossed', 'invalid', 'min_sum', 'matrix', NULL, NULL, 'stdin, line 13: the column weld has a column_min of 3, which is over its column_max of 2', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:53:07.338281+00', 0.011768, 11, 11, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 2, 0, 0, 13, 3, 2, false, 'sparse-loads', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,0,1}', '{5,6,0}', NULL, NULL, NULL, '\x03030300050002010000', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.09958, 2.483867951401604, 5.959959891688626, NULL, 2.483867951401604, 2.483867951401604, 1, 3, 3, 1, 3, 0, 0, 0, 0, 3, 4, false, 'euclidean', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{2,1,3}', '{1.5663013758533195,2.483867951401604,1.9097905644337017}', NULL, NULL, NULL, '\x01000101', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.026219, 12.2702, 12.2702, NULL, 0, 0, 1, 3, 3, 1, 3, 0, 0, 0, 1, 3, 4, false, 'squared_euclidean', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{2,1,3}', '{2.453300000000002,6.169600000000003,3.6472999999999964}', NULL, NULL, NULL, '\x030340e7361ac05ba00340409b559fabad1840359b559fab2d0d4004010000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.009014, 5.810000000000005, 20.770000000000003, NULL, 5.810000000000005, 5.810000000000005, 1, 4, 4, 1, 2, 1, 0, 0, 2, 3, 4, false, 'manhattan', 'optimal', 'maximin', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0,2}', '{7.960000000000003,6.9999999999999964,5.810000000000005}', NULL, NULL, NULL, '\x01000102', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.01343, 190.73354696909078, 492.380871834706, NULL, 190.73354696909078, 190.73354696909078, 1, 3, 3, 2, 6, 0, 0, 0, 3, 3, 4, false, 'haversine', 'optimal', 'minimax_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{2,1,3}', '{149.00513462991606,190.73354696909078,152.64219023569916}', NULL, NULL, NULL, '\x01000101030340217219102aa06240654a7e3779d767406e8489d28c14634004010000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.011348, 7.3171888924227035, 7.3171888924227035, NULL, 0, 0, 1, 3, 3, 1, 3, 0, 0, 0, 4, 3, 4, false, 'mahalanobis', 'optimal', 'max_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0,2}', '{2.2448389055354006,2.8472162660736102,2.2251337208136923}', NULL, NULL, NULL, '\x030340fb80a0196ef5014033675b5219c706400bf980e812cd014004010000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.110807, 11, 14, NULL, 11, 11, NULL, NULL, NULL, 8, 0, 6, 0, 3, 5, 3, 3, false, 'whole', 'optimal', 'lex_minimax', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{1,2,11}', '{Ana,Bo,Cy}', NULL, NULL, '\x01010102050101160000000001020205010104000001010200000501010200000100020000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:53:07.440498+00', 0.054191, 301.64732486561525, 301.64732486561525, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 2, 0, 0, 6, 3, 4, false, 'near', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{2,3}', '{149.00513462991606,152.64219023569916}', NULL, NULL, NULL, '\x020001010303404093049cb0180dc000000000000000000000000000000000040100000401406e8489d28c146340', '{0,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2,2}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:53:07.550096+00', 0.292649, 14, 14, NULL, 0, NULL, NULL, 3, NULL, 1, 2, 0, 0, 1, 0, 4, 3, false, 'what-if', 'optimal', 'min_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, '{0,1,3}', '{0,2,1}', '{1,7,6}', '{Ana,Bo,Dov}', '{weld,pack,paint}', '{Łucja}', '\x030440000000000000f0bf000000000000f8bf000000000000000000000000000000000340000000000000004000000000000018400000000000002140', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 11, NULL);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:53:07.550096+00', 0.102864, 6, 16, NULL, 6, 6, NULL, NULL, NULL, 4, 0, 5, 0, 1, 1, 4, 3, false, 'what-if-loads', 'optimal', 'minimax', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{1,0,0,1}', '{5,2,3,6}', '{Ana,Bo,Łucja,Dov}', '{paint,weld,weld,paint}', NULL, '\x01000103', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, '{pack}', NULL, NULL, NULL, 11, NULL);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:53:07.550096+00', 0.107021, 14, 14, NULL, 0, NULL, NULL, 3, NULL, 1, 2, 0, 0, 1, 2, 4, 3, false, 'next-best', 'optimal', 'min_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, '{0,1,3}', '{0,2,1}', '{1,7,6}', '{Ana,Bo,Dov}', '{weld,pack,paint}', '{Łucja}', '\x030440000000000000f0bf000000000000f8bf000000000000000000000000000000000340000000000000004000000000000018400000000000002140', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 3);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:53:07.550096+00', 0.273661, 33.5, 33.5, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 4, 0, 2, 3, 4, 3, false, 'both', 'optimal', 'max_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{2,1,2,0}', '{8,4.5,12,9}', '{Ana,Bo,Łucja,Dov}', '{pack,paint,pack,weld}', NULL, '\x03044000000000000016400000000000001240000000000000234000000000000022400340000000000000000000000000000000000000000000000440', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, NULL, NULL, NULL, NULL, 11, 2);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:53:07.550096+00', 0.223586, 5.959959891688626, 5.959959891688626, NULL, 0, 0, 1, 3, 3, 1, 3, 0, 0, 0, 4, 3, 4, false, 'of-points', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{2,1,3}', '{1.5663013758533195,2.483867951401604,1.9097905644337017}', NULL, NULL, NULL, '\x03034059840f08920ff93fbbd11629f6de0340ec3b078d808efe3f04010000', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 12, 1);
INSERT INTO assignq.results VALUES (6, '2026-12-25 03:53:07.617579+00', 0.182474, 3, 5.5, NULL, 3, 3, 1, 3, 3, 1, 2, 0, 0, 0, 0, 2, 2, false, 'sql-6', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{2.5,3}', '{Ana,Bo}', '{2,1}', NULL, '\x01000101', '{0,1,0,1}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (7, '2026-12-25 03:53:07.706137+00', 0.077116, 17, 17, NULL, NULL, NULL, NULL, NULL, NULL, 2, 0, 2, 0, 0, 0, 3, 3, false, 'shifts', 'optimal', 'min_sum', 'matrix', 'deflation', '{"plant": "north"}', NULL, NULL, NULL, NULL, '{2,0,1}', '{8,3,6}', '{Ana,Łucja,Dov}', '{pack,weld,paint}', NULL, '\x03030300980103010000', '{1,1,0,2147483647}', NULL, NULL, NULL, '{2,2,2}', NULL, NULL, 1, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (8, '2026-12-25 03:53:07.905734+00', 0.072098, 2, 3, NULL, 2, 2, 1, 2, 2, 1, 2, 0, 0, 0, 0, 2, 2, false, 'job-1', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', '{Ana,Bo}', '{2,1}', NULL, '\x01000101', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (8, '2026-12-25 03:53:07.905734+00', 0.003355, 1, 2, NULL, 1, 1, 1, 2, 2, 1, 2, 0, 0, 0, 1, 2, 2, false, 'job-2', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,1}', '{Ana,Bo}', '{2,1}', NULL, '\x01000100', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (8, '2026-12-25 03:53:07.905734+00', 0.003065, 1, 1, NULL, 1, 1, 1, 2, 2, 1, 2, 0, 0, 0, 2, 2, 2, false, 'job-3', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,0}', '{Ana,Bo}', '{2,1}', NULL, '\x01000100', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (9, '2026-12-25 03:53:08.019105+00', 0.036685, 2, 3, NULL, 2, 2, 1, 2, 2, 1, 2, 0, 0, 0, 0, 2, 2, false, 'sound', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', NULL, NULL, NULL, '\x01000101', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (9, '2026-12-25 03:53:08.019105+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 0, false, 'typo', 'invalid', 'minimax', 'matrix', NULL, NULL, 'stdin, line 2: the problem has no "costs": there is a matrix under "cots"; say --fields cots', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (10, '2026-12-25 03:53:08.382465+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 2, 2, false, 'job-0', 'canceled', 'minimax', 'matrix', NULL, NULL, 'the batch was canceled', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (10, '2026-12-25 03:53:08.382465+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1, 2, 2, false, 'job-1', 'canceled', 'minimax', 'matrix', NULL, NULL, 'the batch was canceled', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.schema_version VALUES (10, false);
INSERT INTO assignq.what_if_blocks VALUES (5, 0, 0, '{0,0,0,1,1,1,2,2,3,3,3}', '{0,1,2,0,1,2,0,2,0,1,2}', '{1,5,8,2,4.5,7,3,12,9,6,11}', '{15,15,15.5,16,15.5,15.5,15,17.5,21,15,16.5}', '{t,f,f,f,f,t,f,f,f,t,f}');
INSERT INTO assignq.what_if_blocks VALUES (5, 1, 0, '{0,0,0,1,1,1,2,2,3,3,3}', '{0,1,2,0,1,2,0,2,0,1,2}', '{1,5,8,2,4.5,7,3,12,9,6,11}', '{NaN,NaN,NaN,7,9,7,12,12,9,9,11}', '{f,t,f,t,f,f,t,f,f,t,f}');
INSERT INTO assignq.what_if_blocks VALUES (5, 3, 0, '{0,0,0,1,1,1,2,2,3,3,3}', '{0,1,2,0,1,2,0,2,0,1,2}', '{1,5,8,2,4.5,7,3,12,9,6,11}', '{29,33,33,31,33,33,27,27,32.5,30.5,32.5}', '{f,f,t,f,t,f,f,t,t,f,f}');
INSERT INTO assignq.what_if_blocks VALUES (5, 4, 0, '{0,0,0,0,1,1,1,1,2,2,2,2}', '{0,1,2,3,0,1,2,3,0,1,2,3}', '{3.5621622646926108,5.6387941973439695,1.5663013758533195,5.29966980103478,5.638811931604029,2.483867951401604,3.296073421512333,3.5058379882704216,3.9991249042759343,3.097418279793671,5.424767276114248,1.9097905644337017}', '{7.955820780527916,10.844658183290006,7.955820780527917,11.693161502340784,9.114903871891052,8.169557643917413,8.768026250638647,8.169557643917413,8.049294231530858,8.169557643917413,11.470797492208463,8.049294231530858}', '{f,f,t,f,f,t,f,f,f,f,f,t}');
SELECT pg_catalog.setval('assignq.api_keys_id_seq', 1, true);
SELECT pg_catalog.setval('assignq.batches_id_seq', 17, true);
SELECT pg_catalog.setval('assignq.chunks_id_seq', 17, true);
SELECT pg_catalog.setval('assignq.replies_id_seq', 1, false);
SELECT pg_catalog.setval('assignq.staging_ids', 2, true);
SELECT pg_catalog.setval('assignq.webhook_deliveries_id_seq', 1, false);
ALTER TABLE ONLY assignq.api_keys
    ADD CONSTRAINT api_keys_hash_key UNIQUE (hash);
ALTER TABLE ONLY assignq.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY assignq.batches
    ADD CONSTRAINT batches_pkey PRIMARY KEY (id);
ALTER TABLE ONLY assignq.chunks
    ADD CONSTRAINT chunks_batch_id_first_position_key UNIQUE (batch_id, first_position);
ALTER TABLE ONLY assignq.chunks
    ADD CONSTRAINT chunks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY assignq.inputs
    ADD CONSTRAINT inputs_pkey PRIMARY KEY (batch_id, first_position, part);
ALTER TABLE ONLY assignq.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY assignq.next_best
    ADD CONSTRAINT next_best_pkey PRIMARY KEY (batch_id, "position", rank);
ALTER TABLE ONLY assignq.receipts
    ADD CONSTRAINT receipts_pkey PRIMARY KEY (task_hash);
ALTER TABLE ONLY assignq.replies
    ADD CONSTRAINT replies_pkey PRIMARY KEY (id);
ALTER TABLE ONLY assignq.results
    ADD CONSTRAINT results_pkey PRIMARY KEY (batch_id, "position");
ALTER TABLE ONLY assignq.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY assignq.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY assignq.staged_jobs
    ADD CONSTRAINT staged_jobs_pkey PRIMARY KEY (staging_id, "position");
ALTER TABLE ONLY assignq.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY assignq.what_if_blocks
    ADD CONSTRAINT what_if_blocks_pkey PRIMARY KEY (batch_id, "position", block);
ALTER TABLE ONLY assignq.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);
CREATE INDEX batches_by_end ON assignq.batches USING btree (finished_at, id) WHERE ((finished_at IS NOT NULL) AND (NOT pruning));
CREATE INDEX batches_by_key ON assignq.batches USING btree (key_id, id);
CREATE INDEX batches_by_name ON assignq.batches USING btree (name, id);
CREATE INDEX batches_by_time ON assignq.batches USING btree (created_at);
CREATE INDEX batches_due ON assignq.batches USING btree (due_at) WHERE ((finished_at IS NULL) AND (due_at IS NOT NULL));
CREATE UNIQUE INDEX batches_idempotency ON assignq.batches USING btree (key_id, idempotency_key) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX batches_pruning ON assignq.batches USING btree (id) WHERE pruning;
CREATE INDEX batches_unfinished ON assignq.batches USING btree (id) WHERE (finished_at IS NULL);
CREATE INDEX chunks_in_flight ON assignq.chunks USING btree (state) WHERE (state = ANY (ARRAY['queued'::text, 'running'::text]));
CREATE INDEX chunks_waiting ON assignq.chunks USING btree (priority, submitter, due_at, id) WHERE (state = ANY (ARRAY['pending'::text, 'queued'::text]));
CREATE INDEX name_filters_blank ON assignq.name_filters USING btree (batch_id, first_position) WHERE (bits IS NULL);
CREATE INDEX name_filters_by_batch ON assignq.name_filters USING btree (batch_id);
CREATE INDEX receipts_by_batch ON assignq.receipts USING btree (batch_id);
CREATE INDEX replies_by_batch ON assignq.replies USING btree (batch_id);
CREATE INDEX replies_due ON assignq.replies USING btree (due_at, id);
CREATE INDEX results_by_job ON assignq.results USING btree (job_id, batch_id);
CREATE INDEX results_by_status ON assignq.results USING btree (status, batch_id, "position") WHERE (status <> 'optimal'::text);
CREATE INDEX results_by_tags ON assignq.results USING gin (tags) WHERE (tags IS NOT NULL);
CREATE INDEX results_by_time ON assignq.results USING brin (finished_at) WITH (autosummarize='on');
CREATE INDEX sessions_by_expiry ON assignq.sessions USING btree (expires_at);
CREATE INDEX webhook_deliveries_by_batch ON assignq.webhook_deliveries USING btree (batch_id);
CREATE UNIQUE INDEX webhook_deliveries_late_once ON assignq.webhook_deliveries USING btree (batch_id) WHERE late;
CREATE INDEX webhook_deliveries_pending ON assignq.webhook_deliveries USING btree (due_at) WHERE (state = 'pending'::text);
CREATE TRIGGER add_blank_name_filter AFTER INSERT ON assignq.results FOR EACH ROW WHEN (((cardinality(new.default_loads) = 0) AND (num_nonnulls(new.pair_row_names, new.pair_column_names, new.unassigned_names) > 0))) EXECUTE FUNCTION assignq.add_blank_name_filter();
CREATE TRIGGER add_replies AFTER UPDATE OF optimal ON assignq.batches FOR EACH ROW WHEN ((new.source = 'queue'::text)) EXECUTE FUNCTION assignq.add_replies();
CREATE TRIGGER add_webhook_delivery AFTER UPDATE ON assignq.batches FOR EACH ROW WHEN (((new.webhook_url <> ''::text) AND (old.finished_at IS NULL) AND (new.finished_at IS NOT NULL))) EXECUTE FUNCTION assignq.add_webhook_delivery();
CREATE TRIGGER delete_answers AFTER DELETE ON assignq.results FOR EACH ROW WHEN (((old.what_if_count > 0) OR (old.alternative_count > 0))) EXECUTE FUNCTION assignq.delete_answers();
CREATE TRIGGER refuse_open_submit BEFORE INSERT ON assignq.batches FOR EACH ROW WHEN ((new.source = 'sql'::text)) EXECUTE FUNCTION assignq.refuse_open_submit();
ALTER TABLE ONLY assignq.chunks
    ADD CONSTRAINT chunks_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.inputs
    ADD CONSTRAINT inputs_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.name_filters
    ADD CONSTRAINT name_filters_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.receipts
    ADD CONSTRAINT receipts_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.replies
    ADD CONSTRAINT replies_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.sessions
    ADD CONSTRAINT sessions_key_id_fkey FOREIGN KEY (key_id) REFERENCES assignq.api_keys(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
REVOKE ALL ON FUNCTION assignq.add_blank_name_filter() FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.delete_answers() FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.jobs_naming(line_name text) FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.stage_job(staging assignq.staging, problem jsonb, options jsonb) FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.submit(problem jsonb) FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.submit(problem jsonb, batch_name text, priority text) FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.submit_staged(staging assignq.staging) FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.submit_batch(jsonb, jsonb) FROM PUBLIC;
GRANT SELECT ON TABLE assignq.open_routines TO PUBLIC;
GRANT SELECT ON TABLE assignq.schema_version TO PUBLIC;
