version: "2"
sql:
  - engine: postgresql
    schema: [internal/store/prelude.sql, migrations]
    queries: internal/store/queries
    gen:
      go:
        package: store
        out: internal/store
        sql_package: pgx/v5
        output_db_file_name: db.sql.go
        output_models_file_name: models.sql.go
        omit_unused_structs: true
        omit_sqlc_version: true
        emit_pointers_for_null_types: true
        query_parameter_limit: 2
        rename:
          assignq_batch: Batch
          assignq_chunk: Chunk
          assignq_reply: Reply
          assignq_live_worker: Worker
          webhook_url: WebhookURL
          solve_ms: SolveMS
          pid: PID
          ids: IDs
          batch_ids: BatchIDs
          job_ids: JobIDs
          key_ids: KeyIDs
          revised_batch_ids: RevisedBatchIDs
          revised_job_ids: RevisedJobIDs
          webhook_urls: WebhookURLs
        overrides:
          - db_type: timestamptz
            go_type: time.Time
          - db_type: pg_catalog.timestamptz
            go_type: time.Time
          - db_type: timestamptz
            nullable: true
            go_type: {import: time, type: Time, pointer: true}
          - db_type: pg_catalog.timestamptz
            nullable: true
            go_type: {import: time, type: Time, pointer: true}
