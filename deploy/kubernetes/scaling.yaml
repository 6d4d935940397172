# Needs KEDA, which reads the depth of the queue straight from the API's /metrics.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: gannet-metrics
spec:
  secretTargetRef:
    - parameter: token
      name: gannet
      key: GANNET_METRICS_TOKEN
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: gannet-worker
spec:
  scaleTargetRef:
    name: gannet-worker
  # Never none: workers also fire schedules and send webhooks.
  minReplicaCount: 1
  # Each node takes its own connections to PostgreSQL, so raise max_connections with this.
  maxReplicaCount: 10
  triggers:
    - type: metrics-api
      authenticationRef:
        name: gannet-metrics
      metadata:
        url: http://gannet-api.gannet.svc/metrics
        format: prometheus
        valueLocation: gannet_queue_depth
        # For each worker, and so the same as its --slots.
        targetValue: "32"
        authMode: bearer
