layered-config:
  env-prefix: ACME # ACME_SHOP_WORKERS=16
  layers: # later wins
    - sops:classpath:secrets.enc.yaml
    - optional:dotenv:.env
    - optional:file:live.yml
  sops:
    # A throw-away key, so that the sample runs as cloned. A real key never goes in the jar.
    age-key-files: classpath:demo-age-key.txt
  mask-logs: true # cuts known secrets from every log event
  watch:
    enabled: true

shop:
  name: Corner Shop
  greeting: Welcome to ${shop.name}
  workers: 4
  database:
    url: postgresql://localhost/shop
  carriers:
    post:
      url: https://post.example.com
    courier:
      url: https://courier.example.com
      timeout: 2s

# With no url, Boot keeps the orders in memory, in H2. A deployment adds its driver and
# url: jdbc:${shop.database.url}
spring:
  datasource:
    username: ${shop.database.username}
    password: ${shop.database.password}

# Hikari logs its first connection, and H2 describes that by the account's name, which is a secret here.
# It is in upper case there, so mask-logs does not find it.
logging:
  level:
    com.zaxxer.hikari.pool: warn

server:
  address: 127.0.0.1

# Open to anyone who reaches the port, which is why the sample listens on loopback only.
management:
  endpoints:
    web:
      exposure:
        include: health, info, metrics, env, configprops, layers, refresh
  endpoint:
    health:
      show-details: always
    env:
      show-values: always
    configprops:
      show-values: always
    layers:
      show-values: always
      access: unrestricted
