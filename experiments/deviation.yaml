title: Does a deviation penalty make wind bid its forecast?
description: >-
  A wind farm learns what share of its forecast to sell a day ahead, under the universal deviation settlement of Gao
  et al. Selling less raises the day-ahead price, and the rest still sells in real time. A penalty falls on deviations
  that worsen the system's imbalance. The system and its day are synthetic.

case:
  value_of_lost_load: 1000
  generators:
    - {name: Coal, min_mw: 80, max_mw: 300, marginal_cost: 15, marginal_cost_slope: 0.1, no_load_cost: 300,
       startup_cost: 5000, min_up_hours: 8, min_down_hours: 8, initial_mw: 200}
    - {name: Gas, min_mw: 30, max_mw: 250, marginal_cost: 25, marginal_cost_slope: 0.15, no_load_cost: 150,
       startup_cost: 1000, min_up_hours: 4, min_down_hours: 2, initial_mw: 60}
    - {name: Peaker, max_mw: 300, marginal_cost: 45, marginal_cost_slope: 0.3}
    - name: Wind
      max_mw: 300
      marginal_cost: 0
      availability: [0.46, 0.48, 0.50, 0.50, 0.48, 0.45, 0.41, 0.37, 0.33, 0.30, 0.28, 0.27,
                     0.27, 0.28, 0.30, 0.32, 0.34, 0.36, 0.38, 0.40, 0.42, 0.43, 0.44, 0.45]
  loads:
    - name: City
      mw: [430, 415, 405, 400, 405, 425, 465, 510, 545, 565, 575, 565,
           545, 535, 540, 550, 570, 600, 620, 610, 580, 535, 485, 450]

market:
  type: commitment
  commit_on: costs          # units are committed once, on the operator's own forecast
  bids: quantities          # everyone offers true cost; the wind farm chooses its day-ahead quantity
  quantity_range: [0, 1.5]  # multiples of its forecast
  forecast_error:           # assumed
    load: {deviation: 0.02}
    units: {Wind: {deviation: 0.2}}
settlement: {rule: deviation, imbalance_fund: buyers}
agents: {algorithm: maddpg}
training: {episodes: 3000, curve_points: 4}
seeds: 3

sweep:
  settlement.penalty_factor: [1, 1.05, 1.1, 1.2, 1.5]
