# These expect the silos to be scraped as job="polyad".
groups:
  - name: polyad
    rules:
      - alert: PolyadNoSilo
        expr: absent(up{job="polyad"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations: { summary: No silo answers. Jobs carry on when one is back. }
      - alert: PolyadSiloDown
        expr: up{job="polyad"} == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Silo {{ $labels.instance }} does not answer." }
      - alert: PolyadJobFailed
        expr: sum(increase(polyad_jobs_ended_total{outcome="failed"}[10m])) > 0
        labels: { severity: info }
        annotations: { summary: A job has failed. "polyad status" gives the cause. }
      - alert: PolyadJobsStalled
        expr: sum(polyad_jobs_running) > 0 and sum(rate(polyad_flops_total[10m])) == 0 and sum(rate(polyad_tasks_total[10m])) == 0
        for: 10m
        labels: { severity: critical }
        annotations: { summary: Jobs are running but no work is done. Check PostgreSQL and the store. }
      - alert: PolyadManyRecoveries
        expr: sum(rate(polyad_recoveries_total[5m])) > 0
        for: 20m
        labels: { severity: warning }
        annotations: { summary: Work keeps being taken up again. Look for pods that are killed or evicted. }
      - alert: PolyadWaitingForMemory
        expr: min(polyad_memory_reserved_bytes / polyad_memory_budget_bytes) > 0.9 and sum(polyad_queue_depth) > 0
        for: 30m
        labels: { severity: warning }
        annotations: { summary: Tasks are waiting and every silo's memory is reserved. Add silos. }
      - alert: PolyadStoreUnusable
        expr: polyad_store_healthy == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "Silo {{ $labels.instance }} cannot use the store. Its log gives the cause." }
      - alert: PolyadStoreNearlyFull
        # A bucket without a limit reports 0.
        expr: max(polyad_store_bytes / (polyad_store_limit_bytes > 0)) > 0.85
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "The store is over 85% full. Delete jobs, set --retain-days, or make more room." }
