# Name your registry below, and your Gateway and host in httproute.yaml. Then:
#     kubectl apply -k deploy/kubernetes
# On a cluster that still runs ingress-nginx, list ingress.yaml in place of httproute.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [deployment.yaml, service.yaml, scaling.yaml, httproute.yaml]
images:
  - name: saddle
    newName: registry.example.com/saddle
    newTag: 1.0.0
