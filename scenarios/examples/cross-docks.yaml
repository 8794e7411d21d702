format: 1
name: Cylinder distribution
description: >-
  Illustrative data. Two filling plants send pallets of LPG cylinders through cross-docks to twelve
  towns, for two weeks. The cheapest dock lies on a flood plain.
units: {volume: pallets, money: USD}
cross_dock:
  period_h: 24
  periods: 14
  truck_capacity: 40
  plants:
  - {id: Harbor, x: 10, y: 60, capacity: 1300}
  - {id: Inland, x: 290, y: 170, capacity: 900}
  docks:
  - {id: Riverside, x: 70, y: 85, capacity: 1000, fixed_cost: 1800, doors: 3, handling_h: "lognormal(1.4, 0.6)"}
  - {id: Junction, x: 160, y: 120, capacity: 900, fixed_cost: 2500, doors: 3, handling_h: "lognormal(1.4, 0.6)"}
  - {id: Northgate, x: 120, y: 215, capacity: 600, fixed_cost: 1600, doors: 2, handling_h: "lognormal(1.4, 0.6)"}
  - {id: Eastfield, x: 270, y: 90, capacity: 800, fixed_cost: 1900, doors: 2, handling_h: "lognormal(1.4, 0.6)"}
  - {id: Southport, x: 150, y: 15, capacity: 600, fixed_cost: 1700, doors: 2, handling_h: "lognormal(1.4, 0.6)"}
  - {id: Highland, x: 250, y: 240, capacity: 500, fixed_cost: 1500, doors: 2, handling_h: "lognormal(1.4, 0.6)"}
  centers:
  - {id: Alder, x: 35, y: 130, demand: 160, shortage_cost: 90}
  - {id: Birch, x: 60, y: 30, demand: 140, shortage_cost: 90}
  - {id: Cedar, x: 105, y: 70, demand: 210, shortage_cost: 90}
  - {id: Damson, x: 95, y: 160, demand: 120, shortage_cost: 90}
  - {id: Elm, x: 60, y: 235, demand: 80, shortage_cost: 90}
  - {id: Fir, x: 165, y: 250, demand: 90, shortage_cost: 90}
  - {id: Hazel, x: 195, y: 165, demand: 150, shortage_cost: 90}
  - {id: Juniper, x: 205, y: 70, demand: 170, shortage_cost: 90}
  - {id: Larch, x: 215, y: 10, demand: 90, shortage_cost: 90}
  - {id: Maple, x: 320, y: 55, demand: 130, shortage_cost: 90}
  - {id: Oak, x: 330, y: 125, demand: 110, shortage_cost: 90}
  - {id: Rowan, x: 300, y: 255, demand: 70, shortage_cost: 90}
  inbound:
  - {plant: Harbor, dock: Riverside, cost: 2.8, transit_h: 1.4}
  - {plant: Harbor, dock: Junction, cost: 7.1, transit_h: 3.4}
  - {plant: Harbor, dock: Northgate, cost: 8.3, transit_h: 4.0}
  - {plant: Harbor, dock: Eastfield, cost: 11.5, transit_h: 5.5}
  - {plant: Harbor, dock: Southport, cost: 6.4, transit_h: 3.1}
  - {plant: Harbor, dock: Highland, cost: 13.1, transit_h: 6.2}
  - {plant: Inland, dock: Riverside, cost: 10.3, transit_h: 4.9}
  - {plant: Inland, dock: Junction, cost: 6.1, transit_h: 2.9}
  - {plant: Inland, dock: Northgate, cost: 7.7, transit_h: 3.7}
  - {plant: Inland, dock: Eastfield, cost: 3.6, transit_h: 1.7}
  - {plant: Inland, dock: Southport, cost: 9.1, transit_h: 4.4}
  - {plant: Inland, dock: Highland, cost: 3.5, transit_h: 1.7}
  outbound:
  - {dock: Riverside, center: Alder, cost: 5.0, transit_h: 1.6}
  - {dock: Riverside, center: Birch, cost: 4.9, transit_h: 1.6}
  - {dock: Riverside, center: Cedar, cost: 3.3, transit_h: 1.1}
  - {dock: Riverside, center: Damson, cost: 6.9, transit_h: 2.2}
  - {dock: Riverside, center: Elm, cost: 13.2, transit_h: 4.2}
  - {dock: Riverside, center: Hazel, cost: 13.0, transit_h: 4.1}
  - {dock: Riverside, center: Juniper, cost: 11.9, transit_h: 3.8}
  - {dock: Riverside, center: Larch, cost: 14.3, transit_h: 4.5}
  - {dock: Junction, center: Alder, cost: 11.0, transit_h: 3.5}
  - {dock: Junction, center: Birch, cost: 11.8, transit_h: 3.7}
  - {dock: Junction, center: Cedar, cost: 6.5, transit_h: 2.1}
  - {dock: Junction, center: Damson, cost: 6.7, transit_h: 2.1}
  - {dock: Junction, center: Elm, cost: 13.3, transit_h: 4.2}
  - {dock: Junction, center: Fir, cost: 11.4, transit_h: 3.6}
  - {dock: Junction, center: Hazel, cost: 5.0, transit_h: 1.6}
  - {dock: Junction, center: Juniper, cost: 5.9, transit_h: 1.9}
  - {dock: Junction, center: Larch, cost: 10.8, transit_h: 3.4}
  - {dock: Junction, center: Maple, cost: 15.1, transit_h: 4.8}
  - {dock: Junction, center: Oak, cost: 14.9, transit_h: 4.7}
  - {dock: Northgate, center: Alder, cost: 10.5, transit_h: 3.3}
  - {dock: Northgate, center: Cedar, cost: 12.8, transit_h: 4.0}
  - {dock: Northgate, center: Damson, cost: 5.3, transit_h: 1.7}
  - {dock: Northgate, center: Elm, cost: 5.5, transit_h: 1.8}
  - {dock: Northgate, center: Fir, cost: 5.0, transit_h: 1.6}
  - {dock: Northgate, center: Hazel, cost: 7.9, transit_h: 2.5}
  - {dock: Northgate, center: Juniper, cost: 14.7, transit_h: 4.7}
  - {dock: Eastfield, center: Cedar, cost: 14.5, transit_h: 4.6}
  - {dock: Eastfield, center: Hazel, cost: 9.3, transit_h: 2.9}
  - {dock: Eastfield, center: Juniper, cost: 6.0, transit_h: 1.9}
  - {dock: Eastfield, center: Larch, cost: 8.5, transit_h: 2.7}
  - {dock: Eastfield, center: Maple, cost: 5.3, transit_h: 1.7}
  - {dock: Eastfield, center: Oak, cost: 6.1, transit_h: 1.9}
  - {dock: Eastfield, center: Rowan, cost: 14.7, transit_h: 4.7}
  - {dock: Southport, center: Alder, cost: 14.2, transit_h: 4.5}
  - {dock: Southport, center: Birch, cost: 8.0, transit_h: 2.5}
  - {dock: Southport, center: Cedar, cost: 6.2, transit_h: 2.0}
  - {dock: Southport, center: Damson, cost: 13.6, transit_h: 4.3}
  - {dock: Southport, center: Hazel, cost: 13.7, transit_h: 4.4}
  - {dock: Southport, center: Juniper, cost: 6.8, transit_h: 2.2}
  - {dock: Southport, center: Larch, cost: 5.7, transit_h: 1.8}
  - {dock: Southport, center: Maple, cost: 15.3, transit_h: 4.9}
  - {dock: Highland, center: Damson, cost: 15.3, transit_h: 4.8}
  - {dock: Highland, center: Fir, cost: 7.5, transit_h: 2.4}
  - {dock: Highland, center: Hazel, cost: 8.1, transit_h: 2.6}
  - {dock: Highland, center: Juniper, cost: 15.4, transit_h: 4.9}
  - {dock: Highland, center: Oak, cost: 12.3, transit_h: 3.9}
  - {dock: Highland, center: Rowan, cost: 4.6, transit_h: 1.5}
disturbances:
- {id: daily-demand, target: cross_dock.center.*.demand, factor: "lognormal(1, 0.15)", redraw_h: 24}
- {id: busy-week, target: cross_dock.center.*.demand, shared: true, factor: 1.25, start_h: "uniform(0, 168)", duration_h: 168, probability: 0.3}
- {id: flood, target: cross_dock.dock.Riverside.capacity, factor: 0, start_h: "uniform(0, 336)", duration_h: "lognormal(120, 60)", probability: 0.3}
- {id: flooded-roads, target: cross_dock.transit, factor: 1.8, after: flood, duration_h: 48}
- {id: filling-line-fault, target: cross_dock.plant.*.capacity, factor: 0.5, every_h: "exponential(500)", duration_h: "uniform(12, 48)"}
