format: 1
base: supply-chain.yaml
name: Storm
description: Illustrative. On Thursday a storm closes half the berths, the fuel dock and the import jetty, and slows the tankers.
disturbances:
  - {id: storm, target: harbor.class.*.berths, shared: true, factor: 0.5, start_h: "uniform(72, 90)", duration_h: 36}
  - {id: storm-fuel-dock, target: harbor.fuel_dock.rate, factor: 0, after: storm, duration_h: 18}
  - {id: storm-jetty, target: cross_dock.plant.Import jetty.capacity, factor: 0, after: storm, duration_h: 48}
  - {id: storm-roads, target: fleet.speed, factor: 0.5, after: storm, delay_h: 3, duration_h: 24}
