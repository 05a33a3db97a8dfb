title: ddpg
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
  algorithm: ddpg
  critic: own
  critic_hidden_units: 4
  critic_learning_rate: 0.01
  noise: 0.5
  twin_critics: false
  policy_delay: 1
  target_smoothing: 0
  target_rate: 0.05
  hidden_units: 4
  learning_rate: 0.003
  batch_size: 4
  device: cpu
training:
  episodes: 4
  curve_points: 1
  gap_tolerance: 0.01
seeds: 1
variants:
  default: {}
