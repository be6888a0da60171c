# The store of the overlay base, which silos on all nodes mount. Deleting this claim deletes the store.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: polyad-store
  namespace: polyad
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 200Gi
