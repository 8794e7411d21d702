# Illustrative.
format: 1
title: A full truck is not an on-time truck
level: 1
briefing: >-
  You dispatch three tankers for one day. Six stations have ordered, each with a due time. Each trip
  costs 60 and each kilometer 1, and an hour late costs 250. The roads can be slow, and the trucks
  are not new. Decide which truck takes which orders, and in what order.
lesson: >-
  Filling each truck saves trips and kilometers, but every stop on a long trip waits for all the
  stops before it. When the roads slow down, the last ones are late. Shorter trips, with the
  tightest order first, buy time for a known price.
hint: One truck stays at the depot in the optimizer's plan. How much slack has each last stop?
seed: 3
optimizer: vrp
rounds:
  - {at_h: 1.5, hint: "Orders that are not yet loaded can move to another truck."}
  - {at_h: 4, hint: "A truck that is out of service keeps what it has aboard, but not its later trips."}
scenario:
  units: {volume: m3, money: USD}
  fleet:
    max_trips: 2
    shift_h: 12
    speed_kmh: 40
    unloading_rate: 25
    depot: {x: 0, y: 0, bays: 2, loading_rate: 60}
    trucks:
      - {id: Red, capacity: 30, cost_per_km: 1, cost_per_trip: 60, overtime_cost: 50}
      - {id: Blue, capacity: 30, cost_per_km: 1, cost_per_trip: 60, overtime_cost: 50}
      - {id: Green, capacity: 30, cost_per_km: 1, cost_per_trip: 60, overtime_cost: 50}
    stations:
      - {id: Mill, x: 25, y: 10}
      - {id: Bridge, x: 45, y: 25}
      - {id: Summit, x: 30, y: 50}
      - {id: Ferry, x: -20, y: -15}
      - {id: Market, x: -45, y: -5}
      - {id: Lake, x: -35, y: 25}
    orders:
      - {id: Mill, station: Mill, quantity: 10, due_h: 3, shortage_cost: 200, late_cost: 250}
      - {id: Bridge, station: Bridge, quantity: 10, due_h: 3.5, shortage_cost: 200, late_cost: 250}
      - {id: Summit, station: Summit, quantity: 10, due_h: 3.9, shortage_cost: 200, late_cost: 250}
      - {id: Ferry, station: Ferry, quantity: 12, due_h: 3, shortage_cost: 200, late_cost: 250}
      - {id: Market, station: Market, quantity: 8, due_h: 3.5, shortage_cost: 200, late_cost: 250}
      - {id: Lake, station: Lake, quantity: 10, due_h: 4, shortage_cost: 200, late_cost: 250}
  disturbances:
    - {id: traffic, target: fleet.speed, factor: "uniform(0.45, 1)", redraw_h: 2}
    - {id: breakdown, target: fleet.truck.*.available, factor: 0, every_h: exponential(40), duration_h: "uniform(0.5, 2)"}
