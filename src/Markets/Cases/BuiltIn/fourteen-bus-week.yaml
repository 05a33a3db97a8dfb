# Units, declared prices and regulation offers: Tables 4 to 7 of Energies 16, 5413 (2023).
# Reactances, taps and the spread of load: the IEEE 14-bus test system.
# The paper gives the rest only in figures or not at all. What is marked "assumed" or "synthetic" is ours. Money is RMB.
description: Block orders and regulation on 14 buses over a synthetic week (after Energies 16, 5413).
value_of_lost_load: 1500  # assumed

lines:  # limits assumed
  - {from: 1, to: 2, x: 0.05917, limit_mw: 250}
  - {from: 1, to: 5, x: 0.22304, limit_mw: 250}
  - {from: 2, to: 3, x: 0.19797, limit_mw: 250}
  - {from: 2, to: 4, x: 0.17632, limit_mw: 250}
  - {from: 2, to: 5, x: 0.17388, limit_mw: 250}
  - {from: 3, to: 4, x: 0.17103, limit_mw: 250}
  - {from: 4, to: 5, x: 0.04211, limit_mw: 250}
  - {from: 4, to: 7, x: 0.20912, tap: 0.978, limit_mw: 160}
  - {from: 4, to: 9, x: 0.55618, tap: 0.969, limit_mw: 160}
  - {from: 5, to: 6, x: 0.25202, tap: 0.932, limit_mw: 160}
  - {from: 6, to: 11, x: 0.1989, limit_mw: 160}
  - {from: 6, to: 12, x: 0.25581, limit_mw: 160}
  - {from: 6, to: 13, x: 0.13027, limit_mw: 160}
  - {from: 7, to: 8, x: 0.17615, limit_mw: 160}
  - {from: 7, to: 9, x: 0.11001, limit_mw: 160}
  - {from: 9, to: 10, x: 0.0845, limit_mw: 160}
  - {from: 9, to: 14, x: 0.27038, limit_mw: 160}
  - {from: 10, to: 11, x: 0.19207, limit_mw: 160}
  - {from: 12, to: 13, x: 0.19988, limit_mw: 160}
  - {from: 13, to: 14, x: 0.34802, limit_mw: 160}

