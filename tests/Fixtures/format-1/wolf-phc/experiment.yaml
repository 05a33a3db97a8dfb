title: wolf-phc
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
  algorithm: wolf-phc
  learning_rate: 0.2
  final_learning_rate: 0.02
  lose_factor: 4
  exploration: 0.8
  final_exploration: 0.2
  final_reach: 0.02
  levels: 8
training:
  episodes: 4
  curve_points: 1
  gap_tolerance: 0.01
seeds: 1
variants:
  default: {}
