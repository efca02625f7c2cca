apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pawl-engine
spec:
  # Replicas beyond the number of shards stand by.
  replicas: 2
  serviceName: pawl-engine
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: pawl-engine}
  template:
    metadata:
      labels: {app: pawl-engine}
    spec:
      containers:
        - name: pawl
          args: [engine]
          env:
            - name: PAWL_INSTANCE_ID
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          volumeMounts:
            - {name: stores, mountPath: /var/lib/pawl}
  volumeClaimTemplates:
    - metadata:
        name: stores
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: pawl-engine
spec:
  clusterIP: None
  selector: {app: pawl-engine}
  ports:
    - {name: metrics, port: 9400}
