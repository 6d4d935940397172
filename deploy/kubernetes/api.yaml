apiVersion: apps/v1
kind: Deployment
metadata:
  name: gannet-api
spec:
  replicas: 2
  selector:
    matchLabels:
      app: gannet-api
  template:
    metadata:
      labels:
        app: gannet-api
    spec:
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      # The variables made for services would pass for settings, as they start alike.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: api
          image: gannet
          args: [serve, --no-worker]
          envFrom:
            - secretRef:
                name: gannet
          env:
            - name: HOME
              value: /tmp
          ports:
            - name: http
              containerPort: 3000
          # A node listens only once it has reached the database and migrated it.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 10
            periodSeconds: 15
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            timeoutSeconds: 8
            periodSeconds: 10
            failureThreshold: 2
          # Lets the service stop sending requests before the server stops taking them.
          lifecycle:
            preStop:
              exec:
                command: [sleep, "5"]
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: gannet-api
spec:
  selector:
    app: gannet-api
  ports:
    - name: http
      port: 80
      targetPort: http
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gannet-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app: gannet-api