# Assumed: all costs but those of nuclear, hydro and the aggregators; minimum times; initial outputs; the aggregators'
# size, buses and owners.
generators:
  - {name: Nuclear, technology: nuclear, bus: 3, min_mw: 300, max_mw: 380, marginal_cost: 280, initial_mw: 304,
     ramp_up_mw_per_hour: 160, ramp_down_mw_per_hour: 160, startup_cost: 300000, min_down_hours: 24}
  - {name: Hydro1, technology: hydro, bus: 6, min_mw: 30, max_mw: 100, marginal_cost: 280, initial_mw: 80,
     ramp_up_mw_per_hour: 100, ramp_down_mw_per_hour: 100}
  - {name: Hydro2, technology: hydro, bus: 6, min_mw: 30, max_mw: 100, marginal_cost: 280, initial_mw: 80,
     ramp_up_mw_per_hour: 100, ramp_down_mw_per_hour: 100}
  - {name: Hydro3, technology: hydro, bus: 6, min_mw: 30, max_mw: 100, marginal_cost: 280, initial_mw: 80,
     ramp_up_mw_per_hour: 100, ramp_down_mw_per_hour: 100}
  - name: Wind1
    technology: wind
    bus: 2
    max_mw: 140
    marginal_cost: 200
    availability: &wind  # synthetic: stronger at night, and drifting from day to day
      [0.46, 0.47, 0.47, 0.47, 0.46, 0.44, 0.41, 0.38, 0.35, 0.32, 0.29, 0.26,
       0.24, 0.23, 0.22, 0.23, 0.24, 0.26, 0.28, 0.31, 0.33, 0.36, 0.39, 0.41,
       0.42, 0.43, 0.43, 0.43, 0.41, 0.39, 0.37, 0.34, 0.31, 0.28, 0.25, 0.23,
       0.21, 0.20, 0.20, 0.21, 0.23, 0.25, 0.28, 0.31, 0.35, 0.39, 0.43, 0.46,
       0.49, 0.51, 0.52, 0.53, 0.52, 0.51, 0.48, 0.46, 0.43, 0.39, 0.36, 0.33,
       0.31, 0.29, 0.28, 0.28, 0.29, 0.31, 0.33, 0.36, 0.38, 0.41, 0.43, 0.45,
       0.46, 0.46, 0.45, 0.43, 0.41, 0.38, 0.35, 0.32, 0.28, 0.25, 0.22, 0.19,
       0.17, 0.17, 0.17, 0.17, 0.18, 0.20, 0.22, 0.24, 0.27, 0.29, 0.32, 0.34,
       0.36, 0.37, 0.38, 0.38, 0.37, 0.36, 0.34, 0.32, 0.29, 0.27, 0.24, 0.22,
       0.21, 0.20, 0.21, 0.22, 0.23, 0.26, 0.29, 0.33, 0.37, 0.41, 0.45, 0.49,
       0.52, 0.55, 0.56, 0.57, 0.56, 0.55, 0.53, 0.50, 0.47, 0.43, 0.40, 0.37,
       0.35, 0.33, 0.32, 0.32, 0.34, 0.36, 0.39, 0.43, 0.47, 0.50, 0.54, 0.57,
       0.59, 0.60, 0.60, 0.59, 0.56, 0.54, 0.50, 0.46, 0.42, 0.38, 0.34, 0.30,
       0.28, 0.26, 0.26, 0.26, 0.28, 0.30, 0.33, 0.36, 0.40, 0.44, 0.47, 0.50]
  - {name: Wind2, technology: wind, bus: 2, max_mw: 140, marginal_cost: 200, availability: *wind}
  - {name: Wind3, technology: wind, bus: 14, max_mw: 140, marginal_cost: 200, availability: *wind}
  - {name: Wind4, technology: wind, bus: 14, max_mw: 140, marginal_cost: 200, availability: *wind}
  - name: PV1
    technology: pv
    bus: 1
    max_mw: 200
    marginal_cost: 180
    availability: &sun  # synthetic: clear and cloudy days
      [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.03, 0.15, 0.30, 0.45, 0.58, 0.67,
       0.70, 0.67, 0.58, 0.45, 0.30, 0.15, 0.03, 0.00, 0.00, 0.00, 0.00, 0.00,
       0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.02, 0.12, 0.24, 0.36, 0.46, 0.53,
       0.55, 0.53, 0.46, 0.36, 0.24, 0.12, 0.02, 0.00, 0.00, 0.00, 0.00, 0.00,
       0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.01, 0.06, 0.13, 0.19, 0.25, 0.29,
       0.30, 0.29, 0.25, 0.19, 0.13, 0.06, 0.01, 0.00, 0.00, 0.00, 0.00, 0.00,
       0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.03, 0.13, 0.26, 0.39, 0.50, 0.57,
       0.60, 0.57, 0.50, 0.39, 0.26, 0.13, 0.03, 0.00, 0.00, 0.00, 0.00, 0.00,
       0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.03, 0.16, 0.32, 0.49, 0.62, 0.72,
       0.75, 0.72, 0.62, 0.49, 0.32, 0.16, 0.03, 0.00, 0.00, 0.00, 0.00, 0.00,
       0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.02, 0.10, 0.19, 0.29, 0.37, 0.43,
       0.45, 0.43, 0.37, 0.29, 0.19, 0.10, 0.02, 0.00, 0.00, 0.00, 0.00, 0.00,
       0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.03, 0.14, 0.28, 0.42, 0.54, 0.62,
       0.65, 0.62, 0.54, 0.42, 0.28, 0.14, 0.03, 0.00, 0.00, 0.00, 0.00, 0.00]
  - {name: PV2, technology: pv, bus: 1, max_mw: 200, marginal_cost: 180, availability: *sun}
  - {name: PV3, technology: pv, bus: 11, max_mw: 200, marginal_cost: 180, availability: *sun}
  - {name: PV4, technology: pv, bus: 11, max_mw: 200, marginal_cost: 180, availability: *sun}
  - {name: Coal1, technology: coal, bus: 2, min_mw: 20, max_mw: 180, cost_steps: [[60, 330], [120, 360], [180, 390]],
     ramp_up_mw_per_hour: 36, ramp_down_mw_per_hour: 36, startup_cost: 20000, min_up_hours: 6, min_down_hours: 6,
     initial_mw: 40}
  - {name: Coal2, technology: coal, bus: 14, min_mw: 20, max_mw: 180, cost_steps: [[60, 340], [120, 370], [180, 400]],
     ramp_up_mw_per_hour: 36, ramp_down_mw_per_hour: 36, startup_cost: 20000, min_up_hours: 6, min_down_hours: 6,
     initial_mw: 40}
  - {name: Gas1, technology: gas, bus: 1, min_mw: 20, max_mw: 180, cost_steps: [[60, 450], [120, 490], [180, 530]],
     ramp_up_mw_per_hour: 120, ramp_down_mw_per_hour: 120, startup_cost: 5000, initial_mw: 40}
  - {name: Gas2, technology: gas, bus: 11, min_mw: 20, max_mw: 180, cost_steps: [[60, 460], [120, 500], [180, 540]],
     ramp_up_mw_per_hour: 120, ramp_down_mw_per_hour: 120, startup_cost: 5000, initial_mw: 40}
  - {name: LA1, technology: aggregator, owner: Aggregator1, bus: 2, max_mw: 20, marginal_cost: 320}
  - {name: LA2, technology: aggregator, owner: Aggregator1, bus: 3, max_mw: 20, marginal_cost: 320}
  - {name: LA3, technology: aggregator, owner: Aggregator1, bus: 4, max_mw: 20, marginal_cost: 320}
  - {name: LA4, technology: aggregator, owner: Aggregator2, bus: 9, max_mw: 20, marginal_cost: 320}
  - {name: LA5, technology: aggregator, owner: Aggregator2, bus: 13, max_mw: 20, marginal_cost: 320}
  - {name: LA6, technology: aggregator, owner: Aggregator2, bus: 14, max_mw: 20, marginal_cost: 320}

