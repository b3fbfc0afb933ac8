spring:
  application:
    name: bookshop
  main:
    banner-mode: "off"
  datasource:
    url: jdbc:h2:mem:bookshop;DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE
    username: ${DATABASE_USER:bookshop}
    password: ${DATABASE_PASSWORD:local-only}
    hikari:
      # No pool-name, as in most applications: Hikari then numbers its pools in a system property.
      maximum-pool-size: 8
      minimum-idle: 2
      connection-timeout: 20000
      max-lifetime: 1200000
      auto-commit: false
  jpa:
    open-in-view: false
    hibernate:
      ddl-auto: validate
    properties:
      hibernate.jdbc.time_zone: UTC
      hibernate.jdbc.batch_size: 25
      hibernate.order_inserts: true
      hibernate.order_updates: true
      hibernate.connection.provider_disables_autocommit: true
      hibernate.query.fail_on_pagination_over_collection_fetch: true
  data:
    web:
      pageable:
        default-page-size: 20
        max-page-size: 100
  flyway:
    locations: classpath:db/migration
    validate-migration-naming: true
    placeholders:
      owner: ${spring.application.name}
  cache:
    cache-names: books
    caffeine:
      spec: maximumSize=500,expireAfterWrite=10m,recordStats
  messages:
    basename: messages
    fallback-to-system-locale: false
  thymeleaf:
    mode: HTML
    cache: true
  jackson:
    default-property-inclusion: non_null
    time-zone: UTC
  mvc:
    problemdetails:
      enabled: true
    format:
      date: iso
  web:
    locale: en
    resources:
      cache:
        cachecontrol:
          max-age: 12h
          cache-public: true
  servlet:
    multipart:
      max-file-size: ${shop.catalog.covers.max-size}
      max-request-size: 10MB
  task:
    execution:
      thread-name-prefix: ${spring.application.name}-task-
      pool:
        core-size: 2
        max-size: 16
        queue-capacity: 1000
  security:
    user:
      name: operator
      password: "{noop}${OPERATOR_PASSWORD:local-only}"
      roles: OPERATOR
  lifecycle:
    timeout-per-shutdown-phase: 20s

server:
  address: 127.0.0.1
  port: ${PORT:8080}
  forward-headers-strategy: native
  compression:
    enabled: true
    mime-types: text/html, text/css, application/json
    min-response-size: 2KB
  servlet:
    session:
      timeout: 30m
      cookie:
        http-only: true
        same-site: lax
  tomcat:
    accept-count: 50
    threads:
      max: 50
      min-spare: 4

management:
  endpoints:
    web:
      exposure:
        include: [ health, info, metrics, beans, configprops, env, loggers, caches, flyway, refresh, layers ]
  endpoint:
    configprops:
      show-values: always
    health:
      show-details: when-authorized
      roles: OPERATOR
      probes:
        enabled: true
      group:
        live:
          include: ping
        readiness:
          include: readinessState, db
          show-components: always
  info:
    env:
      enabled: true
  metrics:
    tags:
      application: ${spring.application.name}
    distribution:
      percentiles-histogram:
        http.server.requests: true
      slo:
        "[http.server.requests]": 100ms, 500ms

info:
  shop:
    name: ${shop.name}

logging:
  group:
    persistence: org.hibernate, org.flywaydb, com.zaxxer.hikari
  level:
    root: info
    persistence: warn
    example.bookshop: debug

shop:
  name: Corner Books
  opens: 9
  catalog:
    page-size: 2
    genres:
      - fiction
      - history
      - travel
    discounts:
      student: 10
      "[book.club]": 15
    covers:
      max-size: 2MB
      max-age: 7d
  shipping:
    free-from: 30
    carriers:
      post:
        fee: 3.90
        tracked: false
        countries: [ DE, AT, CH ]
      next-day:
        fee: 9.50
        countries: DE

---
spring:
  config:
    activate:
      on-profile: production
server:
  address: 0.0.0.0
management:
  endpoint:
    configprops:
      show-values: never
logging:
  structured:
    format:
      console: ecs
