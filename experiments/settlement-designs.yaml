title: Five settlement designs on the 30-bus day
description: >-
  Six generators learn the intercepts of their offers, hour by hour, with MADDPG. Only the rule that turns
  dispatch into money differs between the variants. The daily load shape is synthetic.

case: thirty-bus-day
market: {type: spot}
offers: {vary: intercept, range: [0, 3]}    # multiples of each unit's true intercept
agents: {algorithm: maddpg, discount: 0}    # each hour is played for its own profit
seeds: 3

variants:
  # Everyone trades at the price at their own bus.
  nodal: {settlement: {rule: nodal}}

  # Sellers receive the area under their offers; buyers pay the average cost.
  pay-as-bid: {settlement: {rule: pay-as-bid}}

  # One tariff: the mean nodal price when all offer their true cost.
  fixed: {settlement: {rule: fixed}}

  # Valley, flat and peak tariffs with the same load-weighted mean.
  time-of-use: {settlement: {rule: time-of-use}}

  # Sellers receive their offers and half of the way to the nodal payment.
  bargaining: {settlement: {rule: bargaining, share: 0.5}}
