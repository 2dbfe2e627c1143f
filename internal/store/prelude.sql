-- What Migrate creates before the first migration runs. Only sqlc reads this file.
CREATE SCHEMA assignq;
CREATE TABLE assignq.schema_version (version bigint PRIMARY KEY, dirty boolean NOT NULL);
