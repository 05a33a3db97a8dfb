# Figures: Li and Bo (2010), "Small Test Systems for Power System Economic Studies".
description: The PJM 5-bus system, whose five sellers have flat costs (Li and Bo 2010).
lines:
  - {from: 1, to: 2, x: 0.0281, limit_mw: 400}
  - {from: 1, to: 4, x: 0.0304}
  - {from: 1, to: 5, x: 0.0064}
  - {from: 2, to: 3, x: 0.0108}
  - {from: 3, to: 4, x: 0.0297}
  - {from: 4, to: 5, x: 0.0297, limit_mw: 240}
generators:
  - {name: Alta, bus: 1, marginal_cost: 14, max_mw: 40}
  - {name: Park City, bus: 1, marginal_cost: 15, max_mw: 170}
  - {name: Solitude, bus: 3, marginal_cost: 30, max_mw: 520}
  - {name: Sundance, bus: 4, marginal_cost: 40, max_mw: 200}
  - {name: Brighton, bus: 5, marginal_cost: 10, max_mw: 600}
loads: [{bus: 2, mw: 300}, {bus: 3, mw: 300}, {bus: 4, mw: 400}]
