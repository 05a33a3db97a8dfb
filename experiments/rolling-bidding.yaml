title: Bidding under five designs of a rolling market
description: >-
  Two generators with tight ramps learn the intercepts of their offers for an evening peak, with MADDPG. An offer
  stands in the day-ahead market and in every real-time round, and demand departs from its forecast at random. Best
  responses are searched for, so the Nash gap is a lower bound. The ramps and the load shape are synthetic.

case:
  base: three-bus
  period_minutes: 30
  generators:
    - {name: G1, ramp_up_mw_per_hour: 30, ramp_down_mw_per_hour: 30}
    - {name: G2, ramp_up_mw_per_hour: 120, ramp_down_mw_per_hour: 120}
  load_scale: [0.7, 0.75, 0.95, 1.25, 1.3, 1.2, 0.9, 0.75]
market:
  type: rolling
  look_ahead: 4
  forecasts:
    - error: {deviation: 0.03, persistence: 0.8}    # all demand errs together
  evaluation_draws: 6
offers: {vary: intercept, range: [0.5, 2.5]}        # multiples of each unit's true intercept
agents: {algorithm: maddpg}
training: {episodes: 1200, curve_points: 4}
seeds: 3

variants:
  look-ahead: {settlement: {rule: look-ahead}}
  myopic: {settlement: {rule: myopic}}
  multi-interval: {settlement: {rule: multi-interval}}
  priority: {settlement: {rule: priority}}
  temporal-price: {settlement: {rule: temporal-price}}
