apiVersion: apps/v1
kind: Deployment
metadata:
  name: polyad-silo
spec:
  # An old silo leaves only once a new one has been ready for a while, so there is always a gateway.
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  minReadySeconds: 10
  selector:
    matchLabels:
      app: polyad-silo
  template:
    metadata:
      labels:
        app: polyad-silo
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      # Longer than the hand-over and the shutdown together, which end within 30 s.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      # Otherwise Kubernetes adds POLYAD_* variables of its own for each service.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: silo
          image: polyad
          args: [silo]
          env:
            - name: POLYAD_DATABASE
              valueFrom:
                secretKeyRef: { name: polyad-database, key: connection }
            - name: POLYAD_ADDRESS
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: POLYAD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: POLYAD_THREADS
              valueFrom:
                resourceFieldRef: { resource: requests.cpu }
            # kubectl port-forward arrives on the pod's loopback.
            - { name: POLYAD_LISTEN, value: 0.0.0.0 }
            - { name: POLYAD_STORE, value: /store }
            - { name: POLYAD_TLS, value: /tls }
            # .NET looks for a certificate store there, and the root is read-only.
            - { name: HOME, value: /tmp }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: http, containerPort: 8080 }
          # No CPU limit: throttling would delay the answers that keep a silo in the cluster.
          resources:
            requests: { cpu: "4", memory: 8Gi }
            limits: { memory: 8Gi }
          # Not /readyz: a restart does not help a silo that waits for its store.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 180
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: store, mountPath: /store }
            # The whole secret: files mounted by subPath would never see new certificates.
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: store
          persistentVolumeClaim: { claimName: polyad-store }
        - name: tls
          secret: { secretName: polyad-silo-tls, defaultMode: 288 }
        - name: tmp
          emptyDir: {}
---
# Headless, so that a client inside the cluster learns every ready gateway.
apiVersion: v1
kind: Service
metadata:
  name: polyad
spec:
  clusterIP: None
  selector:
    app: polyad-silo
  ports:
    - { name: gateway, port: 30000 }
    - { name: http, port: 8080 }
