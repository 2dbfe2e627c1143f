-- Postgres needs shared_preload_libraries = 'pg_cron', and cron.database_name set to this database.
-- The hour is in UTC. cron.job_run_details shows how each run went.
CREATE EXTENSION IF NOT EXISTS pg_cron;
SELECT cron.schedule('night', '0 21 * * *', 'SELECT planner.submit_night()');
