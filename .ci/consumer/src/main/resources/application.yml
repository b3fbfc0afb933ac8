layered-config:
  env-prefix: ACME
  layers:
    - sops:classpath:secrets.enc.yaml
shop:
  workers: 2
server:
  address: 127.0.0.1
  port: 0
  shutdown: immediate
management.endpoints.web.exposure.include: info
