ALTER TABLE assignq.name_filters REPLICA IDENTITY DEFAULT;
CREATE INDEX batches_by_name ON assignq.batches (name, id);
DROP INDEX assignq.batches_by_any_name;
