apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-sequencer
spec:
  # One is active, and one stands by.
  replicas: 2
  selector:
    matchLabels: {app: pawl-sequencer}
  template:
    metadata:
      labels: {app: pawl-sequencer}
    spec:
      containers:
        - name: pawl
          args: [sequencer]
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
