# Reactances and the split of the load: the 9-bus system as published in MATPOWER's case9.
# Units: Table 1 of Feng, Dong and Wang (2023), doi 10.3389/fenrg.2023.1170138.
# Assumed: half-hour intervals, to which that table's ramp rates apply; line limits four times case9's,
# to suit the larger units; the value of lost load.
description: Three units with tight ramps on the 9-bus system, over a synthetic day of 48 intervals (Feng et al. 2023).
period_minutes: 30
value_of_lost_load: 1000
lines:
  - {from: 1, to: 4, x: 0.0576, limit_mw: 1000}
  - {from: 4, to: 5, x: 0.092, limit_mw: 1000}
  - {from: 5, to: 6, x: 0.17, limit_mw: 600}
  - {from: 3, to: 6, x: 0.0586, limit_mw: 1200}
  - {from: 6, to: 7, x: 0.1008, limit_mw: 600}
  - {from: 7, to: 8, x: 0.072, limit_mw: 1000}
  - {from: 8, to: 2, x: 0.0625, limit_mw: 1000}
  - {from: 8, to: 9, x: 0.161, limit_mw: 1000}
  - {from: 9, to: 4, x: 0.085, limit_mw: 1000}
generators:
  - {name: G1, bus: 1, marginal_cost: 10, max_mw: 800, ramp_up_mw_per_hour: 160, ramp_down_mw_per_hour: 160}
  - {name: G2, bus: 2, marginal_cost: 50, max_mw: 500, ramp_up_mw_per_hour: 150, ramp_down_mw_per_hour: 150}
  - {name: G3, bus: 3, marginal_cost: 100, max_mw: 500, ramp_up_mw_per_hour: 400, ramp_down_mw_per_hour: 400}
loads:
  - {bus: 5, mw: 286}
  - {bus: 7, mw: 317}
  - {bus: 9, mw: 397}
# Synthetic, in GW from midnight on: a sharp morning rise, a midday dip, a sharper evening rise and a late fall.
load_scale: [0.763, 0.724, 0.691, 0.662, 0.644, 0.631, 0.623, 0.632, 0.654, 0.683, 0.722, 0.781,
             0.904, 1.123, 1.331, 1.422, 1.454, 1.433, 1.392, 1.334, 1.241, 1.063, 0.872, 0.774,
             0.733, 0.712, 0.721, 0.754, 0.792, 0.843, 0.911, 0.994, 1.102, 1.403, 1.524, 1.571,
             1.552, 1.513, 1.461, 1.404, 1.342, 1.273, 1.101, 0.954, 0.882, 0.843, 0.811, 0.784]