loads:  # assumed: five times the test system's at the peak
  - {bus: 2, mw: 108.5}
  - {bus: 3, mw: 471}
  - {bus: 4, mw: 239}
  - {bus: 5, mw: 38}
  - {bus: 6, mw: 56}
  - {bus: 9, mw: 147.5}
  - {bus: 10, mw: 45}
  - {bus: 11, mw: 17.5}
  - {bus: 12, mw: 30.5}
  - {bus: 13, mw: 67.5}
  - {bus: 14, mw: 74.5}
load_scale:  # synthetic: five working days and a weekend, from Monday at midnight
  [0.65, 0.62, 0.60, 0.59, 0.60, 0.64, 0.72, 0.80, 0.87, 0.91, 0.93, 0.92,
   0.87, 0.86, 0.87, 0.88, 0.91, 0.96, 0.98, 0.97, 0.93, 0.85, 0.76, 0.69,
   0.66, 0.63, 0.61, 0.60, 0.61, 0.65, 0.73, 0.82, 0.89, 0.93, 0.95, 0.94,
   0.89, 0.88, 0.89, 0.90, 0.93, 0.98, 1.00, 0.99, 0.95, 0.87, 0.78, 0.70,
   0.66, 0.63, 0.61, 0.60, 0.61, 0.65, 0.73, 0.82, 0.89, 0.93, 0.95, 0.94,
   0.89, 0.88, 0.89, 0.90, 0.93, 0.98, 1.00, 0.99, 0.95, 0.87, 0.78, 0.70,
   0.65, 0.62, 0.60, 0.59, 0.60, 0.64, 0.72, 0.81, 0.88, 0.92, 0.94, 0.93,
   0.88, 0.87, 0.88, 0.89, 0.92, 0.97, 0.99, 0.98, 0.94, 0.86, 0.77, 0.69,
   0.64, 0.61, 0.59, 0.58, 0.59, 0.63, 0.71, 0.80, 0.86, 0.90, 0.92, 0.91,
   0.86, 0.85, 0.86, 0.87, 0.90, 0.95, 0.97, 0.96, 0.92, 0.84, 0.76, 0.68,
   0.61, 0.58, 0.56, 0.55, 0.56, 0.60, 0.67, 0.75, 0.82, 0.86, 0.87, 0.86,
   0.82, 0.81, 0.82, 0.83, 0.86, 0.90, 0.92, 0.91, 0.87, 0.80, 0.72, 0.64,
   0.59, 0.57, 0.55, 0.54, 0.55, 0.59, 0.66, 0.74, 0.80, 0.84, 0.85, 0.85,
   0.80, 0.79, 0.80, 0.81, 0.84, 0.88, 0.90, 0.89, 0.85, 0.78, 0.70, 0.63]

