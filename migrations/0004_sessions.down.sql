DROP TABLE assignq.sessions;
