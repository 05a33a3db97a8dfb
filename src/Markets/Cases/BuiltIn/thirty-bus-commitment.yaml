description: The 30-bus day with every line rated, and units that cost money to start and to keep on.
base: thirty-bus-day
# Ratings: the 30-bus system of Alsac and Stott (1974), as in MATPOWER's case30.
lines:
  - {from: 1, to: 2, limit_mw: 130}
  - {from: 1, to: 3, limit_mw: 130}
  - {from: 2, to: 4, limit_mw: 65}
  - {from: 3, to: 4, limit_mw: 130}
  - {from: 2, to: 5, limit_mw: 130}
  - {from: 2, to: 6, limit_mw: 65}
  - {from: 4, to: 6, limit_mw: 90}
  - {from: 5, to: 7, limit_mw: 70}
  - {from: 6, to: 7, limit_mw: 130}
  - {from: 6, to: 8, limit_mw: 32}
  - {from: 6, to: 9, limit_mw: 65}
  - {from: 6, to: 10, limit_mw: 32}
  - {from: 9, to: 11, limit_mw: 65}
  - {from: 9, to: 10, limit_mw: 65}
  - {from: 4, to: 12, limit_mw: 65}
  - {from: 12, to: 13, limit_mw: 65}
  - {from: 12, to: 14, limit_mw: 32}
  - {from: 12, to: 15, limit_mw: 32}
  - {from: 12, to: 16, limit_mw: 32}
  - {from: 14, to: 15, limit_mw: 16}
  - {from: 16, to: 17, limit_mw: 16}
  - {from: 15, to: 18, limit_mw: 16}
  - {from: 18, to: 19, limit_mw: 16}
  - {from: 19, to: 20, limit_mw: 32}
  - {from: 10, to: 20, limit_mw: 32}
  - {from: 10, to: 17, limit_mw: 32}
  - {from: 10, to: 21, limit_mw: 32}
  - {from: 10, to: 22, limit_mw: 32}
  - {from: 21, to: 22, limit_mw: 32}
  - {from: 15, to: 23, limit_mw: 16}
  - {from: 22, to: 24, limit_mw: 16}
  - {from: 23, to: 24, limit_mw: 16}
  - {from: 24, to: 25, limit_mw: 16}
  - {from: 25, to: 26, limit_mw: 16}
  - {from: 25, to: 27, limit_mw: 16}
  - {from: 28, to: 27, limit_mw: 65}
  - {from: 27, to: 29, limit_mw: 16}
  - {from: 27, to: 30, limit_mw: 16}
  - {from: 29, to: 30, limit_mw: 16}
  - {from: 8, to: 28, limit_mw: 32}
  - {from: 6, to: 28, limit_mw: 32}
# Assumed: three large units that run on from the day before, and three smaller ones that start the day off.
generators:
  - {name: G1, min_mw: 20, no_load_cost: 100, startup_cost: 800, min_up_hours: 8, min_down_hours: 6, initial_mw: 35}
  - {name: G2, min_mw: 15, no_load_cost: 80, startup_cost: 600, min_up_hours: 6, min_down_hours: 4, initial_mw: 30}
  - {name: G3, min_mw: 10, no_load_cost: 50, startup_cost: 100, min_up_hours: 2, min_down_hours: 2, initial_mw: 0}
  - {name: G4, min_mw: 15, no_load_cost: 80, startup_cost: 200, min_up_hours: 4, min_down_hours: 3, initial_mw: 0}
  - {name: G5, min_mw: 10, no_load_cost: 50, startup_cost: 100, min_up_hours: 2, min_down_hours: 2, initial_mw: 0}
  - {name: G6, min_mw: 25, no_load_cost: 120, startup_cost: 900, min_up_hours: 8, min_down_hours: 6, initial_mw: 40}
