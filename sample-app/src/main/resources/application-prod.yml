# A deployment's profile, which a test checks without any key.
shop:
  database:
    url: ${DATABASE_URL}
