# The image of every overlay. If the nodes pull it from a registry, add newName.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
images:
  - name: polyad
    newTag: 0.3.0
