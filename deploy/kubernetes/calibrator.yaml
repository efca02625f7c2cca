apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-calibrator
spec:
  # One is active, and one stands by.
  replicas: 2
  selector:
    matchLabels: {app: pawl-calibrator}
  template:
    metadata:
      labels: {app: pawl-calibrator}
    spec:
      containers:
        - name: pawl
          args: [calibrator]
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
