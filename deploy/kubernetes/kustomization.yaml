# Make the namespace and the secret "gannet" first, as docs/deployment.md shows. Then:
#   kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: gannet
resources:
  - api.yaml
  - worker.yaml
  - scaling.yaml
images:
  - name: gannet
    newName: registry.example.com/gannet
    newTag: 0.1.0
