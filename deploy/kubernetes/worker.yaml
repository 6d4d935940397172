apiVersion: apps/v1
kind: Deployment
metadata:
  name: gannet-worker
spec:
  # scaling.yaml sets the number of replicas.
  selector:
    matchLabels:
      app: gannet-worker
  template:
    metadata:
      labels:
        app: gannet-worker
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
        - name: worker
          image: gannet
          args: [worker, --slots, "32"]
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
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 4Gi }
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
