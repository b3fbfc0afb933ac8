shop.name: Corner
---
spring.config.activate.on-profile: stores
layered-config.layers: [ "vault:secret/shop/", "optional:gcp-sm:shop-*" ]
shop.password: ${aws-sm@arn:aws:secretsmanager:eu-west-1:1:secret:db#password}
---
spring.config.activate.on-profile: prod
shop.name: ${SHOP_TITLE}
shop.password: ${unread@prod/db#password}
---
spring.config.activate.on-profile: wrong
shop.wrokers: 2
shop.workers: many
