apiVersion: apps/v1
kind: Deployment
metadata:
  name: polyad-silo
spec:
  template:
    spec:
      containers:
        - name: silo
          # POLYAD_STORE, the AWS_* variables, and POLYAD_STORE_ENDPOINT for a server other than Amazon's.
          envFrom:
            - secretRef: { name: polyad-bucket }
          env:
            - { name: POLYAD_STORE, $patch: delete }
            - { name: POLYAD_CACHE, value: /cache }
            # In MB, and below the volume's limit, past which the pod is evicted.
            - { name: POLYAD_CACHE_SIZE, value: "20000" }
            # The keys come from the secret, never from the node.
            - { name: AWS_EC2_METADATA_DISABLED, value: "true" }
          resources:
            requests: { ephemeral-storage: 30Gi }
          volumeMounts:
            - { mountPath: /store, $patch: delete }
            - { name: cache, mountPath: /cache }
      volumes:
        - { name: store, $patch: delete }
        - name: cache
          emptyDir: { sizeLimit: 30Gi }
