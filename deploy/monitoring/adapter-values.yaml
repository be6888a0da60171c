# Helm values for prometheus-adapter, which offer the autoscaler the tasks that wait.
rules:
  external:
    - seriesQuery: polyad_cluster_queue_depth{namespace!=""}
      resources:
        overrides:
          namespace: { resource: namespace }
      # Every silo reports the whole cluster's queue.
      metricsQuery: max(<<.Series>>{<<.LabelMatchers>>})
