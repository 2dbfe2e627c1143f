-- A time in a user's words, as Submission.Schedule reads them in Go: a delay, the next time of day, or a date and time.
-- Where a change of the clocks leaves two moments that might be meant, Postgres too takes the later.
CREATE FUNCTION assignq.moment(words text, after timestamptz) RETURNS timestamptz LANGUAGE plpgsql STABLE STRICT AS $$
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
END $$;

-- The jobs of a submit_batch wait here until its last row, and are gone before its transaction commits.
-- Kept in the aggregate's state, they would be copied for every row.
CREATE UNLOGGED TABLE assignq.staged_jobs (
    staging_id bigint NOT NULL,
    position   integer NOT NULL,
    -- The job's guessed share of a chunk. At 1 or more, it has a chunk to itself.
    share      double precision NOT NULL,
    job_id     text COLLATE "C" NOT NULL,
    problem    bytea NOT NULL,
    PRIMARY KEY (staging_id, position)
) WITH (toast_tuple_target = 8160);
ALTER TABLE assignq.staged_jobs ALTER problem SET STORAGE EXTERNAL;
CREATE SEQUENCE assignq.staging_ids OWNED BY assignq.staged_jobs.staging_id;
CREATE TYPE assignq.staging AS (id bigint, job_count integer, options jsonb);

CREATE FUNCTION assignq.stage_job(staging assignq.staging, problem jsonb, options jsonb) RETURNS assignq.staging
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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

-- Makes the row of a batch from submit_batch's options, without storing it.
CREATE FUNCTION assignq.batch_from_options(options jsonb) RETURNS assignq.batches LANGUAGE plpgsql STABLE AS $$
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
END $$;

-- Writes staged jobs as a batch's chunks and inputs, in encoding 3.
CREATE FUNCTION assignq.store_staged_chunks(staged bigint, batch assignq.batches) RETURNS void LANGUAGE plpgsql AS $$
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

CREATE FUNCTION assignq.submit_staged(staging assignq.staging) RETURNS bigint
-- The staged rows are newer than any statistics, so only their index is a safe plan.
LANGUAGE plpgsql STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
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
    STYPE = assignq.staging, SFUNC = assignq.stage_job, FINALFUNC = assignq.submit_staged, FINALFUNC_MODIFY = READ_WRITE
);
COMMENT ON AGGREGATE assignq.submit_batch(jsonb, jsonb) IS
    'Queues a query''s problems as one batch within the caller''s transaction, and returns its id, or null for no rows.';
REVOKE EXECUTE ON FUNCTION assignq.submit_batch(jsonb, jsonb), assignq.stage_job, assignq.submit_staged FROM PUBLIC;

-- The routines that act as the schema's owner and that anyone may run, as after pg_restore --no-acl. Migrate closes them.
-- Postgres lists its own grant to PUBLIC first, whereas one made on purpose comes after the owner's.
CREATE VIEW assignq.open_routines AS
SELECT proname AS name, oid::regprocedure::text AS signature FROM pg_catalog.pg_proc
WHERE pronamespace = (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname = 'assignq') AND (prosecdef OR prokind = 'a')
  AND (proacl IS NULL OR proacl[1]::text LIKE '=%');
GRANT SELECT ON assignq.open_routines TO PUBLIC;

-- Until they are closed, no grant says who may submit, so only the owner does.
CREATE FUNCTION assignq.refuse_open_submit() RETURNS trigger LANGUAGE plpgsql AS $$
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
CREATE TRIGGER refuse_open_submit BEFORE INSERT ON assignq.batches FOR EACH ROW
    WHEN (NEW.source = 'sql') EXECUTE FUNCTION assignq.refuse_open_submit();

UPDATE assignq.schema_version SET dirty = false;
