format: 1
name: Yacht harbor
description: >-
  The model of Basholli et al. (2016), which prints no data: widths, rents, targets, traffic and
  weather are illustrative. The layout counts on every berth being leased all year.
units: {money: thousand EUR, volume: m3}
harbor:
  width_m: 167
  channel_m: 25
  pooled: true
  sea_target_m: 192
  land_limit_m: 88
  income_target: 1800
  weights: {income: 3, sea: 40, land: 5}
  # The first 30 days fill the empty basin; the year after them counts.
  horizon_h: 9480
  warmup_h: 720
  fuel_dock: {pumps: 1, rate: 3, initial: 730, shortage_cost: 0.2}
  classes:
    - {id: K1, length_m: 8, width_m: 3.5, rent: 2.4, arrivals_per_day: 1.6, stay_h: "lognormal(480, 400)"}
    - {id: K2, length_m: 12, width_m: 4.5, rent: 4.4, arrivals_per_day: 2.2, stay_h: "lognormal(480, 400)"}
    - {id: K3, length_m: 15, width_m: 5, rent: 6.2, arrivals_per_day: 2.2, stay_h: "lognormal(480, 400)"}
    - {id: K4, length_m: 20, width_m: 6, rent: 9.8, arrivals_per_day: 1.5, stay_h: "lognormal(600, 480)", fuel: "gamma(0.4, 0.2)"}
    - {id: K5, length_m: 25, width_m: 7, rent: 12.0, arrivals_per_day: 0.6, stay_h: "lognormal(720, 480)", fuel: "gamma(0.9, 0.4)"}
    - {id: K6, length_m: 30, width_m: 8, rent: 15.8, arrivals_per_day: 0.3, stay_h: "lognormal(720, 480)", fuel: "gamma(1.5, 0.6)"}
  minimums:
    - {classes: [K5, K6], berths: 16}
    - {classes: [K6], berths: 1}
    - {classes: [K4], berths: 15}
    - {classes: [K3], berths: 25}
disturbances:
  - {id: summer, target: harbor.class.*.arrivals, shared: true, factor: "normal(1.6, 0.2)", start_h: 4340, duration_h: 2200}
  - {id: winter, target: harbor.class.*.arrivals, shared: true, factor: "uniform(0.4, 0.7)", start_h: 8000}
  - {id: storm, target: harbor.class.*.berths, shared: true, factor: "uniform(0.3, 0.7)", every_h: exponential(4000), duration_h: "lognormal(240, 120)"}
  - {id: pump-flooded, target: harbor.fuel_dock.rate, factor: 0, after: storm, duration_h: "uniform(12, 48)", probability: 0.5}
