format: 1
name: Regional gas network
description: >-
  Illustrative. A gas plant and an LNG terminal feed a ring of pipes with two compressor stations.
  The power station and the cement works are curtailed before the refinery, and the towns last.
units: {volume: kg, money: USD}
gas_network:
  temperature_k: 288
  specific_gravity: 0.6
  horizon_h: 168
  fuel_cost: 0.35
  nodes:
    - {id: Plant, pressure_bar: 55, min_bar: 30, max_bar: 75, x: 0, y: 40}
    - {id: West in, min_bar: 30, max_bar: 75, x: 45, y: 40}
    - {id: West out, min_bar: 30, max_bar: 75, x: 78, y: 40}
    - {id: Power, withdrawal_kg_s: 28, min_bar: 38, max_bar: 75, priority: 1, shortage_cost: 0.8, x: 135, y: 75}
    - {id: Refinery, withdrawal_kg_s: 12, min_bar: 38, max_bar: 75, priority: 2, shortage_cost: 1.5, x: 130, y: 5}
    - {id: City, withdrawal_kg_s: 35, min_bar: 38, max_bar: 75, priority: 3, shortage_cost: 4, x: 195, y: 40}
    - {id: LNG, withdrawal_kg_s: -15, min_bar: 30, max_bar: 75, x: 225, y: -5}
    - {id: East out, min_bar: 30, max_bar: 75, x: 225, y: 50}
    - {id: Cement, withdrawal_kg_s: 6, min_bar: 35, max_bar: 75, priority: 1, shortage_cost: 0.8, x: 265, y: 70}
    - {id: Hill town, withdrawal_kg_s: 10, min_bar: 35, max_bar: 75, priority: 3, shortage_cost: 4, x: 305, y: 40}
  pipes:
    - {id: Trunk, from: Plant, to: West in, length_m: 60000, diameter_m: 0.75, friction: 0.01}
    - {id: North 1, from: West out, to: Power, length_m: 80000, diameter_m: 0.6, friction: 0.01}
    - {id: North 2, from: Power, to: City, length_m: 70000, diameter_m: 0.5, friction: 0.011}
    - {id: South 1, from: West out, to: Refinery, length_m: 75000, diameter_m: 0.5, friction: 0.011}
    - {id: South 2, from: Refinery, to: City, length_m: 75000, diameter_m: 0.5, friction: 0.011}
    - {id: Terminal, from: LNG, to: City, length_m: 65000, diameter_m: 0.4, friction: 0.011}
    - {id: East 1, from: East out, to: Cement, length_m: 55000, diameter_m: 0.35, friction: 0.012}
    - {id: East 2, from: Cement, to: Hill town, length_m: 50000, diameter_m: 0.3, friction: 0.012}
  compressors:
    - {id: West, from: West in, to: West out, ratio: 1.2, max_ratio: 1.45}
    - {id: East, from: City, to: East out, ratio: 1.15, max_ratio: 1.5}
disturbances:
  - {id: compressor-trip, target: gas_network.compressor.*.available, factor: 0, every_h: exponential(150), duration_h: "lognormal(8, 5)"}
  - {id: weather, target: gas_network.node.*.withdrawal, shared: true, factor: "normal(1, 0.07)", redraw_h: 12}
  - {id: plant-cut, target: gas_network.node.Plant.supply, factor: "uniform(0.3, 0.8)", every_h: exponential(400), duration_h: "uniform(4, 16)"}
  - {id: pipe-repair, target: gas_network.pipe.*.available, factor: 0, every_h: exponential(6000), duration_h: "uniform(6, 24)"}
