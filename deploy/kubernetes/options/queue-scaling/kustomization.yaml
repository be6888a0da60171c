# Also scales on the tasks that wait. It needs prometheus-adapter, with deploy/monitoring/adapter-values.yaml.
# CPU use stays as a second measure, because the queue is empty while silos are still busy with the last tasks.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: { kind: HorizontalPodAutoscaler, name: polyad-silo }
    patch: |-
      - op: add
        path: /spec/metrics/-
        value:
          type: External
          external:
            metric: { name: polyad_cluster_queue_depth }
            target: { type: AverageValue, averageValue: "4" }
