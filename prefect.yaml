# The deployments, for `prefect deploy --all` and for `wycena serve`. See docs/service.md.
name: wycena

# The worker imports the installed package, so there is no code to fetch.
pull: []

definitions:
  work_pool: &work_pool
    name: wycena
    job_variables:
      env:
        DO_NOT_TRACK: "1"
        PREFECT_SERVER_ANALYTICS_ENABLED: "false"
        PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY: "false"
        PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS: "false"

deployments:
  - name: ingest
    entrypoint: flows.ingest.ingest_flow
    work_pool: *work_pool

  - name: monitoring
    entrypoint: flows.monitoring.monitoring_flow
    work_pool: *work_pool
    # A second run would do the same work, and take the place of a submission while it waited.
    concurrency_limit: {limit: 1, collision_strategy: CANCEL_NEW}
    schedules:
      - cron: "*/15 * * * *"
        timezone: Europe/Warsaw
        slug: quarter-hourly

  - name: valuation
    entrypoint: flows.valuation.valuation_flow
    work_pool: *work_pool
    triggers:
      - name: Value a submitted engagement
        type: event
        expect: [wycena.valuation.submitted]
        parameters:
          engagement_file: "{{ event.payload.file }}"
          home: "{{ event.payload.home }}"
          submission_id: "{{ event.payload.submission_id }}"

  - name: appraisal
    entrypoint: flows.appraisal.appraisal_flow
    work_pool: *work_pool
    triggers:
      - name: Appraise a submitted investment
        type: event
        expect: [wycena.appraisal.submitted]
        parameters:
          appraisal_file: "{{ event.payload.file }}"
          home: "{{ event.payload.home }}"
          submission_id: "{{ event.payload.submission_id }}"

  - name: revaluation
    entrypoint: flows.revaluation.revaluation_flow
    work_pool: *work_pool
