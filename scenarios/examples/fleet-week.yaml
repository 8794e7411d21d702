format: 1
name: A week of station deliveries
description: >-
  Illustrative. Five tankers serve twelve filling stations for a week from a depot with two loading
  bays, through traffic, breakdowns, a slow rack and orders that change.
units: {volume: m3, money: USD}
fleet:
  days: 7
  shift_h: 11
  max_trips: 2
  speed_kmh: 42
  unloading_rate: 24
  depot: {x: 0, y: 0, bays: 2, loading_rate: 45}
  trucks:
  - {id: T1, capacity: 36, compartments: [12, 10, 8, 6], cost_per_km: 1.5, cost_per_trip: 70, overtime_cost: 55}
  - {id: T2, capacity: 36, compartments: [12, 10, 8, 6], cost_per_km: 1.5, cost_per_trip: 70, overtime_cost: 55}
  - {id: T3, capacity: 24, compartments: [10, 8, 6], cost_per_km: 1.2, cost_per_trip: 55, overtime_cost: 45}
  - {id: T4, capacity: 24, compartments: [10, 8, 6], cost_per_km: 1.2, cost_per_trip: 55}
  - {id: T5, capacity: 18, compartments: [8, 6, 4], cost_per_km: 1.0, cost_per_trip: 45}
  stations:
  - {id: Harbor Road, x: 6, y: -9, capacity: 30, initial: 6, sales_per_h: 0.33, lost_sale_cost: 90}
  - {id: Market, x: -4, y: 5, capacity: 30, initial: 4, sales_per_h: 0.25, lost_sale_cost: 90}
  - {id: Airport, x: 24, y: 8, capacity: 50, initial: 17, sales_per_h: 0.67, lost_sale_cost: 90}
  - {id: North Gate, x: 3, y: 27, capacity: 40, initial: 7, sales_per_h: 0.42, lost_sale_cost: 90}
  - {id: Ring East, x: 15, y: -3, capacity: 40, initial: 9, sales_per_h: 0.42, lost_sale_cost: 90}
  - {id: Old Town, x: -11, y: -6, capacity: 40, initial: 14, sales_per_h: 0.58, lost_sale_cost: 90}
  - {id: Hill Farm, x: -29, y: 22, capacity: 40, initial: 10, sales_per_h: 0.42, lost_sale_cost: 90}
  - {id: Lakeside, x: -33, y: -14, capacity: 40, initial: 9, sales_per_h: 0.42, lost_sale_cost: 90}
  - {id: Junction, x: 38, y: -21, capacity: 50, initial: 14, sales_per_h: 0.67, lost_sale_cost: 90}
  - {id: Mine Road, x: 44, y: 30, capacity: 30, initial: 7, sales_per_h: 0.33, lost_sale_cost: 90}
  - {id: University, x: -14, y: 14, capacity: 30, initial: 4, sales_per_h: 0.25, lost_sale_cost: 90}
  - {id: South Bridge, x: -3, y: -31, capacity: 40, initial: 10, sales_per_h: 0.58, lost_sale_cost: 90}
  orders:
  - {id: O1, station: Harbor Road, product: gasoline, quantity: 14, release_h: 0, due_h: 8, shortage_cost: 120, late_cost: 60}
  - {id: O2, station: Market, product: diesel, quantity: 14, release_h: 0, due_h: 6, shortage_cost: 120, late_cost: 60}
  - {id: O3, station: Airport, product: gasoline, quantity: 16, release_h: 0, due_h: 5, shortage_cost: 120, late_cost: 60}
  - {id: O4, station: North Gate, product: diesel, quantity: 16, release_h: 0, due_h: 4, shortage_cost: 120, late_cost: 60}
  - {id: O5, station: Ring East, product: gasoline, quantity: 14, release_h: 0, due_h: 5, shortage_cost: 120, late_cost: 60}
  - {id: O6, station: Old Town, product: diesel, quantity: 16, release_h: 0, due_h: 5, shortage_cost: 120, late_cost: 60}
  - {id: O7, station: Hill Farm, product: diesel, quantity: 14, release_h: 0, due_h: 6, shortage_cost: 120, late_cost: 60}
  - {id: O8, station: Lakeside, product: diesel, quantity: 12, release_h: 0, due_h: 6, shortage_cost: 120, late_cost: 60}
  - {id: O9, station: Junction, product: gasoline, quantity: 12, release_h: 0, due_h: 6, shortage_cost: 120, late_cost: 60}
  - {id: O10, station: Mine Road, product: gasoline, quantity: 12, release_h: 0, due_h: 6, shortage_cost: 120, late_cost: 60}
  - {id: O11, station: University, product: diesel, quantity: 10, release_h: 0, due_h: 10, shortage_cost: 120, late_cost: 60}
  - {id: O12, station: South Bridge, product: diesel, quantity: 12, release_h: 0, due_h: 4, shortage_cost: 120, late_cost: 60}
  - {id: O13, station: Airport, product: diesel, quantity: 14, release_h: 24, due_h: 30, shortage_cost: 120, late_cost: 60}
  - {id: O14, station: North Gate, product: gasoline, quantity: 16, release_h: 24, due_h: 34, shortage_cost: 120, late_cost: 60}
  - {id: O15, station: Ring East, product: gasoline, quantity: 16, release_h: 24, due_h: 30, shortage_cost: 120, late_cost: 60}
  - {id: O16, station: Old Town, product: diesel, quantity: 14, release_h: 24, due_h: 28, shortage_cost: 120, late_cost: 60}
  - {id: O17, station: Hill Farm, product: gasoline, quantity: 12, release_h: 24, due_h: 28, shortage_cost: 120, late_cost: 60}
  - {id: O18, station: Lakeside, product: diesel, quantity: 12, release_h: 24, due_h: 30, shortage_cost: 120, late_cost: 60}
  - {id: O19, station: Junction, product: gasoline, quantity: 14, release_h: 24, due_h: 32, shortage_cost: 120, late_cost: 60}
  - {id: O20, station: Mine Road, product: diesel, quantity: 14, release_h: 24, due_h: 28, shortage_cost: 120, late_cost: 60}
  - {id: O21, station: University, product: gasoline, quantity: 14, release_h: 24, due_h: 29, shortage_cost: 120, late_cost: 60}
  - {id: O22, station: South Bridge, product: diesel, quantity: 16, release_h: 24, due_h: 32, shortage_cost: 120, late_cost: 60}
  - {id: O23, station: Harbor Road, product: gasoline, quantity: 12, release_h: 48, due_h: 53, shortage_cost: 120, late_cost: 60}
  - {id: O24, station: Market, product: gasoline, quantity: 12, release_h: 48, due_h: 53, shortage_cost: 120, late_cost: 60}
  - {id: O25, station: Airport, product: diesel, quantity: 16, release_h: 48, due_h: 54, shortage_cost: 120, late_cost: 60}
  - {id: O26, station: Old Town, product: gasoline, quantity: 18, release_h: 48, due_h: 53, shortage_cost: 120, late_cost: 60}
  - {id: O27, station: Lakeside, product: diesel, quantity: 16, release_h: 48, due_h: 52, shortage_cost: 120, late_cost: 60}
  - {id: O28, station: Junction, product: diesel, quantity: 16, release_h: 48, due_h: 53, shortage_cost: 120, late_cost: 60}
  - {id: O29, station: South Bridge, product: gasoline, quantity: 14, release_h: 48, due_h: 56, shortage_cost: 120, late_cost: 60}
  - {id: O30, station: Harbor Road, product: gasoline, quantity: 10, release_h: 72, due_h: 76, shortage_cost: 120, late_cost: 60}
  - {id: O31, station: Airport, product: gasoline, quantity: 12, release_h: 72, due_h: 82, shortage_cost: 120, late_cost: 60}
  - {id: O32, station: North Gate, product: gasoline, quantity: 16, release_h: 72, due_h: 82, shortage_cost: 120, late_cost: 60}
  - {id: O33, station: Ring East, product: gasoline, quantity: 12, release_h: 72, due_h: 76, shortage_cost: 120, late_cost: 60}
  - {id: O34, station: Old Town, product: diesel, quantity: 18, release_h: 72, due_h: 78, shortage_cost: 120, late_cost: 60}
  - {id: O35, station: Hill Farm, product: gasoline, quantity: 14, release_h: 72, due_h: 78, shortage_cost: 120, late_cost: 60}
  - {id: O36, station: Junction, product: gasoline, quantity: 16, release_h: 72, due_h: 80, shortage_cost: 120, late_cost: 60}
  - {id: O37, station: Mine Road, product: gasoline, quantity: 12, release_h: 72, due_h: 77, shortage_cost: 120, late_cost: 60}
  - {id: O38, station: South Bridge, product: gasoline, quantity: 14, release_h: 72, due_h: 77, shortage_cost: 120, late_cost: 60}
  - {id: O39, station: Harbor Road, product: diesel, quantity: 10, release_h: 96, due_h: 104, shortage_cost: 120, late_cost: 60}
  - {id: O40, station: Market, product: gasoline, quantity: 10, release_h: 96, due_h: 102, shortage_cost: 120, late_cost: 60}
  - {id: O41, station: Airport, product: diesel, quantity: 16, release_h: 96, due_h: 104, shortage_cost: 120, late_cost: 60}
  - {id: O42, station: North Gate, product: diesel, quantity: 14, release_h: 96, due_h: 104, shortage_cost: 120, late_cost: 60}
  - {id: O43, station: Ring East, product: gasoline, quantity: 12, release_h: 96, due_h: 104, shortage_cost: 120, late_cost: 60}
  - {id: O44, station: Hill Farm, product: diesel, quantity: 14, release_h: 96, due_h: 100, shortage_cost: 120, late_cost: 60}
  - {id: O45, station: Lakeside, product: gasoline, quantity: 16, release_h: 96, due_h: 102, shortage_cost: 120, late_cost: 60}
  - {id: O46, station: Junction, product: diesel, quantity: 14, release_h: 96, due_h: 102, shortage_cost: 120, late_cost: 60}
  - {id: O47, station: University, product: diesel, quantity: 14, release_h: 96, due_h: 100, shortage_cost: 120, late_cost: 60}
  - {id: O48, station: South Bridge, product: gasoline, quantity: 18, release_h: 96, due_h: 104, shortage_cost: 120, late_cost: 60}
  - {id: O49, station: Airport, product: gasoline, quantity: 14, release_h: 120, due_h: 125, shortage_cost: 120, late_cost: 60}
  - {id: O50, station: Ring East, product: gasoline, quantity: 16, release_h: 120, due_h: 130, shortage_cost: 120, late_cost: 60}
  - {id: O51, station: Old Town, product: gasoline, quantity: 14, release_h: 120, due_h: 126, shortage_cost: 120, late_cost: 60}
  - {id: O52, station: Hill Farm, product: diesel, quantity: 16, release_h: 120, due_h: 125, shortage_cost: 120, late_cost: 60}
  - {id: O53, station: Lakeside, product: diesel, quantity: 16, release_h: 120, due_h: 125, shortage_cost: 120, late_cost: 60}
  - {id: O54, station: Junction, product: diesel, quantity: 12, release_h: 120, due_h: 126, shortage_cost: 120, late_cost: 60}
  - {id: O55, station: Mine Road, product: diesel, quantity: 12, release_h: 120, due_h: 125, shortage_cost: 120, late_cost: 60}
  - {id: O56, station: South Bridge, product: diesel, quantity: 18, release_h: 120, due_h: 124, shortage_cost: 120, late_cost: 60}
  - {id: O57, station: Harbor Road, product: gasoline, quantity: 14, release_h: 144, due_h: 150, shortage_cost: 120, late_cost: 60}
  - {id: O58, station: Market, product: diesel, quantity: 10, release_h: 144, due_h: 148, shortage_cost: 120, late_cost: 60}
  - {id: O59, station: Airport, product: gasoline, quantity: 14, release_h: 144, due_h: 152, shortage_cost: 120, late_cost: 60}
  - {id: O60, station: North Gate, product: gasoline, quantity: 18, release_h: 144, due_h: 154, shortage_cost: 120, late_cost: 60}
  - {id: O61, station: Old Town, product: diesel, quantity: 18, release_h: 144, due_h: 154, shortage_cost: 120, late_cost: 60}
  - {id: O62, station: Junction, product: diesel, quantity: 12, release_h: 144, due_h: 152, shortage_cost: 120, late_cost: 60}
  - {id: O63, station: Mine Road, product: diesel, quantity: 10, release_h: 144, due_h: 148, shortage_cost: 120, late_cost: 60}
  - {id: O64, station: University, product: diesel, quantity: 14, release_h: 144, due_h: 152, shortage_cost: 120, late_cost: 60}
  - {id: O65, station: South Bridge, product: gasoline, quantity: 14, release_h: 144, due_h: 152, shortage_cost: 120, late_cost: 60}
disturbances:
- {id: traffic, target: fleet.speed, factor: "triangular(0.55, 1, 1.15)", redraw_h: 6}
- {id: breakdown, target: fleet.truck.*.available, factor: 0, every_h: exponential(220), duration_h: "lognormal(9, 7)"}
- {id: slow-rack, target: fleet.loading_rate, factor: 0.4, every_h: exponential(90), duration_h: "uniform(3, 10)"}
- {id: order-change, target: fleet.order.*.quantity, factor: "uniform(0.85, 1.2)", probability: 0.2}
- {id: sales, target: fleet.station.*.sales, factor: "normal(1, 0.1)", redraw_h: 24}
