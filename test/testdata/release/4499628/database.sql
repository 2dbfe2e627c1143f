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
CREATE FUNCTION assignq.add_webhook_delivery() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO assignq.webhook_deliveries (batch_id, key_id, batch_state, counts, solve_ms, started_at, finished_at)
    VALUES (NEW.id, NEW.key_id, NEW.state, ARRAY[NEW.optimal, NEW.feasible, NEW.infeasible, NEW.invalid, NEW.failed, NEW.canceled],
            NEW.solve_ms, NEW.started_at, NEW.finished_at);
    RETURN NULL;
END $$;
CREATE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs double precision[]) RETURNS jsonb
    LANGUAGE plpgsql IMMUTABLE
    SET extra_float_digits TO '1'
    AS $$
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
CREATE FUNCTION assignq.problem(row_names anyarray, column_names anycompatiblearray, costs interval[]) RETURNS jsonb
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT assignq.problem(row_names, column_names, array_agg(extract(epoch FROM cost)::double precision ORDER BY place))
           || '{"durations":true}'
    FROM unnest(costs) WITH ORDINALITY AS given (cost, place)
$$;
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
SET default_tablespace = '';
SET default_table_access_method = heap;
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
    certificate bytea
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY assignq.results ALTER COLUMN pair_rows SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.results ALTER COLUMN pair_columns SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.results ALTER COLUMN pair_costs SET STORAGE EXTERNAL;
ALTER TABLE ONLY assignq.results ALTER COLUMN certificate SET STORAGE EXTERNAL;
CREATE VIEW assignq.assignments AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    COALESCE(p.row_index, ((p.number)::integer - 1)) AS row_index,
    p.column_index,
    COALESCE(NULLIF(p.row_name, ''::text), ('R'::text || COALESCE(((p.row_index + 1))::bigint, p.number))) AS row_name,
    COALESCE(NULLIF(p.column_name, ''::text), ('C'::text || (p.column_index + 1))) AS column_name,
    ((p.cost)::text)::numeric AS cost,
    ((r.objective = ANY (ARRAY['minimax'::text, 'maximin'::text, 'minimax_sum'::text])) AND (p.cost = r.value)) AS is_bottleneck
   FROM assignq.results r,
    LATERAL UNNEST(r.pair_rows, r.pair_columns, r.pair_costs, r.pair_row_names, r.pair_column_names) WITH ORDINALITY p(row_index, column_index, cost, row_name, column_name, number);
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
    CONSTRAINT at_most_one_result_a_job CHECK (((((((optimal + feasible) + infeasible) + invalid) + failed) + canceled) <= job_count)),
    CONSTRAINT batches_job_count_check CHECK ((job_count > 0)),
    CONSTRAINT batches_priority_check CHECK ((priority = ANY (ARRAY['high'::text, 'normal'::text, 'low'::text]))),
    CONSTRAINT batches_source_check CHECK ((source = ANY (ARRAY['command'::text, 'http'::text, 'queue'::text, 'sql'::text]))),
    CONSTRAINT finished_when_every_job_has_a_result CHECK (((finished_at IS NOT NULL) = ((((((optimal + feasible) + infeasible) + invalid) + failed) + canceled) = job_count)))
)
WITH (fillfactor='80');
CREATE VIEW assignq.batch_summary AS
 SELECT batches.id AS batch_id,
    batches.name AS batch_name,
    batches.state,
    batches.source,
    batches.priority,
    batches.job_count,
    (((((batches.optimal + batches.feasible) + batches.infeasible) + batches.invalid) + batches.failed) + batches.canceled) AS finished,
    batches.optimal,
    batches.feasible,
    batches.infeasible,
    batches.invalid,
    batches.failed,
    batches.canceled,
    batches.created_at,
    batches.start_at,
    batches.started_at,
    batches.finished_at,
    (COALESCE(batches.finished_at, now()) - batches.started_at) AS elapsed,
    batches.solve_ms
   FROM assignq.batches;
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
 SELECT results.batch_id,
    results."position",
    results.job_id,
    results.objective,
    results.method,
    results.row_count,
    results.column_count,
    ((results.basic_level)::text)::numeric AS basic_level,
    ((results.final_level)::text)::numeric AS final_level,
    results.levels,
    results.uncovered_basic,
    results.uncovered_final,
    results.circles,
    results.forced_steps,
    results.choice_steps,
    results.modifications,
    results.repairs,
    results.resolved_by
   FROM assignq.results
  WHERE (results.resolved_by IS NOT NULL);
