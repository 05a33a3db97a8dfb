title: Reserve bought for scenarios, against a fixed requirement
description: >-
  Tables I and II of Shi et al. on a synthetic two-area network, at true costs. Reserve prices, reserve limits and ramp
  limits are assumed. To use the IEEE 118-bus system, add --set case=PATH/TO/pglib_opf_case118_ieee.m.

case: two-area
market:
  type: reserve
  reserve:
    # Table I: each hour's load as a share of the case's.
    load_coefficients: [0.38, 0.35, 0.38, 0.38, 0.37, 0.37, 0.54, 0.78, 0.88, 0.96, 0.98, 1,
                        1, 0.92, 0.84, 0.73, 0.67, 0.62, 0.66, 0.69, 0.67, 0.6, 0.52, 0.4]
    # Table II. The paper's load 119, which moves against the rest, is here the largest load.
    scenarios:
      - {probability: 0.07, load_change: -0.03, contrary: true}
      - {probability: 0.07, load_change: 0.03, contrary: true}
      - {probability: 0.01, outages: [21], load_change: -0.03, contrary: true}
      - {probability: 0.01, outages: [21], load_change: 0.03, contrary: true}
      - {probability: 0.08, outages: [21]}
      - {probability: 0.01, outages: [55], load_change: -0.03, contrary: true}
      - {probability: 0.01, outages: [55], load_change: 0.03, contrary: true}
      - {probability: 0.08, outages: [55]}
    reserve_cost_share: 0.2       # assumed
    reserve_limit_share: 0.2      # assumed
    ramp_share: 0.5               # assumed
    shedding_price: 1000          # assumed
offers: {players: []}             # nobody bids: the paper takes offers as true
seeds: 1

variants:
  scenario: {}
  traditional-1: {market: {model: traditional, requirement: 0.01}}
  traditional-3: {market: {model: traditional, requirement: 0.03}}
  traditional-5: {market: {model: traditional, requirement: 0.05}}
  traditional-8: {market: {model: traditional, requirement: 0.08}}
  traditional-12: {market: {model: traditional, requirement: 0.12}}
  traditional-16: {market: {model: traditional, requirement: 0.16}}
