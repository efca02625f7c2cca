# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - settings.yaml
  - sequencer.yaml
  - engine.yaml
  - books.yaml
  - calibrator.yaml
  - risk-monitor.yaml
  - dashboard.yaml
images:
  - name: pawl
    newTag: 1.0.0
patches:
  - path: every-pod.yaml
    target:
      kind: Deployment|StatefulSet
  - path: monitored.yaml
    target:
      name: pawl-(sequencer|engine|books|calibrator|risk-monitor)
      kind: Deployment|StatefulSet
