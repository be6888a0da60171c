# The silos. They need the secrets polyad-database and polyad-silo-tls, which docs/cluster.md shows how to make.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - namespace.yaml
  - store.yaml
  - silos.yaml
  - scaling.yaml
  - network.yaml
images:
  - name: polyad
    newTag: 0.2.0
