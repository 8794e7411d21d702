# Hour 0 is Monday, 06:00. Amounts are tonnes, except in the gas network, which works in kg.
format: 1
name: Coastal supply chain
description: >-
  Illustrative. One week of a small coastal region. A gas plant feeds a pipeline and the LPG
  cross-docks; the pipeline fires the refinery; the refinery's diesel goes through a tank farm and a
  depot to six filling stations and a marina.
units: {volume: t, money: USD}

gas:
  hours_per_worker: 8
  period_h: 24
  initial_workers: 45
  alpha: 0.7
  products:
    - {id: NG, capacity: 3300, regular_cost: 38, overtime_cost: 41, import_cost: 95, import_max: 900, holding_cost: 1.5, shortage_cost: 130, regular_hours: 0.1, overtime_hours: 0.11, initial: 250}
    - {id: LPG, capacity: 170, regular_cost: 70, overtime_cost: 78, import_cost: 190, import_max: 40, holding_cost: 2, shortage_cost: 260, regular_hours: 0.4, overtime_hours: 0.45, initial: 20}
  periods:
    - {id: Mon, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
    - {id: Tue, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
    - {id: Wed, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
    - {id: Thu, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
    - {id: Fri, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
    - {id: Sat, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
    - {id: Sun, wage: 32, overtime_wage: 48, hiring_cost: 400, firing_cost: 600, storage: 1500, max_workers: 55, max_overtime_h: 80}
  demand:
    - {product: NG, period: Mon, a: 2910, b: 3000, c: 3100, d: 3190}
    - {product: NG, period: Tue, a: 2960, b: 3050, c: 3150, d: 3240}
    - {product: NG, period: Wed, a: 2960, b: 3050, c: 3150, d: 3240}
    - {product: NG, period: Thu, a: 3010, b: 3100, c: 3200, d: 3290}
    - {product: NG, period: Fri, a: 2960, b: 3050, c: 3150, d: 3240}
    - {product: NG, period: Sat, a: 2810, b: 2900, c: 3000, d: 3090}
    - {product: NG, period: Sun, a: 2810, b: 2900, c: 3000, d: 3090}
    - {product: LPG, period: Mon, a: 128, b: 136, c: 144, d: 152}
    - {product: LPG, period: Tue, a: 128, b: 136, c: 144, d: 152}
    - {product: LPG, period: Wed, a: 133, b: 141, c: 149, d: 157}
    - {product: LPG, period: Thu, a: 133, b: 141, c: 149, d: 157}
    - {product: LPG, period: Fri, a: 138, b: 146, c: 154, d: 162}
    - {product: LPG, period: Sat, a: 138, b: 146, c: 154, d: 162}
    - {product: LPG, period: Sun, a: 128, b: 136, c: 144, d: 152}

gas_network:
  temperature_k: 288
  specific_gravity: 0.6
  horizon_h: 168
  fuel_cost: 0.3
  nodes:
    - {id: Plant, pressure_bar: 50, min_bar: 25, max_bar: 80, x: 0, y: 30}
    - {id: Ridge in, min_bar: 25, max_bar: 80, x: 30, y: 30}
    - {id: Ridge out, min_bar: 25, max_bar: 80, x: 48, y: 30}
    - {id: Junction, min_bar: 25, max_bar: 80, x: 120, y: 30}
    - {id: Power, withdrawal_kg_s: 13, min_bar: 39, max_bar: 80, priority: 2, shortage_cost: 0.15, x: 150, y: 58}
    - {id: City, withdrawal_kg_s: 14, min_bar: 39, max_bar: 80, priority: 3, shortage_cost: 0.6, x: 180, y: 32}
    - {id: Refinery, withdrawal_kg_s: 3, min_bar: 40, max_bar: 80, priority: 1, shortage_cost: 0.05, x: 150, y: 2}
  pipes:
    - {id: Trunk, from: Plant, to: Ridge in, length_m: 35000, diameter_m: 0.5, friction: 0.011}
    - {id: Main, from: Ridge out, to: Junction, length_m: 90000, diameter_m: 0.5, friction: 0.011}
    - {id: North, from: Junction, to: Power, length_m: 40000, diameter_m: 0.45, friction: 0.011}
    - {id: Ring, from: Power, to: City, length_m: 40000, diameter_m: 0.35, friction: 0.012}
    - {id: East, from: Junction, to: City, length_m: 60000, diameter_m: 0.4, friction: 0.012}
    - {id: South, from: Junction, to: Refinery, length_m: 40000, diameter_m: 0.3, friction: 0.012}
  compressors:
    - {id: Ridge, from: Ridge in, to: Ridge out, ratio: 1.15, max_ratio: 1.6}

tank_farm:
  horizon_h: 168
  step_h: 3
  inflow_min: 11
  inflow_max: 13
  settle_h: 3
  inflow_loss_cost: 60
  tanks:
    - {id: T1, min: 40, max: 700, initial: 250, storage_cost: 0.02, switch_cost: 150}
    - {id: T2, min: 40, max: 700, initial: 40, storage_cost: 0.02, switch_cost: 150}
    - {id: T3, min: 40, max: 500, initial: 120, storage_cost: 0.025, switch_cost: 150}
  customers:
    - {id: Depot Mon, demand: 150, rate_min: 15, rate_max: 30, pumping_cost: 1.2, release_h: 9, due_h: 24, shortage_cost: 40, late_cost: 20}
    - {id: Depot Tue, demand: 150, rate_min: 15, rate_max: 30, pumping_cost: 1.2, release_h: 33, due_h: 48, shortage_cost: 40, late_cost: 20}
    - {id: Depot Wed, demand: 150, rate_min: 15, rate_max: 30, pumping_cost: 1.2, release_h: 57, due_h: 72, shortage_cost: 40, late_cost: 20}
    - {id: Depot Thu, demand: 150, rate_min: 15, rate_max: 30, pumping_cost: 1.2, release_h: 81, due_h: 96, shortage_cost: 40, late_cost: 20}
    - {id: Depot Fri, demand: 150, rate_min: 15, rate_max: 30, pumping_cost: 1.2, release_h: 105, due_h: 120, shortage_cost: 40, late_cost: 20}
    - {id: Depot Sat, demand: 150, rate_min: 15, rate_max: 30, pumping_cost: 1.2, release_h: 129, due_h: 144, shortage_cost: 40, late_cost: 20}
    - {id: Rail Tue, demand: 320, rate_min: 30, rate_max: 60, pumping_cost: 0.9, release_h: 21, due_h: 42, shortage_cost: 90, late_cost: 120}
    - {id: Rail Thu, demand: 320, rate_min: 30, rate_max: 60, pumping_cost: 0.9, release_h: 72, due_h: 93, shortage_cost: 90, late_cost: 120}
    - {id: Rail Sat, demand: 320, rate_min: 30, rate_max: 60, pumping_cost: 0.9, release_h: 120, due_h: 141, shortage_cost: 90, late_cost: 120}

fleet:
  days: 7
  max_trips: 3
  shift_h: 13
  speed_kmh: 48
  unloading_rate: 40
  depot: {x: 0, y: 0, bays: 2, loading_rate: 50, initial: 160, capacity: 420}
  trucks:
    - {id: Tanker 1, capacity: 26, cost_per_km: 1.3, cost_per_trip: 45, overtime_cost: 70}
    - {id: Tanker 2, capacity: 26, cost_per_km: 1.3, cost_per_trip: 45, overtime_cost: 70}
    - {id: Tanker 3, capacity: 26, cost_per_km: 1.3, cost_per_trip: 45, overtime_cost: 70}
    - {id: Tanker 4, capacity: 26, cost_per_km: 1.3, cost_per_trip: 45, overtime_cost: 70}
  stations:
    - {id: Harbor Road, x: 12, y: -9, capacity: 65, initial: 13, sales_per_h: 1.0, lost_sale_cost: 220}
    - {id: Airport, x: -22, y: 18, capacity: 65, initial: 15, sales_per_h: 1.08, lost_sale_cost: 220}
    - {id: Old Town, x: 8, y: 14, capacity: 65, initial: 11, sales_per_h: 0.92, lost_sale_cost: 220}
    - {id: Motorway, x: 41, y: 22, capacity: 65, initial: 14, sales_per_h: 1.08, lost_sale_cost: 220}
    - {id: Hillside, x: -35, y: -20, capacity: 65, initial: 12, sales_per_h: 0.92, lost_sale_cost: 220}
    - {id: Orchard, x: 18, y: 44, capacity: 65, initial: 15, sales_per_h: 1.0, lost_sale_cost: 220}
    - {id: Marina, x: 26, y: -24}
  orders:
    - {id: Harbor Road Mon, station: Harbor Road, quantity: 24, release_h: 0, due_h: 10, shortage_cost: 60, late_cost: 15}
    - {id: Airport Mon, station: Airport, quantity: 26, release_h: 0, due_h: 10, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Mon, station: Old Town, quantity: 22, release_h: 0, due_h: 10, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Mon, station: Motorway, quantity: 26, release_h: 0, due_h: 10, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Mon, station: Hillside, quantity: 22, release_h: 0, due_h: 10, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Mon, station: Orchard, quantity: 24, release_h: 0, due_h: 10, shortage_cost: 60, late_cost: 15}
    - {id: Harbor Road Tue, station: Harbor Road, quantity: 24, release_h: 24, due_h: 34, shortage_cost: 60, late_cost: 15}
    - {id: Airport Tue, station: Airport, quantity: 26, release_h: 24, due_h: 34, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Tue, station: Old Town, quantity: 22, release_h: 24, due_h: 34, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Tue, station: Motorway, quantity: 26, release_h: 24, due_h: 34, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Tue, station: Hillside, quantity: 22, release_h: 24, due_h: 34, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Tue, station: Orchard, quantity: 24, release_h: 24, due_h: 34, shortage_cost: 60, late_cost: 15}
    - {id: Marina Tue, station: Marina, quantity: 16, release_h: 24, due_h: 36, shortage_cost: 60, late_cost: 15}
    - {id: Harbor Road Wed, station: Harbor Road, quantity: 24, release_h: 48, due_h: 58, shortage_cost: 60, late_cost: 15}
    - {id: Airport Wed, station: Airport, quantity: 26, release_h: 48, due_h: 58, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Wed, station: Old Town, quantity: 22, release_h: 48, due_h: 58, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Wed, station: Motorway, quantity: 26, release_h: 48, due_h: 58, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Wed, station: Hillside, quantity: 22, release_h: 48, due_h: 58, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Wed, station: Orchard, quantity: 24, release_h: 48, due_h: 58, shortage_cost: 60, late_cost: 15}
    - {id: Harbor Road Thu, station: Harbor Road, quantity: 24, release_h: 72, due_h: 82, shortage_cost: 60, late_cost: 15}
    - {id: Airport Thu, station: Airport, quantity: 26, release_h: 72, due_h: 82, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Thu, station: Old Town, quantity: 22, release_h: 72, due_h: 82, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Thu, station: Motorway, quantity: 26, release_h: 72, due_h: 82, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Thu, station: Hillside, quantity: 22, release_h: 72, due_h: 82, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Thu, station: Orchard, quantity: 24, release_h: 72, due_h: 82, shortage_cost: 60, late_cost: 15}
    - {id: Harbor Road Fri, station: Harbor Road, quantity: 24, release_h: 96, due_h: 106, shortage_cost: 60, late_cost: 15}
    - {id: Airport Fri, station: Airport, quantity: 26, release_h: 96, due_h: 106, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Fri, station: Old Town, quantity: 22, release_h: 96, due_h: 106, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Fri, station: Motorway, quantity: 26, release_h: 96, due_h: 106, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Fri, station: Hillside, quantity: 22, release_h: 96, due_h: 106, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Fri, station: Orchard, quantity: 24, release_h: 96, due_h: 106, shortage_cost: 60, late_cost: 15}
    - {id: Marina Fri, station: Marina, quantity: 16, release_h: 96, due_h: 108, shortage_cost: 60, late_cost: 15}
    - {id: Harbor Road Sat, station: Harbor Road, quantity: 24, release_h: 120, due_h: 130, shortage_cost: 60, late_cost: 15}
    - {id: Airport Sat, station: Airport, quantity: 26, release_h: 120, due_h: 130, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Sat, station: Old Town, quantity: 22, release_h: 120, due_h: 130, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Sat, station: Motorway, quantity: 26, release_h: 120, due_h: 130, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Sat, station: Hillside, quantity: 22, release_h: 120, due_h: 130, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Sat, station: Orchard, quantity: 24, release_h: 120, due_h: 130, shortage_cost: 60, late_cost: 15}
    - {id: Harbor Road Sun, station: Harbor Road, quantity: 24, release_h: 144, due_h: 154, shortage_cost: 60, late_cost: 15}
    - {id: Airport Sun, station: Airport, quantity: 26, release_h: 144, due_h: 154, shortage_cost: 60, late_cost: 15}
    - {id: Old Town Sun, station: Old Town, quantity: 22, release_h: 144, due_h: 154, shortage_cost: 60, late_cost: 15}
    - {id: Motorway Sun, station: Motorway, quantity: 26, release_h: 144, due_h: 154, shortage_cost: 60, late_cost: 15}
    - {id: Hillside Sun, station: Hillside, quantity: 22, release_h: 144, due_h: 154, shortage_cost: 60, late_cost: 15}
    - {id: Orchard Sun, station: Orchard, quantity: 24, release_h: 144, due_h: 154, shortage_cost: 60, late_cost: 15}

cross_dock:
  periods: 7
  truck_capacity: 20
  plants:
    - {id: Gas plant, capacity: 170, x: -60, y: 40}
    - {id: Import jetty, capacity: 60, x: 30, y: -30}
  docks:
    - {id: Riverside, capacity: 125, fixed_cost: 620, doors: 3, handling_h: "lognormal(0.8, 0.3)", x: -15, y: 10}
    - {id: Northgate, capacity: 90, fixed_cost: 520, doors: 2, handling_h: "lognormal(0.8, 0.3)", x: 10, y: 50}
    - {id: Quayside, capacity: 90, fixed_cost: 560, doors: 2, handling_h: "lognormal(0.8, 0.3)", x: 30, y: -12}
    - {id: Upland, capacity: 80, fixed_cost: 640, doors: 2, handling_h: "lognormal(0.8, 0.3)", x: -45, y: -15}
  centers:
    - {id: Old Town, demand: 38, shortage_cost: 280, x: 8, y: 14}
    - {id: Orchard, demand: 22, shortage_cost: 280, x: 18, y: 44}
    - {id: Motorway, demand: 20, shortage_cost: 280, x: 41, y: 22}
    - {id: Hillside, demand: 18, shortage_cost: 280, x: -35, y: -20}
    - {id: Airport, demand: 30, shortage_cost: 280, x: -22, y: 18}
    - {id: Coast, demand: 22, shortage_cost: 280, x: 44, y: -22}
    - {id: Valley, demand: 14, shortage_cost: 280, x: -12, y: 62}
  inbound:
    - {plant: Gas plant, dock: Riverside, cost: 7.4, transit_h: 1.2}
    - {plant: Gas plant, dock: Northgate, cost: 9.7, transit_h: 1.6}
    - {plant: Gas plant, dock: Quayside, cost: 14.3, transit_h: 2.4}
    - {plant: Gas plant, dock: Upland, cost: 7.8, transit_h: 1.3}
    - {plant: Import jetty, dock: Riverside, cost: 63.3, transit_h: 1.4}
    - {plant: Import jetty, dock: Northgate, cost: 66.3, transit_h: 1.9}
    - {plant: Import jetty, dock: Quayside, cost: 57.5, transit_h: 0.4}
    - {plant: Import jetty, dock: Upland, cost: 65.5, transit_h: 1.7}
  outbound:
    - {dock: Riverside, center: Old Town, cost: 9, transit_h: 0.7}
    - {dock: Riverside, center: Orchard, cost: 16.2, transit_h: 1.5}
    - {dock: Riverside, center: Motorway, cost: 19.2, transit_h: 1.8}
    - {dock: Riverside, center: Hillside, cost: 12.8, transit_h: 1.1}
    - {dock: Riverside, center: Airport, cost: 5.2, transit_h: 0.3}
    - {dock: Riverside, center: Coast, cost: 22.1, transit_h: 2.1}
    - {dock: Riverside, center: Valley, cost: 17.6, transit_h: 1.6}
    - {dock: Northgate, center: Old Town, cost: 12.8, transit_h: 1.1}
    - {dock: Northgate, center: Orchard, cost: 5, transit_h: 0.3}
    - {dock: Northgate, center: Motorway, cost: 14.5, transit_h: 1.3}
    - {dock: Northgate, center: Airport, cost: 15.6, transit_h: 1.4}
    - {dock: Northgate, center: Valley, cost: 9.5, transit_h: 0.8}
    - {dock: Quayside, center: Old Town, cost: 12.2, transit_h: 1.1}
    - {dock: Quayside, center: Orchard, cost: 19.2, transit_h: 1.8}
    - {dock: Quayside, center: Motorway, cost: 12.7, transit_h: 1.1}
    - {dock: Quayside, center: Hillside, cost: 21.6, transit_h: 2}
    - {dock: Quayside, center: Airport, cost: 20, transit_h: 1.9}
    - {dock: Quayside, center: Coast, cost: 7.2, transit_h: 0.5}
    - {dock: Upland, center: Old Town, cost: 20.1, transit_h: 1.9}
    - {dock: Upland, center: Hillside, cost: 5.4, transit_h: 0.3}
    - {dock: Upland, center: Airport, cost: 14.1, transit_h: 1.3}

harbor:
  width_m: 130
  sea_target_m: 90
  land_limit_m: 30
  income_target: 750000
  normalize: true
  horizon_h: 168
  warmup_h: 48
  fuel_dock: {pumps: 2, rate: 1.5, initial: 25, capacity: 40, shortage_cost: 300}
  classes:
    - {id: Small, length_m: 9, width_m: 3.5, rent: 4400, arrivals_per_day: 31, stay_h: "lognormal(26, 14)", fuel: "uniform(0, 0.06)"}
    - {id: Medium, length_m: 14, width_m: 4.8, rent: 9200, arrivals_per_day: 20, stay_h: "lognormal(30, 16)", fuel: "uniform(0, 0.2)"}
    - {id: Large, length_m: 22, width_m: 6.5, rent: 21000, arrivals_per_day: 7.5, stay_h: "lognormal(36, 20)", fuel: "uniform(0, 0.8)"}
  minimums:
    - {classes: [Small], berths: 40}
    - {classes: [Medium], berths: 20}
    - {classes: [Large], berths: 8}

links:
  - {from: gas.product.NG, to: gas_network.node.Plant, scale: 1000}
  - {from: gas.product.LPG, to: cross_dock.plant.Gas plant}
  - {from: gas_network.node.Refinery, to: tank_farm.inflow}
  - {from: tank_farm.customer.Depot Mon, to: fleet.depot}
  - {from: tank_farm.customer.Depot Tue, to: fleet.depot}
  - {from: tank_farm.customer.Depot Wed, to: fleet.depot}
  - {from: tank_farm.customer.Depot Thu, to: fleet.depot}
  - {from: tank_farm.customer.Depot Fri, to: fleet.depot}
  - {from: tank_farm.customer.Depot Sat, to: fleet.depot}
  - {from: fleet.station.Marina, to: harbor.fuel_dock}

disturbances:
  - {id: compressor-trip, target: gas_network.compressor.Ridge.available, factor: 0, every_h: exponential(260), duration_h: "lognormal(9, 5)"}
  - {id: plant-upset, target: gas.product.NG.capacity, factor: "uniform(0.5, 0.8)", every_h: exponential(400), duration_h: "uniform(6, 20)"}
  - {id: pump-trip, target: tank_farm.customer.*.rate, factor: 0, every_h: exponential(150), duration_h: "lognormal(3, 2)"}
  - {id: traffic, target: fleet.speed, factor: "triangular(0.65, 1, 1.1)", redraw_h: 12}
  - {id: truck-breakdown, target: fleet.truck.*.available, factor: 0, every_h: exponential(300), duration_h: "lognormal(6, 4)"}
  - {id: dock-closure, target: cross_dock.dock.*.capacity, factor: 0, every_h: exponential(1200), duration_h: "uniform(20, 60)"}
