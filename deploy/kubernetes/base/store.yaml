apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: polyad-store
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 200Gi
