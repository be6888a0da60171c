apiVersion: batch/v1
kind: Job
metadata:
  name: polyad-submit
spec:
  backoffLimit: 6
  ttlSecondsAfterFinished: 3600
  template:
    metadata:
      labels:
        app: polyad-client
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: submit
          image: polyad
          args: [run, /study/study.toml, --cluster, "polyad:30000", --tls, /tls, --detach]
          env:
            - { name: HOME, value: /tmp }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: study, mountPath: /study, readOnly: true }
            - { name: tls, mountPath: /tls, readOnly: true }
      volumes:
        - name: study
          configMap: { name: polyad-study }
        - name: tls
          secret: { secretName: polyad-client-tls, defaultMode: 288 }
