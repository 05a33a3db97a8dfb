title: Do contract rules change offers, and congestion?
description: >-
  Wang et al. assert that Shanxi's rule (contract-volume) leads remote units to offer low, and so worsens congestion.
  Here six generators learn one offer for the day under that rule and under contract-for-difference, as their
  contracts grow from 0 to 110% of their output at true costs. The day is synthetic.

case: thirty-bus-commitment
market:
  type: commitment
  commit_on: costs          # units are committed once; offers set dispatch and prices
  make_whole: false         # it would insure offers below cost, and so blur the rules' own effect
offers: {vary: intercept, range: [0, 3]}
agents: {algorithm: maddpg, steps_per_update: 5}
training: {episodes: 4000, curve_points: 4}
seeds: 3

variants:
  contract-volume: {settlement: {rule: contract-volume}}
  contract-for-difference: {settlement: {rule: contract-for-difference}}

sweep:
  market.cover.share: [0, 0.3, 0.6, 0.9, 1.1]
