apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: polyad-silo
spec:
  podSelector:
    matchLabels:
      app: polyad-silo
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app: polyad-silo }
      ports: [{ port: 11111 }]
    - from:
        - podSelector:
            matchLabels: { app: polyad-client }
      ports: [{ port: 30000 }]
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports: [{ port: 8080 }]
