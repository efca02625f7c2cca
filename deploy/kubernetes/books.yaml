apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-books
spec:
  # One is active, and one stands by.
  replicas: 2
  selector:
    matchLabels: {app: pawl-books}
  template:
    metadata:
      labels: {app: pawl-books}
    spec:
      containers:
        - name: pawl
          args: [books]
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 512Mi}
