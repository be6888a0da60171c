# Runs study.toml from inside the cluster, and writes its results to the folder NAME of ../storage/results.yaml:
#   kubectl apply -k deploy/kubernetes/job
#   kubectl -n polyad create job NAME --from=cronjob/polyad-run
# It needs the secret polyad-client-tls. For recordings, mount the volume that holds them and name them by absolute path.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: polyad
resources:
  - job.yaml
configMapGenerator:
  - name: polyad-study
    files: [study.toml]
components:
  # - ../options/root-owned-volume
  - ../options/image
