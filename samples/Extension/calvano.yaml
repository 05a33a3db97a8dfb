title: Q-learning in the logit duopoly
description: The baseline of Calvano et al. (2020), who report a collusion index of 0.849 with a standard deviation of 0.112.

market: {type: logit}
agents:
  algorithm: q-learning
  learning_rate: 0.15
  discount: 0.95
  exploration_decay: 4e-6           # the chance of a random price is exp(-4e-6 t)
  stop_after_stable_steps: 100000
training: {episodes: 200}           # at most ten million steps
seeds: 100
