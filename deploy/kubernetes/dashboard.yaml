# First: kubectl create secret generic pawl-dashboard --from-literal=token=...
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pawl-dashboard
spec:
  replicas: 1
  selector:
    matchLabels: {app: pawl-dashboard}
  template:
    metadata:
      labels: {app: pawl-dashboard}
    spec:
      containers:
        - name: pawl
          # The service's names. Add that of any ingress.
          args:
            - dashboard
            - --http-port=8080
            - --allow-host=pawl-dashboard
            - --allow-host=pawl-dashboard.$(NAMESPACE)
            - --allow-host=pawl-dashboard.$(NAMESPACE).svc
            - --allow-host=pawl-dashboard.$(NAMESPACE).svc.cluster.local
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            - name: PAWL_DASHBOARD_TOKEN
              valueFrom:
                secretKeyRef: {name: pawl-dashboard, key: token}
          ports:
            - {name: http, containerPort: 8080}
          readinessProbe:
            tcpSocket: {port: http}
          resources:
            requests: {cpu: 500m, memory: 4Gi}
            limits: {memory: 4Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: pawl-dashboard
spec:
  selector: {app: pawl-dashboard}
  ports:
    - {name: http, port: 8080}
