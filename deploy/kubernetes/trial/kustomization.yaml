# The silos with a PostgreSQL of their own, which has no replica and no backup: for trials only.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - ../base
  - postgres.yaml
