format: 1
base: supply-chain.yaml
name: Drivers' strike
description: Illustrative. No tanker moves from Wednesday morning, for one to two days.
disturbances:
  - {id: strike, target: fleet.truck.*.available, shared: true, factor: 0, start_h: 47, duration_h: "uniform(24, 48)"}
