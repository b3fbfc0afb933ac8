# Wrong on purpose, to show the report.
shop:
  nmae: Outlet
  workers: 500
  carriers:
    courier:
      timeout: soon
  payments:
    mode: live
