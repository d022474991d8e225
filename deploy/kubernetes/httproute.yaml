# For any implementation of the Gateway API. That API has no limit on bodies, which leaves it to
# --max-body. If your gateway has a limit of its own, raise it to 512 MiB in that gateway's policy.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: saddle
spec:
  parentRefs:
    - name: public # your Gateway
  hostnames: [saddle.example.com]
  rules:
    - matches:
        - path: {type: PathPrefix, value: /}
      # Longer than --max-time, so that the service's own reply comes first.
      timeouts: {request: 310s, backendRequest: 310s}
      backendRefs:
        - {name: saddle, port: 80}
