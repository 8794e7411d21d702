format: 1
base: supply-chain.yaml
name: Winter peak
description: Illustrative. From Tuesday to Friday a cold spell raises the demand for gas, LPG and diesel.
disturbances:
  - {id: cold-spell, target: gas_network.node.City.withdrawal, factor: "uniform(1.25, 1.45)", start_h: 24, duration_h: 96}
  - {id: cold-gas-sales, target: gas.product.*.demand, shared: true, factor: 1.1, after: cold-spell, duration_h: 96}
  - {id: cold-lpg, target: cross_dock.center.*.demand, shared: true, factor: "uniform(1.15, 1.35)", after: cold-spell, duration_h: 96}
  - {id: cold-diesel, target: fleet.station.*.sales, shared: true, factor: 1.2, after: cold-spell, duration_h: 96}
