CREATE TABLE assignq.batches (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name            text NOT NULL,
    source          text NOT NULL CHECK (source IN ('command', 'http', 'queue', 'sql')),
    priority        text NOT NULL CHECK (priority IN ('high', 'normal', 'low')),
    -- The API key that submitted the batch, or 0.
    key_id          bigint NOT NULL DEFAULT 0,
    idempotency_key text,
    fingerprint     bytea,
    webhook_url     text NOT NULL DEFAULT '',
    job_count       integer NOT NULL CHECK (job_count > 0),
    -- Kept by the transaction that stores the results, so that status never counts rows.
    optimal         integer NOT NULL DEFAULT 0,
    feasible        integer NOT NULL DEFAULT 0,
    infeasible      integer NOT NULL DEFAULT 0,
    invalid         integer NOT NULL DEFAULT 0,
    failed          integer NOT NULL DEFAULT 0,
    canceled        integer NOT NULL DEFAULT 0,
    solve_ms        double precision NOT NULL DEFAULT 0,
    created_at      timestamptz NOT NULL DEFAULT now(),
    start_at        timestamptz NOT NULL DEFAULT now(),
    started_at      timestamptz,
    canceled_at     timestamptz,
    finished_at     timestamptz,
    state           text NOT NULL GENERATED ALWAYS AS (CASE
        WHEN finished_at IS NOT NULL AND canceled > 0 THEN 'canceled'
        WHEN finished_at IS NOT NULL THEN 'done'
        WHEN started_at IS NOT NULL THEN 'running'
        ELSE 'queued' END) STORED,
    CONSTRAINT at_most_one_result_a_job
        CHECK (optimal + feasible + infeasible + invalid + failed + canceled <= job_count),
    CONSTRAINT finished_when_every_job_has_a_result
        CHECK ((finished_at IS NOT NULL) = (optimal + feasible + infeasible + invalid + failed + canceled = job_count))
) WITH (fillfactor = 80);
CREATE UNIQUE INDEX batches_idempotency ON assignq.batches (key_id, idempotency_key) WHERE idempotency_key IS NOT NULL;
CREATE INDEX batches_by_key ON assignq.batches (key_id, id);
CREATE INDEX batches_by_time ON assignq.batches (created_at);
CREATE INDEX batches_unfinished ON assignq.batches (id) WHERE finished_at IS NULL;

-- A chunk is a run of consecutive jobs, and the unit that goes through the queue.
CREATE TABLE assignq.chunks (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    batch_id       bigint NOT NULL REFERENCES assignq.batches ON DELETE CASCADE,
    first_position integer NOT NULL,
    job_count      integer NOT NULL CHECK (job_count > 0),
    -- How its input is written: 0 is one problem's JSON, and 1 the first binary form.
    encoding       smallint NOT NULL,
    memory         bigint NOT NULL,
    priority       text NOT NULL,
    due_at         timestamptz NOT NULL,
    state          text NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'queued', 'running', 'done')),
    changed_at     timestamptz NOT NULL DEFAULT now(),
    -- Rises whenever the chunk changes hands, which voids older tasks and claims.
    generation     integer NOT NULL DEFAULT 0,
    worker_id      bigint NOT NULL DEFAULT 0,
    -- Jobs that have a result, and those of them that are failed or canceled.
    finished       integer NOT NULL DEFAULT 0,
    retryable      integer NOT NULL DEFAULT 0,
    -- Workers that died while solving it, and whether the present one has begun to solve.
    casualties     bigint[] NOT NULL DEFAULT '{}',
    solving        boolean NOT NULL DEFAULT false,
    -- Why the last attempt ended, if its worker lived to say.
    fault          text NOT NULL DEFAULT '',
    UNIQUE (batch_id, first_position),
    CHECK (0 <= retryable AND retryable <= finished AND finished <= job_count),
    CHECK ((state = 'done') = (finished = job_count))
) WITH (autovacuum_vacuum_scale_factor = 0.02);
CREATE INDEX chunks_pending ON assignq.chunks (priority, due_at, id) WHERE state = 'pending';
CREATE INDEX chunks_in_flight ON assignq.chunks (state) WHERE state IN ('queued', 'running');