CREATE TABLE assignq.inputs (
    batch_id bigint NOT NULL,
    first_position integer NOT NULL,
    part integer NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY assignq.inputs ALTER COLUMN data SET STORAGE EXTERNAL;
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
    (r.row_count - cardinality(r.pair_columns)) AS unassigned_count,
    ((r.value)::text)::numeric AS value,
    ((r.total)::text)::numeric AS total,
    ((r.bound)::text)::numeric AS bound,
    r.durations,
    r.tags,
    r.error,
    r.message,
    r.warnings,
    r.solve_ms,
    r.finished_at
   FROM (assignq.results r
     LEFT JOIN assignq.batches b ON ((b.id = r.batch_id)));
CREATE TABLE assignq.workers (
    id bigint NOT NULL,
    host text NOT NULL,
    pid integer NOT NULL,
    version text NOT NULL,
    concurrency integer NOT NULL,
    memory bigint NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE VIEW assignq.live_workers AS
 SELECT workers.id,
    workers.host,
    workers.pid,
    workers.version,
    workers.concurrency,
    workers.memory,
    workers.started_at,
    workers.seen_at
   FROM assignq.workers
  WHERE (workers.seen_at > (now() - '00:00:10'::interval));
CREATE TABLE assignq.receipts (
    task_hash bytea NOT NULL,
    batch_id bigint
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
CREATE VIEW assignq.unassigned_rows AS
 SELECT r.batch_id,
    r."position",
    r.job_id,
    u.row_index,
    COALESCE(NULLIF(u.row_name, ''::text), ('R'::text || (u.row_index + 1))) AS row_name
   FROM assignq.results r,
    LATERAL UNNEST(ARRAY( SELECT generate_series(
                CASE
                    WHEN (r.pair_rows IS NULL) THEN cardinality(r.pair_columns)
                    ELSE 0
                END, (r.row_count - 1)) AS generate_series
        EXCEPT
         SELECT unnest(r.pair_rows) AS unnest
  ORDER BY 1), r.unassigned_names) u(row_index, row_name)
  WHERE (cardinality(r.pair_columns) < r.row_count);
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
INSERT INTO assignq.api_keys OVERRIDING SYSTEM VALUE VALUES (1, 'fixture', '\x9980eca3b12c4a67f6454c948fad9fcfe63ee3bdab8a145572612581a3ee79cd', 'aq_PA3X', false, true, 1000, 'whsec_TyBva55D7pUDVhTH2gxMzKi3ZqnfK5zaUo84y5T8QVo=', '2026-12-25 03:55:40.761402+00', NULL);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (1, 'problems.jsonl', 'command', 'normal', 0, 'problems.jsonl', '\xbcc988b564380a512203880c7d7e5556d93cd30e9eb86cefe9ac53a79a399d80', '', 19, 17, 0, 2, 0, 0, 0, 0.240042, '2026-12-25 03:55:40.951235+00', '2026-12-25 03:55:40.951235+00', '2026-12-25 03:55:40.969461+00', NULL, '2026-12-25 03:55:41.001051+00', DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (2, 'grid.csv', 'command', 'normal', 0, 'grid.csv', '\x633242ede7f363ac2b608b95ee518c6354e2ec8bc14e8c27b3167b80ab435ea6', '', 1, 1, 0, 0, 0, 0, 0, 0.063035, '2026-12-25 03:55:41.080929+00', '2026-12-25 03:55:41.080929+00', '2026-12-25 03:55:41.114582+00', NULL, '2026-12-25 03:55:41.127135+00', DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (3, 'sql', 'sql', 'normal', 0, NULL, NULL, '', 1, 1, 0, 0, 0, 0, 0, 0.038618, '2026-12-25 03:55:41.178255+00', '2026-12-25 03:55:41.178255+00', '2026-12-25 03:55:41.211753+00', NULL, '2026-12-25 03:55:41.24719+00', DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (4, 'standard input', 'command', 'normal', 0, NULL, NULL, '', 2, 1, 0, 0, 1, 0, 0, 0.021031, '2026-12-25 03:55:41.278162+00', '2026-12-25 03:55:41.278162+00', '2026-12-25 03:55:41.295125+00', NULL, '2026-12-25 03:55:41.323237+00', DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (5, 'standard input', 'command', 'normal', 0, NULL, NULL, '', 2, 0, 0, 0, 0, 0, 2, 0, '2026-12-25 03:55:41.477526+00', '2026-12-25 03:55:41.477526+00', NULL, '2026-12-25 03:55:41.579355+00', '2026-12-25 03:55:41.593001+00', DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (6, 'standard input', 'command', 'low', 0, NULL, NULL, '', 19, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:55:41.667357+00', '2026-12-25 03:55:41.667357+00', NULL, NULL, NULL, DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (7, 'standard input', 'command', 'low', 0, NULL, NULL, '', 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:55:41.766228+00', '2026-12-25 03:55:41.766228+00', NULL, NULL, NULL, DEFAULT);
INSERT INTO assignq.batches OVERRIDING SYSTEM VALUE VALUES (8, 'sql', 'sql', 'normal', 0, NULL, NULL, '', 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-25 03:55:41.814304+00', '2026-12-25 03:55:41.814304+00', NULL, NULL, NULL, DEFAULT);
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (1, 1, 0, 19, 1, 8461850, 'normal', '2026-12-25 03:55:40.951235+00', 'done', '2026-12-25 03:55:40.98459+00', 1, 5978165999508203103, 19, 0, '{}', true, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (2, 2, 0, 1, 1, 8456276, 'normal', '2026-12-25 03:55:41.080929+00', 'done', '2026-12-25 03:55:41.118333+00', 1, 5978165999508203103, 1, 0, '{}', true, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (3, 3, 0, 1, 0, 1168, 'normal', '2026-12-25 03:55:41.178255+00', 'done', '2026-12-25 03:55:41.224681+00', 1, 5978165999508203103, 1, 0, '{}', true, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (4, 4, 0, 2, 1, 8455452, 'normal', '2026-12-25 03:55:41.278162+00', 'done', '2026-12-25 03:55:41.30834+00', 1, 5978165999508203103, 2, 0, '{}', true, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (5, 5, 0, 2, 1, 8455452, 'normal', '2026-12-25 03:55:41.477526+00', 'done', '2026-12-25 03:55:41.585856+00', 1, 0, 2, 2, '{}', false, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (6, 6, 0, 19, 1, 8461850, 'low', '2026-12-25 03:55:41.667357+00', 'queued', '2026-12-25 03:55:41.682028+00', 1, 0, 0, 0, '{}', false, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (7, 7, 0, 1, 1, 8456276, 'low', '2026-12-25 03:55:41.766228+00', 'queued', '2026-12-25 03:55:41.783136+00', 1, 0, 0, 0, '{}', false, '');
INSERT INTO assignq.chunks OVERRIDING SYSTEM VALUE VALUES (8, 8, 0, 1, 0, 1168, 'normal', '2026-12-25 03:55:41.814304+00', 'pending', '2026-12-25 03:55:41.814304+00', 0, 0, 0, 0, '{}', false, '');
INSERT INTO assignq.inputs VALUES (1, 0, 0, '\x056e616d656400117b22706c616e74223a226e6f727468227d000000000303000303416e6102426f06c58175636a61030477656c64057061696e74047061636b0300cc854e02076d6178696d696e00000001000002038088aca3cf020203416e6103446f76030477656c64057061696e74047061636b040203164808646563696d616c730000000200000302000301610162016300409a9999999999b93f0000000000001c4000000000000022409a9999999999c93f0000000000002040343333333333d33f067370617273650000000300010304000000020201000300010203008d0504626f74680000000400000303000000040210188088020574696d657300000000001002020000000de0126810007017b80b05737475636b0000000000000202000203416e6102426f000202dc05656d707479000000000000000000000001000570617065720000000001000303000000040081199600000a65786861757374696f6e0000000202000202000000030242080f7061727469616c2d6d696e696d6178000000000002030300000301780179017a0302f8f36b040b7061727469616c2d73756d00000002000203030000000302f8f36b040c7061727469616c2d626f746800000004000203030000000302f8f36b041063617061636974792d6d696e696d6178000000000004030300000303617274056368657373056472616d61020100030029648c000c63617061636974792d73756d0000000300040302000000020204024857061063617061636974792d7061727469616c0000000100060302000000020004024857060e63617061636974792d737475636b00000000000403020000000101030288c6020770656e616c74790000000200080302000000000000000000104040000000000000f03f0000000000002240000000000000004000000000000020400000000000001c400000000000000c401070656e616c74792d636170616369747900000003000c0302000000000000000000f0bf020104110e1d2c');
INSERT INTO assignq.inputs VALUES (2, 0, 0, '\x05737464696e0000000000000202000203416e6102426f020477656c64057061696e7403024304');
INSERT INTO assignq.inputs VALUES (3, 0, 0, '\x7b22726f7773223a20322c2022636f6c756d6e73223a20322c2022656e7472696573223a205b5b302c20302c20315d2c205b302c20312c20322e355d2c205b312c20302c20335d5d2c20227061727469616c223a20747275652c2022726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d7d');
INSERT INTO assignq.inputs VALUES (4, 0, 0, '\x05736f756e64000000000000020200000003024304047479706f3a737464696e2c206c696e6520323a20756e6b6e6f776e206669656c642022636f7473223a2064696420796f75206d65616e2022636f737473223f000000000000000000000100');
INSERT INTO assignq.inputs VALUES (5, 0, 0, '\x056a6f622d30000000000000020200000003024304056a6f622d31000000000000020200000003024304');
INSERT INTO assignq.inputs VALUES (6, 0, 0, '\x056e616d656400117b22706c616e74223a226e6f727468227d000000000303000303416e6102426f06c58175636a61030477656c64057061696e74047061636b0300cc854e02076d6178696d696e00000001000002038088aca3cf020203416e6103446f76030477656c64057061696e74047061636b040203164808646563696d616c730000000200000302000301610162016300409a9999999999b93f0000000000001c4000000000000022409a9999999999c93f0000000000002040343333333333d33f067370617273650000000300010304000000020201000300010203008d0504626f74680000000400000303000000040210188088020574696d657300000000001002020000000de0126810007017b80b05737475636b0000000000000202000203416e6102426f000202dc05656d707479000000000000000000000001000570617065720000000001000303000000040081199600000a65786861757374696f6e0000000202000202000000030242080f7061727469616c2d6d696e696d6178000000000002030300000301780179017a0302f8f36b040b7061727469616c2d73756d00000002000203030000000302f8f36b040c7061727469616c2d626f746800000004000203030000000302f8f36b041063617061636974792d6d696e696d6178000000000004030300000303617274056368657373056472616d61020100030029648c000c63617061636974792d73756d0000000300040302000000020204024857061063617061636974792d7061727469616c0000000100060302000000020004024857060e63617061636974792d737475636b00000000000403020000000101030288c6020770656e616c74790000000200080302000000000000000000104040000000000000f03f0000000000002240000000000000004000000000000020400000000000001c400000000000000c401070656e616c74792d636170616369747900000003000c0302000000000000000000f0bf020104110e1d2c');
INSERT INTO assignq.inputs VALUES (7, 0, 0, '\x05737464696e0000000000000202000203416e6102426f020477656c64057061696e7403024304');
INSERT INTO assignq.inputs VALUES (8, 0, 0, '\x7b22726f7773223a20322c2022636f6c756d6e73223a20322c2022656e7472696573223a205b5b302c20302c20315d2c205b302c20312c20322e355d2c205b312c20302c20335d5d2c20227061727469616c223a20747275652c2022726f775f6e616d6573223a205b22416e61222c2022426f225d2c2022636f6c756d6e5f6e616d6573223a205b2231222c202232225d7d');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.050155, 2, 5, NULL, 2, 2, 1, 5, 5, 1, 3, 0, 0, 0, 0, 3, 3, false, 'named', 'optimal', 'minimax', 'matrix', 'deflation', '{"plant": "north"}', NULL, NULL, NULL, NULL, '{1,0,2}', '{1,2,2}', '{Ana,Bo,Łucja}', '{paint,weld,pack}', NULL, '\x01000102');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.002944, 7, 16, NULL, 7, 7, 1, 2, 2, 1, 2, 0, 0, 0, 1, 2, 3, false, 'maximin', 'optimal', 'maximin', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{2,1}', '{7,9}', '{Ana,Dov}', '{pack,paint}', NULL, '\x01000100');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.005839, 0.3, 0.3, NULL, 0, 0, 1, 2, 2, 1, 2, 0, 0, 0, 2, 3, 2, false, 'decimals', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,1}', '{0.1,0.2}', '{a,b}', NULL, '{c}', '\x030301000002409a9999999999b93f9a9999999999c93f');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.01372, 7, 7, NULL, 0, NULL, NULL, 3, NULL, 1, 2, 0, 0, 1, 3, 3, 4, false, 'sparse', 'optimal', 'max_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{5,2,0}', NULL, NULL, NULL, '\x03030200090403000400');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.004817, 3, 5, NULL, 3, 3, 1, 5, 5, 2, 5, 1, 0, 0, 4, 3, 3, false, 'both', 'optimal', 'minimax_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{1,1,3}', NULL, NULL, NULL, '\x01000102030302022003010000');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.001693, 2700, 3900, NULL, 2700, 2700, 1, 2, 2, 1, 2, 0, 0, 0, 5, 2, 2, true, 'times', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1200,2700}', NULL, NULL, NULL, '\x01000101');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.001062, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 6, 2, 2, false, 'stuck', 'infeasible', 'minimax', 'matrix', NULL, NULL, NULL, 'No full assignment exists: column C2 has no allowed pair. To place as many as possible, set "partial": true or pass --partial.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x01010101');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.000221, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, 0, 7, 0, 0, false, 'empty', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{}', '{}', NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.027351, 6, 7, NULL, 1, 6, 2, 5, 6, 2, 4, 0, 0, 0, 8, 3, 3, false, 'paper', 'optimal', 'minimax', 'paper', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,1,2}', '{1,6,0}', NULL, NULL, NULL, '\x0100020001');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.005539, 3, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 9, 2, 2, false, 'exhaustion', 'optimal', 'min_sum', 'exhaustion', NULL, NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', NULL, NULL, NULL, '\x030202020402010000');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.032059, 4, 5, NULL, 2, 4, NULL, NULL, NULL, 4, 2, 2, 0, 0, 10, 3, 3, false, 'partial-minimax', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,4}', NULL, '{x,y}', NULL, '\x0100030001020200020001');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.018488, 5, 5, NULL, NULL, NULL, NULL, NULL, NULL, 3, 2, 2, 0, 0, 11, 3, 3, false, 'partial-sum', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,4}', NULL, NULL, NULL, '\x02000200010303010000030305d8000401010800');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.021552, 4, 5, NULL, 2, 4, NULL, NULL, NULL, 6, 4, 2, 0, 0, 12, 3, 3, false, 'partial-both', 'optimal', 'minimax_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,4}', NULL, NULL, NULL, '\x01000300010202000200010303010000030305d8000401010800');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.004387, 4, 7, NULL, 4, 4, NULL, NULL, NULL, 2, 0, 3, 0, 0, 13, 3, 3, false, 'capacity-minimax', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,0,1}', '{1,2,4}', NULL, '{art,art,chess}', NULL, '\x010003000102');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.009655, 22, 22, NULL, NULL, NULL, NULL, NULL, NULL, 2, 0, 5, 0, 1, 14, 3, 2, false, 'capacity-sum', 'optimal', 'max_sum', 'matrix', 'repair', NULL, NULL, NULL, NULL, NULL, '{0,1,0}', '{9,6,7}', NULL, NULL, NULL, '\x0303020a0602020002');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.004176, 8, 17, NULL, 8, 8, NULL, NULL, NULL, 2, 0, 2, 0, 0, 15, 3, 2, false, 'capacity-partial', 'optimal', 'maximin', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,0}', '{9,8}', NULL, NULL, NULL, '\x0100020102020003000102');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.002253, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 16, 3, 2, false, 'capacity-stuck', 'infeasible', 'minimax', 'matrix', NULL, NULL, NULL, 'No full assignment exists: the 3 rows R1, R2 and R3 can only be paired with the 2 columns C1 and C2, with room for 2. To place as many as possible, set "partial": true or pass --partial.', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x010003000102');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.029975, 8.5, 4.5, NULL, NULL, NULL, NULL, NULL, NULL, 1, 2, 0, 0, 0, 17, 3, 2, false, 'penalty', 'optimal', 'min_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, '{0,2}', '{0,1}', '{1,3.5}', NULL, NULL, NULL, '\x0303010000024000000000000008c0000000000000e0bf0401010800');
INSERT INTO assignq.results VALUES (1, '2026-12-25 03:55:40.98459+00', 0.004156, 8, 9, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 3, 0, 0, 18, 3, 2, false, 'penalty-capacity', 'optimal', 'max_sum', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{0,0}', '{5,4}', NULL, NULL, NULL, '\x0303020006020300040401010100');
INSERT INTO assignq.results VALUES (2, '2026-12-25 03:55:41.118333+00', 0.063035, 2, 3, NULL, 2, 2, 1, 2, 2, 1, 2, 0, 0, 0, 0, 2, 2, false, 'stdin', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', '{Ana,Bo}', '{paint,weld}', NULL, '\x01000101');
INSERT INTO assignq.results VALUES (3, '2026-12-25 03:55:41.224681+00', 0.038618, 3, 5.5, NULL, 3, 3, 1, 3, 3, 1, 2, 0, 0, 0, 0, 2, 2, false, 'sql-3', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{2.5,3}', '{Ana,Bo}', '{2,1}', NULL, '\x01000101');
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:55:41.30834+00', 0.021031, 2, 3, NULL, 2, 2, 1, 2, 2, 1, 2, 0, 0, 0, 0, 2, 2, false, 'sound', 'optimal', 'minimax', 'matrix', 'deflation', NULL, NULL, NULL, NULL, NULL, '{1,0}', '{1,2}', NULL, NULL, NULL, '\x01000101');
INSERT INTO assignq.results VALUES (4, '2026-12-25 03:55:41.30834+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1, 0, 0, false, 'typo', 'invalid', 'minimax', 'matrix', NULL, NULL, 'stdin, line 2: unknown field "cots": did you mean "costs"?', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:55:41.585856+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 2, 2, false, 'job-0', 'canceled', 'minimax', 'matrix', NULL, NULL, 'the batch was canceled', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.results VALUES (5, '2026-12-25 03:55:41.585856+00', 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1, 2, 2, false, 'job-1', 'canceled', 'minimax', 'matrix', NULL, NULL, 'the batch was canceled', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO assignq.schema_version VALUES (4, false);
SELECT pg_catalog.setval('assignq.api_keys_id_seq', 1, true);
SELECT pg_catalog.setval('assignq.batches_id_seq', 8, true);
SELECT pg_catalog.setval('assignq.chunks_id_seq', 8, true);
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
ALTER TABLE ONLY assignq.receipts
    ADD CONSTRAINT receipts_pkey PRIMARY KEY (task_hash);
ALTER TABLE ONLY assignq.results
    ADD CONSTRAINT results_pkey PRIMARY KEY (batch_id, "position");
ALTER TABLE ONLY assignq.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY assignq.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY assignq.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY assignq.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);
CREATE INDEX batches_by_key ON assignq.batches USING btree (key_id, id);
CREATE INDEX batches_by_time ON assignq.batches USING btree (created_at);
CREATE UNIQUE INDEX batches_idempotency ON assignq.batches USING btree (key_id, idempotency_key) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX batches_unfinished ON assignq.batches USING btree (id) WHERE (finished_at IS NULL);
CREATE INDEX chunks_in_flight ON assignq.chunks USING btree (state) WHERE (state = ANY (ARRAY['queued'::text, 'running'::text]));
CREATE INDEX chunks_pending ON assignq.chunks USING btree (priority, due_at, id) WHERE (state = 'pending'::text);
CREATE INDEX receipts_by_batch ON assignq.receipts USING btree (batch_id);
CREATE INDEX results_by_job ON assignq.results USING btree (job_id, batch_id);
CREATE INDEX results_by_status ON assignq.results USING btree (status, batch_id, "position") WHERE (status <> 'optimal'::text);
CREATE INDEX results_by_tags ON assignq.results USING gin (tags) WHERE (tags IS NOT NULL);
CREATE INDEX results_by_time ON assignq.results USING brin (finished_at) WITH (autosummarize='on');
CREATE INDEX sessions_by_expiry ON assignq.sessions USING btree (expires_at);
CREATE INDEX webhook_deliveries_by_batch ON assignq.webhook_deliveries USING btree (batch_id);
CREATE INDEX webhook_deliveries_pending ON assignq.webhook_deliveries USING btree (due_at) WHERE (state = 'pending'::text);
CREATE TRIGGER add_webhook_delivery AFTER UPDATE ON assignq.batches FOR EACH ROW WHEN (((new.webhook_url <> ''::text) AND (old.finished_at IS NULL) AND (new.finished_at IS NOT NULL))) EXECUTE FUNCTION assignq.add_webhook_delivery();
ALTER TABLE ONLY assignq.chunks
    ADD CONSTRAINT chunks_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.inputs
    ADD CONSTRAINT inputs_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.receipts
    ADD CONSTRAINT receipts_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.sessions
    ADD CONSTRAINT sessions_key_id_fkey FOREIGN KEY (key_id) REFERENCES assignq.api_keys(id) ON DELETE CASCADE;
ALTER TABLE ONLY assignq.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES assignq.batches(id) ON DELETE CASCADE;
REVOKE ALL ON FUNCTION assignq.submit(problem jsonb) FROM PUBLIC;
REVOKE ALL ON FUNCTION assignq.submit(problem jsonb, batch_name text, priority text) FROM PUBLIC;
GRANT SELECT ON TABLE assignq.schema_version TO PUBLIC;
