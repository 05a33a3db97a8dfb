# Small enough to learn in: like units are merged, the thermal units stay on, and no reserve is held.
description: The mean day of fourteen-bus-week in four periods, for bidding in the blocks market.
base: fourteen-bus-week
replace: [generators, blocks]
period_minutes: 360
load_scale: [0.61, 0.85, 0.88, 0.85]

generators:
  - {name: Nuclear, technology: nuclear, bus: 3, max_mw: 380, marginal_cost: 280}
  - {name: Hydro, technology: hydro, bus: 6, max_mw: 300, marginal_cost: 280}
  - {name: Wind1, technology: wind, bus: 2, max_mw: 280, marginal_cost: 200,
     availability: &wind [0.47, 0.35, 0.25, 0.38]}
  - {name: Wind2, technology: wind, bus: 14, max_mw: 280, marginal_cost: 200, availability: *wind}
  - {name: PV1, technology: pv, bus: 1, max_mw: 400, marginal_cost: 180, availability: &sun [0, 0.30, 0.39, 0]}
  - {name: PV2, technology: pv, bus: 11, max_mw: 400, marginal_cost: 180, availability: *sun}
  - {name: Coal1, technology: coal, bus: 2, max_mw: 180, cost_steps: [[60, 330], [120, 360], [180, 390]],
     min_mw: 20, initial_mw: 40, initial_hours: 0, min_up_hours: 24}
  - {name: Coal2, technology: coal, bus: 14, max_mw: 180, cost_steps: [[60, 340], [120, 370], [180, 400]],
     min_mw: 20, initial_mw: 40, initial_hours: 0, min_up_hours: 24}
  - {name: Gas1, technology: gas, bus: 1, max_mw: 180, cost_steps: [[60, 450], [120, 490], [180, 530]],
     min_mw: 20, initial_mw: 40, initial_hours: 0, min_up_hours: 24}
  - {name: Gas2, technology: gas, bus: 11, max_mw: 180, cost_steps: [[60, 460], [120, 500], [180, 540]],
     min_mw: 20, initial_mw: 40, initial_hours: 0, min_up_hours: 24}
  - {name: LA1, technology: aggregator, bus: 3, max_mw: 60, marginal_cost: 320}
  - {name: LA2, technology: aggregator, bus: 13, max_mw: 60, marginal_cost: 320}

blocks:
  orders:
    - {unit: Nuclear, type: sustaining, mw: 304, price: 280, min_share: 1}
    - {unit: Hydro, type: sustaining, mw: 240, price: 280}
    - {unit: Wind1, type: flux, price: 200}
    - {unit: Wind2, type: flux, price: 200}
    - {unit: PV1, type: flux, price: 180}
    - {unit: PV2, type: flux, price: 180}
  aggregators:
    - {units: [LA1, LA2], max_mwh_per_day: 60, from_hour: 11, to_hour: 21}
  regulation:
    providers:
      - {units: [Coal1, Coal2], capacity_price: 12, mileage_price: 18, capacity_share: 0.075, mileage_ratio: 7,
         accuracy: 0.17, response: 0.43, speed: 0.10}
      - {units: [Gas1, Gas2], capacity_price: 15, mileage_price: 12, capacity_share: 0.15, mileage_ratio: 13,
         accuracy: 0.73, response: 0.81, speed: 0.11}
      - {units: [LA1, LA2], capacity_price: 21, mileage_price: 9, capacity_share: 0.5, mileage_ratio: 20,
         accuracy: 1.00, response: 1.00, speed: 0.85}
  price_floor: 0
  renewable: [nuclear, hydro, wind, pv]
