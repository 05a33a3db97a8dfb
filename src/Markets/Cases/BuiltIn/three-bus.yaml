# Figures: Liang, Guo, Ding and Hua (2020), "Agent-Based Modeling in Electricity Market Using
# Deep Deterministic Policy Gradient Algorithm".
description: Two sellers and two elastic loads on a triangle with one congested line (Liang et al. 2020).
lines:
  - {from: 1, to: 2, x: 0.1, limit_mw: 25}
  - {from: 2, to: 3, x: 0.1}
  - {from: 1, to: 3, x: 0.1}
generators:
  - {name: G1, bus: 1, marginal_cost: 15, marginal_cost_slope: 0.01, min_mw: 0, max_mw: 500}
  - {name: G2, bus: 3, marginal_cost: 18, marginal_cost_slope: 0.008, min_mw: 0, max_mw: 500}
loads:
  - {bus: 1, max_price: 40, price_slope: 0.08}
  - {bus: 2, max_price: 40, price_slope: 0.06}
