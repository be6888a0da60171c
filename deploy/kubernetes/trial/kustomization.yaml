# Two small silos on one node, with a PostgreSQL of their own, which has no replica and no backup: for trials only.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - ../base
  - postgres.yaml
components:
  - ../options/root-owned-volume
  - ../options/image
patches:
  - path: silos.yaml
  - target: { kind: HorizontalPodAutoscaler }
    patch: |-
      { apiVersion: autoscaling/v2, kind: HorizontalPodAutoscaler, metadata: { name: polyad-silo }, $patch: delete }
