-- Under LIMIT, Postgres may stage a group's jobs and never call submit_batch's final function for it.
-- So each group is listed here until it is submitted, and the commit discards the jobs of those that remain.
CREATE UNLOGGED TABLE assignq.open_stagings (id bigint PRIMARY KEY);

CREATE FUNCTION assignq.discard_staged() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    DELETE FROM assignq.open_stagings WHERE id = NEW.id;
    IF FOUND THEN
        DELETE FROM assignq.staged_jobs WHERE staging_id = NEW.id;
    END IF;
    RETURN NULL;
END $$;
CREATE CONSTRAINT TRIGGER discard_staged AFTER INSERT ON assignq.open_stagings DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION assignq.discard_staged();

CREATE OR REPLACE FUNCTION assignq.stage_job(staging assignq.staging, problem jsonb, options jsonb) RETURNS assignq.staging
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    written CONSTANT bytea := convert_to(problem::text, 'UTF8');
BEGIN
    IF staging.id IS NULL THEN
        staging := (nextval('assignq.staging_ids'), 0, options);
        -- The caller may have set all constraints immediate.
        SET CONSTRAINTS assignq.discard_staged DEFERRED;
        INSERT INTO assignq.open_stagings (id) VALUES (staging.id);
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

-- A cursor can ask for a group after the trigger has fired, and must not get a batch without its jobs.
CREATE FUNCTION assignq.close_staging(staging assignq.staging) RETURNS bigint
LANGUAGE plpgsql STRICT SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    DELETE FROM assignq.open_stagings WHERE id = staging.id;
    IF NOT FOUND THEN
        RAISE 'assignq.submit_batch: fetch all of the query''s rows before COMMIT or SET CONSTRAINTS'
            USING ERRCODE = 'invalid_cursor_state';
    END IF;
    RETURN assignq.submit_staged(staging);
END $$;
REVOKE EXECUTE ON FUNCTION assignq.discard_staged, assignq.close_staging FROM PUBLIC;

CREATE OR REPLACE AGGREGATE assignq.submit_batch(problem jsonb, options jsonb) (
    STYPE = assignq.staging, SFUNC = assignq.stage_job, FINALFUNC = assignq.close_staging, FINALFUNC_MODIFY = READ_WRITE
);

-- Only leftovers are visible here: a submit_batch that is under way has not committed its rows.
DELETE FROM assignq.staged_jobs;
