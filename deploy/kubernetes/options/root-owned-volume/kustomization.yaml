# Kubernetes applies fsGroup neither to a hostPath nor to most NFS volumes, so a new one belongs to root.
# This gives the volume's top folder to the pod's user. The namespace must allow the level baseline.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: { kind: Deployment, name: polyad-silo }
    patch: |-
      - op: add
        path: /spec/template/spec/initContainers
        value:
          - name: take-volume
            image: polyad
            command: [chown, --from=root, "1654:1654", /store]
            volumeMounts: [{ name: store, mountPath: /store }]
            securityContext: { runAsUser: 0, runAsNonRoot: false, capabilities: { drop: [ALL], add: [CHOWN] } }
  - target: { kind: StatefulSet, name: postgres }
    patch: |-
      - op: add
        path: /spec/template/spec/initContainers
        value:
          - name: take-volume
            image: postgres:15
            command: [chown, --from=root, "999:999", /data]
            volumeMounts: [{ name: data, mountPath: /data }]
            securityContext: { runAsUser: 0, runAsNonRoot: false, capabilities: { drop: [ALL], add: [CHOWN] } }
  - target: { kind: CronJob, name: polyad-run }
    patch: |-
      - op: add
        path: /spec/jobTemplate/spec/template/spec/initContainers
        value:
          - name: take-volume
            image: polyad
            command: [chown, --from=root, "1654:1654", /results]
            volumeMounts: [{ name: results, mountPath: /results }]
            securityContext: { runAsUser: 0, runAsNonRoot: false, capabilities: { drop: [ALL], add: [CHOWN] } }
