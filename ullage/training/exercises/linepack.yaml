# Illustrative.
format: 1
title: Pressure is stock
level: 2
briefing: >-
  You control two compressors on a line to a town, for a day and a half. A higher ratio burns more
  fuel. The town must not fall below its minimum pressure, or it is curtailed, which is dear. The
  compressors have tripped before. Set their ratios.
lesson: >-
  The plan that burns the least fuel holds the town at its very minimum, so the first trip curtails
  it at once. Gas packed into the pipe at a higher pressure is stock, and it buys hours.
hint: How far above its minimum is the town in each plan?
seed: 1
optimizer: min-fuel
rounds:
  - {at_h: 6, hint: "The pipe takes hours to fill, so pack it before you need it."}
  - {at_h: 12, hint: "When one station is out, the other can work harder."}
  - {at_h: 24, hint: "Fuel burned after the danger has passed buys nothing."}
scenario:
  units: {volume: kg, money: USD}
  gas_network:
    temperature_k: 288
    specific_gravity: 0.6
    horizon_h: 36
    fuel_cost: 0.3
    nodes:
      - {id: Field, pressure_bar: 45, max_bar: 80, x: 0, y: 0}
      - {id: First out, min_bar: 20, max_bar: 80, x: 15, y: 0}
      - {id: Second in, min_bar: 20, max_bar: 80, x: 80, y: 10}
      - {id: Second out, min_bar: 20, max_bar: 80, x: 95, y: 10}
      - {id: Town, withdrawal_kg_s: 32, min_bar: 42, max_bar: 80, shortage_cost: 0.5, x: 190, y: 0}
    pipes:
      - {id: Upper, from: First out, to: Second in, length_m: 70000, diameter_m: 0.5, friction: 0.011}
      - {id: Lower, from: Second out, to: Town, length_m: 100000, diameter_m: 0.5, friction: 0.011}
    compressors:
      - {id: First, from: Field, to: First out, ratio: 1.2, max_ratio: 1.5}
      - {id: Second, from: Second in, to: Second out, ratio: 1.15, max_ratio: 1.5}
  disturbances:
    - {id: trip, target: gas_network.compressor.First.available, factor: 0, start_h: "uniform(8, 16)", duration_h: "uniform(4, 10)"}
    - {id: cold-evening, target: gas_network.node.Town.withdrawal, factor: "uniform(1, 1.15)", start_h: 12, duration_h: 6}
