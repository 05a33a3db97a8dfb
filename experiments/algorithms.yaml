title: MADDPG, DQN and WoLF-PHC on the 30-bus game
description: >-
  Six generators learn the intercepts of their offers under nodal pricing, with each of three algorithms in turn. As in
  Table 5 of Gao et al. (2025), they are compared by the mean and spread of strategy and return over seeds. The Nash
  gap is added, since a steady strategy need not be a good one.

case: thirty-bus
market: {type: spot}
offers: {vary: intercept, range: [0, 3]}    # multiples of each unit's true intercept
settlement: {rule: nodal}
agents: {discount: 0}                       # the one-shot game, whose equilibrium is known
seeds: 5

variants:
  # Continuous offers; each critic sees all offers while training.
  maddpg: {agents: {algorithm: maddpg}}

  # A network values 61 evenly spaced offers; rivals are not modelled.
  dqn: {agents: {algorithm: dqn}}

  # A table and a mixed strategy over the same offers; learns faster while losing.
  wolf-phc: {agents: {algorithm: wolf-phc}}
