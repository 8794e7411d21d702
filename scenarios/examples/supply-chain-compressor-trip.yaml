format: 1
base: supply-chain.yaml
name: Compressor trip
description: Illustrative. The Ridge compressor fails on Monday morning, and the repair takes two days.
disturbances:
  - {id: compressor-trip, start_h: 2, every_h: null, duration_h: 48}
