DROP TRIGGER add_blank_name_filter ON assignq.results;
DROP FUNCTION assignq.assignments_of, assignq.jobs_naming, assignq.add_blank_name_filter;
DROP TABLE assignq.name_filters;
