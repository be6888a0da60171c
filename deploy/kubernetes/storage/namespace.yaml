# Deleting the namespace deletes its secrets and volumes, and with them the store and the results.
apiVersion: v1
kind: Namespace
metadata:
  name: polyad
  labels:
    pod-security.kubernetes.io/enforce: restricted
