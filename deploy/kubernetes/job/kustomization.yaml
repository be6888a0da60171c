# Submits study.toml from inside the cluster; its log gives the job's name. It needs the secret polyad-client-tls.
# For recordings, mount the volume that holds them and name them by absolute path.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - job.yaml
configMapGenerator:
  - name: polyad-study
    files: [study.toml]
images:
  - name: polyad
    newTag: 0.2.0
