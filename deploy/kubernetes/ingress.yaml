# For clusters that still run the retired ingress-nginx; others take httproute.yaml.
# Its defaults of 1 MB and 60 s would cut in before the service's limits.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: saddle
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: 512m # --max-body
    nginx.ingress.kubernetes.io/proxy-read-timeout: "310" # longer than --max-time
    nginx.ingress.kubernetes.io/proxy-next-upstream: error http_503 non_idempotent
spec:
  ingressClassName: nginx
  rules:
    - host: saddle.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: saddle, port: {name: http}}
