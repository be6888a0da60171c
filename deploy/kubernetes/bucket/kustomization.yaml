# Silos whose store is a bucket, which the secret polyad-bucket names. They share no volume.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - ../base
patches:
  - path: silos.yaml
