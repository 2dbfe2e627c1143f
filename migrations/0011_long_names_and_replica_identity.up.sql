-- A B-tree entry holds 2,704 bytes, and assignq.submit takes a name of any length. So does a radix tree.
CREATE INDEX batches_by_any_name ON assignq.batches USING spgist (name);
DROP INDEX assignq.batches_by_name;

-- A published table refuses DELETE unless its rows can be identified. No columns of this one are unique,
-- and adding one would rewrite the table.
ALTER TABLE assignq.name_filters REPLICA IDENTITY FULL;
