title: Tacit collusion on the 3-bus game
description: >-
  Two generators play the same hour for ever, remember the last price, and learn by Q-learning. The sweep makes them
  ever more patient. Prices above the equilibrium are collusion only if the forced deviation is punished.

case: three-bus
market: {type: spot, price_levels: 40, min_steps: 2000}   # the last mean price is all that a player remembers
offers: {vary: intercept, range: [1, 2]}                  # from true cost to the joint maximum
agents: {algorithm: q-learning, levels: 13}
training: {episodes: 750, curve_points: 15}
seeds: 10

sweep:
  agents.discount: [0, 0.5, 0.8, 0.9, 0.95, 0.98]
