# A trial's namespace and store. Deleting these deletes the trial's store, database, results and secrets.
apiVersion: v1
kind: Namespace
metadata:
  name: polyad
  labels:
    # A trial's pods start as root, to take over volumes that belong to root.
    pod-security.kubernetes.io/enforce: baseline
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: polyad-store
  namespace: polyad
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 5Gi