blocks:
  # Table 5's 7,296 and 5,760 MWh are a day at 80% of capacity. The minimum shares keep units above min_mw.
  # Coal, gas and the aggregators have no orders, so their cost curves are their adjustment blocks.
  orders:
    - {unit: Nuclear, type: sustaining, mw: 304, price: 280, min_share: 1, each_day: true}
    - {unit: Hydro1, type: sustaining, mw: 80, price: 280, min_share: 0.375, each_day: true}
    - {unit: Hydro2, type: sustaining, mw: 80, price: 280, min_share: 0.375, each_day: true}
    - {unit: Hydro3, type: sustaining, mw: 80, price: 280, min_share: 0.375, each_day: true}
    - {unit: Wind1, type: flux, price: 200, each_day: true}
    - {unit: Wind2, type: flux, price: 200, each_day: true}
    - {unit: Wind3, type: flux, price: 200, each_day: true}
    - {unit: Wind4, type: flux, price: 200, each_day: true}
    - {unit: PV1, type: flux, price: 180, each_day: true}
    - {unit: PV2, type: flux, price: 180, each_day: true}
    - {unit: PV3, type: flux, price: 180, each_day: true}
    - {unit: PV4, type: flux, price: 180, each_day: true}
  aggregators:  # Table 6's 120 MWh is read as a day's total for all six
    - {units: [LA1, LA2, LA3, LA4, LA5, LA6], max_mwh_per_day: 20, from_hour: 11, to_hour: 21}
  regulation:
    share_of_demand: 0.1
    providers:
      - {units: [Coal1, Coal2], capacity_price: 12, mileage_price: 18, capacity_share: 0.075, mileage_ratio: 7,
         accuracy: 0.17, response: 0.43, speed: 0.10}
      - {units: [Gas1, Gas2], capacity_price: 15, mileage_price: 12, capacity_share: 0.15, mileage_ratio: 13,
         accuracy: 0.73, response: 0.81, speed: 0.11}
      - {units: [LA1, LA2, LA3, LA4, LA5, LA6], capacity_price: 21, mileage_price: 9, capacity_share: 0.5,
         mileage_ratio: 20, accuracy: 1.00, response: 1.00, speed: 0.85}
  reserve_up_share: 0.03    # assumed
  reserve_down_share: 0.01  # assumed
  price_floor: 0            # assumed
  renewable: [nuclear, hydro, wind, pv]  # the paper counts nuclear as renewable
