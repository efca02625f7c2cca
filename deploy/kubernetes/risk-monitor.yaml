apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-risk-monitor
spec:
  # One is active, and one stands by.
  replicas: 2
  selector:
    matchLabels: {app: pawl-risk-monitor}
  template:
    metadata:
      labels: {app: pawl-risk-monitor}
    spec:
      containers:
        - name: pawl
          args: [risk-monitor]
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
