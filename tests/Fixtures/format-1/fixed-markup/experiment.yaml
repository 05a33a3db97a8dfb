title: fixed-markup
case: three-bus
market:
  type: spot
  demand_noise: 0
  min_steps: 24
  held_out_share: 0.2
  evaluation_days: 6
  observe_prices: true
  price_levels: 1
offers:
  vary: intercept
  steps: 3
  per: unit
settlement:
  rule: nodal
agents:
  algorithm: fixed-markup
  markup: 1.2
training:
  episodes: 0
  curve_points: 1
  gap_tolerance: 0.01
seeds: 1
variants:
  default: {}
