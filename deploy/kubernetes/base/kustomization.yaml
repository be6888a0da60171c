# Silos whose store is a shared volume. docs/deploy.md shows how to make their secrets.
# The namespace and the volume are in ../storage, so that deleting an overlay deletes no data.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - silos.yaml
  - scaling.yaml
  - network.yaml
components:
  # - ../options/queue-scaling
  # - ../options/root-owned-volume
  - ../options/image
