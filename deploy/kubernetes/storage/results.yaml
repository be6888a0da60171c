# Where Jobs write their results. Deleting this claim deletes them.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: polyad-results
  namespace: polyad
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 5Gi
