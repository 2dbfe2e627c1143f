-- A Bloom filter of the row and column names in a run of results. An index with an entry for every name
-- would cost more to write than the results do. name_filter.go says how the bits are set.
CREATE TABLE assignq.name_filters (
    batch_id       bigint NOT NULL REFERENCES assignq.batches ON DELETE CASCADE,
    first_position integer NOT NULL,
    last_position  integer NOT NULL,
    -- Null lets every name through. It marks what older programs stored, until Migrate has read it.
    bits           bytea
) WITH (toast_tuple_target = 8160);
ALTER TABLE assignq.name_filters ALTER bits SET STORAGE EXTERNAL;

-- Older workers may go on storing results, which the default of default_loads gives away.
CREATE FUNCTION assignq.add_blank_name_filter() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO assignq.name_filters VALUES (NEW.batch_id, NEW.position, NEW.position);
    RETURN NULL;
END $$;
CREATE TRIGGER add_blank_name_filter AFTER INSERT ON assignq.results FOR EACH ROW
    WHEN (cardinality(NEW.default_loads) = 0 AND num_nonnulls(NEW.pair_row_names, NEW.pair_column_names, NEW.unassigned_names) > 0)
    EXECUTE FUNCTION assignq.add_blank_name_filter();

INSERT INTO assignq.name_filters SELECT batch_id, first_position, first_position + job_count - 1 FROM assignq.chunks WHERE finished > 0;
CREATE INDEX name_filters_by_batch ON assignq.name_filters (batch_id);
CREATE INDEX name_filters_blank ON assignq.name_filters (batch_id, first_position) WHERE bits IS NULL;

CREATE FUNCTION assignq.jobs_naming(line_name text) RETURNS TABLE (batch_id bigint, "position" integer)
LANGUAGE plpgsql STABLE STRICT ROWS 10 SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET enable_seqscan = on SET jit = off AS $$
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
COMMENT ON FUNCTION assignq.jobs_naming(text) IS
    'The keys of the jobs with an assignment that have a row or a column of this name, found without reading the others.';
REVOKE EXECUTE ON FUNCTION assignq.add_blank_name_filter, assignq.jobs_naming FROM PUBLIC;

CREATE FUNCTION assignq.assignments_of(line_name text) RETURNS SETOF assignq.assignments LANGUAGE sql STABLE AS $$
    SELECT pair.* FROM assignq.jobs_naming(line_name) AS job,
         LATERAL (SELECT * FROM assignq.assignments a
                  WHERE a.batch_id = job.batch_id AND a.position = job.position AND line_name IN (a.row_name, a.column_name) OFFSET 0) AS pair
$$;
COMMENT ON FUNCTION assignq.assignments_of(text) IS 'The pairs whose row or column has this name, found by jobs_naming.';

UPDATE assignq.schema_version SET dirty = false;
