DROP TRIGGER refuse_open_submit ON assignq.batches;
DROP VIEW assignq.open_routines;
DROP AGGREGATE assignq.submit_batch(jsonb, jsonb);
DROP FUNCTION assignq.refuse_open_submit, assignq.submit_staged, assignq.store_staged_chunks, assignq.batch_from_options,
    assignq.stage_job, assignq.moment;
DROP TYPE assignq.staging;
DROP TABLE assignq.staged_jobs;
