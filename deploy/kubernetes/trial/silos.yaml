apiVersion: apps/v1
kind: Deployment
metadata:
  name: polyad-silo
spec:
  replicas: 2
  template:
    spec:
      # Only one node can mount a ReadWriteOnce volume.
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { app: polyad-silo }
      containers:
        - name: silo
          # A request is rounded up to whole threads: one here.
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 2Gi }
