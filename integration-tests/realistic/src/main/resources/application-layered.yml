layered-config:
  layers:
    - sops:classpath:secrets.enc.yaml
    - optional:file:bookshop.yml

spring:
  datasource:
    username: ${shop.database.username}
    password: ${shop.database.password}

management:
  endpoint:
    layers:
      access: unrestricted

shop:
  payments:
    attempts: 3
    currency: EUR
