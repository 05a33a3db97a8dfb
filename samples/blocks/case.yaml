# bidlab clear samples/blocks/case.yaml --market blocks
description: A small made-up order book over four hours.
generators:
  - {name: Wind, technology: wind, max_mw: 80, marginal_cost: 5}
  - {name: Gas, technology: gas, max_mw: 100, marginal_cost: 60}    # no orders: it offers its cost
loads:
  - {name: Town, mw: [70, 100, 140, 90]}
blocks:
  order_book: orders.csv
