# A Job can be neither changed nor run twice, so this is a template for Jobs: a CronJob that never starts one itself.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: polyad-run
spec:
  suspend: true
  schedule: "@yearly"
  successfulJobsHistoryLimit: 20
  failedJobsHistoryLimit: 20
  jobTemplate:
    spec:
      # A new pod attaches to the job that the last one submitted.
      backoffLimit: 6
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
            runAsGroup: 1654
            fsGroup: 1654
            fsGroupChangePolicy: OnRootMismatch
            seccompProfile:
              type: RuntimeDefault
          containers:
            - name: run
              image: polyad
              args: [run, /study/study.toml, --cluster, "polyad:30000", --tls, /tls, --out, /results/$(JOB_NAME)]
              env:
                - name: JOB_NAME
                  valueFrom:
                    fieldRef: { fieldPath: "metadata.labels['job-name']" }
                - { name: HOME, value: /tmp }
              resources:
                requests: { cpu: 100m, memory: 256Mi }
              securityContext:
                allowPrivilegeEscalation: false
                capabilities:
                  drop: [ALL]
              volumeMounts:
                - { name: study, mountPath: /study, readOnly: true }
                - { name: results, mountPath: /results }
                - { name: tls, mountPath: /tls, readOnly: true }
          volumes:
            - name: study
              configMap: { name: polyad-study }
            - name: results
              persistentVolumeClaim: { claimName: polyad-results }
            - name: tls
              secret: { secretName: polyad-client-tls, defaultMode: 288 }
