format: 1
base: supply-chain.yaml
name: Dock flood
description: Illustrative. The river closes the Riverside dock from Tuesday for most of the week, and slows the roads.
disturbances:
  - {id: flood, target: cross_dock.dock.Riverside.capacity, factor: 0, start_h: 24, duration_h: "uniform(72, 144)"}
  - {id: detours, target: cross_dock.transit, factor: 1.6, after: flood, duration_h: 48}
