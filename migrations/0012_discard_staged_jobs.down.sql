CREATE OR REPLACE AGGREGATE assignq.submit_batch(problem jsonb, options jsonb) (
    STYPE = assignq.staging, SFUNC = assignq.stage_job, FINALFUNC = assignq.submit_staged, FINALFUNC_MODIFY = READ_WRITE
);
CREATE OR REPLACE FUNCTION assignq.stage_job(staging assignq.staging, problem jsonb, options jsonb) RETURNS assignq.staging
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
DROP TABLE assignq.open_stagings;
DROP FUNCTION assignq.close_staging, assignq.discard_staged;