-- Inputs come in parts of a few megabytes, since pg_dump cannot write a huge value.
CREATE TABLE assignq.inputs (
    batch_id       bigint NOT NULL REFERENCES assignq.batches ON DELETE CASCADE,
    first_position integer NOT NULL,
    part           integer NOT NULL,
    data           bytea NOT NULL,
    PRIMARY KEY (batch_id, first_position, part)
);
ALTER TABLE assignq.inputs ALTER data SET STORAGE EXTERNAL;

-- There is no foreign key, as checking one for every row would halve the rate of COPY.
-- Results are written only under a lock on their chunk, and removed with their batch.
CREATE TABLE assignq.results (
    batch_id          bigint NOT NULL,
    finished_at       timestamptz NOT NULL DEFAULT now(),
    solve_ms          double precision NOT NULL,
    value             double precision,
    total             double precision,
    bound             double precision,
    basic_level       double precision,
    final_level       double precision,
    levels            bigint,
    uncovered_basic   bigint,
    uncovered_final   bigint,
    circles           bigint,
    forced_steps      bigint,
    choice_steps      bigint,
    modifications     bigint,
    repairs           bigint,
    position          integer NOT NULL,
    row_count         integer NOT NULL,
    column_count      integer NOT NULL,
    durations         boolean NOT NULL,
    job_id            text COLLATE "C" NOT NULL,
    status            text COLLATE "C" NOT NULL,
    objective         text COLLATE "C" NOT NULL,
    method            text COLLATE "C" NOT NULL,
    resolved_by       text COLLATE "C",
    tags              jsonb,
    error             text,
    message           text,
    warnings          text[],
    -- Null when the rows are 0, 1, 2 and so on, as they are unless some are left out.
    pair_rows         integer[],
    pair_columns      integer[],
    pair_costs        double precision[],
    pair_row_names    text[],
    pair_column_names text[],
    unassigned_names  text[],
    -- In a compact form of its own, as no view shows it.
    certificate       bytea,
    PRIMARY KEY (batch_id, position)
) WITH (toast_tuple_target = 8160);
ALTER TABLE assignq.results
    ALTER pair_rows SET STORAGE EXTERNAL, ALTER pair_columns SET STORAGE EXTERNAL, ALTER pair_costs SET STORAGE EXTERNAL,
    ALTER certificate SET STORAGE EXTERNAL;
CREATE INDEX results_by_job ON assignq.results (job_id, batch_id);
CREATE INDEX results_by_status ON assignq.results (status, batch_id, position) WHERE status <> 'optimal';
CREATE INDEX results_by_time ON assignq.results USING brin (finished_at) WITH (autosummarize = on);
CREATE INDEX results_by_tags ON assignq.results USING gin (tags) WHERE tags IS NOT NULL;

CREATE TABLE assignq.workers (
    id          bigint PRIMARY KEY,
    host        text NOT NULL,
    pid         integer NOT NULL,
    version     text NOT NULL,
    concurrency integer NOT NULL,
    memory      bigint NOT NULL,
    started_at  timestamptz NOT NULL DEFAULT now(),
    seen_at     timestamptz NOT NULL DEFAULT now()
);

CREATE VIEW assignq.live_workers AS
SELECT id, host, pid, version, concurrency, memory, started_at, seen_at
FROM assignq.workers WHERE seen_at > now() - interval '10 seconds';

-- One row for each asynq task recorded, so that a second delivery records nothing.
CREATE TABLE assignq.receipts (
    task_hash bytea PRIMARY KEY,
    batch_id  bigint REFERENCES assignq.batches ON DELETE CASCADE
);
CREATE INDEX receipts_by_batch ON assignq.receipts (batch_id);

UPDATE assignq.schema_version SET dirty = false;
