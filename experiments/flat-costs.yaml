title: Settlement designs where costs are flat
description: >-
  Five sellers with flat costs on the PJM 5-bus system (Li and Bo 2010). Each gains by just undercutting a rival, so
  they have to mix their offers. They learn to by regret matching.

case: five-bus

# The top of the range stands for an offer cap of three times cost (assumed).
offers: {vary: markup, range: [1, 3]}
agents: {algorithm: regret-matching}
seeds: 3

variants:
  nodal: {settlement: {rule: nodal}}
  pay-as-bid: {settlement: {rule: pay-as-bid}}
  bargaining: {settlement: {rule: bargaining}}

# To see what learners that cannot mix make of it, add: --set agents.algorithm=maddpg
