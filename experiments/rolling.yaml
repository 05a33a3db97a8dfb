title: Five designs of a rolling real-time market
description: >-
  The three units of Feng, Dong and Wang (2023) offer their true costs on the 9-bus system, over 48 intervals. The
  paper's load curve is not available, so ours is synthetic, and each design is also judged on 100 random curves and
  under growing forecast errors.

case: nine-bus-day
market:
  type: rolling
  look_ahead: 4                                 # intervals in a round, its own included
  robustness:
    load_curves: 100                            # with the same range and ramps as the case's
    forecast_errors: [0, 0.01, 0.02, 0.04]      # standard deviations, as shares of the load
    draws: 30
offers: {players: []}                           # nobody bids: every unit offers its cost
agents: {algorithm: truthful}
seeds: 1

variants:
  # Rounds look ahead, and only their first interval settles: the paper's "current" mechanism.
  look-ahead: {settlement: {rule: look-ahead}}

  # Each round sees only its own interval.
  myopic: {settlement: {rule: myopic}}

  # Every round settles its change to every interval that it covers.
  multi-interval: {settlement: {rule: multi-interval}}

  # The paper's proposal: the round in which ramps matter most settles first, then the interval's own.
  priority: {settlement: {rule: priority}}

  # Each unit's price includes its own ramp multipliers (Guo, Chen and Tong).
  temporal-price: {settlement: {rule: temporal-price}}

published:
  - {source: "Feng et al. 2023, Table 3", variant: look-ahead, key: price_deviation, value: 0.453}
  - {source: "Feng et al. 2023, Table 3", variant: priority, key: price_deviation, value: 0.418}
  - {source: "Feng et al. 2023, Table 3", variant: look-ahead,
     key: first_settlement_lost_opportunity_cost, value: 36650}
  - {source: "Feng et al. 2023, Table 3", variant: priority,
     key: first_settlement_lost_opportunity_cost, value: 25750}
