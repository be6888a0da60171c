apiVersion: v1
kind: Namespace
metadata:
  name: polyad
  labels:
    pod-security.kubernetes.io/enforce: restricted
