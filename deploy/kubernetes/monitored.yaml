# Probes and metrics of the roles that serve them.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9400"
    spec:
      containers:
        - name: pawl
          ports:
            - {name: metrics, containerPort: 9400}
          readinessProbe:
            httpGet: {path: /ready, port: metrics}
            periodSeconds: 5
          # Not /health: a restart cannot mend a journal gap, and would interrupt the shards that still run.
          livenessProbe:
            tcpSocket: {port: metrics}
            initialDelaySeconds: 30
