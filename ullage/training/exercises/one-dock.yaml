# Illustrative.
format: 1
title: One dock is one point of failure
level: 2
briefing: >-
  For ten days you supply four towns from one plant. Choose which docks to open and which serves
  each town. An open dock costs its rent every day. The Ford dock is the cheapest; it stands on a
  flood plain. A unit not delivered costs 30.
lesson: >-
  Putting everything through the cheapest dock saves one rent, and stakes all deliveries on it.
  A second dock is insurance. Failing that, open another as soon as the first is lost: each day of
  waiting costs far more than its rent.
hint: If the dock of a town is down, another open dock with a lane and room serves it.
seed: 2
rounds:
  - {at_h: 47, hint: "A dock that you open now costs its rent only from now on."}
  - {at_h: 95, hint: "Set a day of lost deliveries against the rent for the days that are left."}
  - {at_h: 167, hint: "Rent on a dock that you have opened runs on to the end."}
scenario:
  units: {volume: t, money: USD}
  cross_dock:
    periods: 10
    plants: [{id: Plant, capacity: 140, x: 0, y: 0}]
    docks:
      - {id: Ford, capacity: 120, fixed_cost: 150, x: 30, y: 0}
      - {id: Hill, capacity: 120, fixed_cost: 210, x: 35, y: 25}
    centers:
      - {id: Ash, demand: 30, shortage_cost: 30, x: 60, y: -20}
      - {id: Birch, demand: 25, shortage_cost: 30, x: 70, y: 0}
      - {id: Cedar, demand: 25, shortage_cost: 30, x: 65, y: 20}
      - {id: Elm, demand: 20, shortage_cost: 30, x: 55, y: 40}
    inbound:
      - {plant: Plant, dock: Ford, cost: 1.5}
      - {plant: Plant, dock: Hill, cost: 2}
    outbound:
      - {dock: Ford, center: Ash, cost: 2}
      - {dock: Ford, center: Birch, cost: 2}
      - {dock: Ford, center: Cedar, cost: 2.5}
      - {dock: Ford, center: Elm, cost: 3}
      - {dock: Hill, center: Ash, cost: 3}
      - {dock: Hill, center: Birch, cost: 2.5}
      - {dock: Hill, center: Cedar, cost: 2}
      - {dock: Hill, center: Elm, cost: 1.5}
  disturbances:
    - {id: flood, target: cross_dock.dock.Ford.capacity, factor: 0, start_h: "uniform(30, 90)", duration_h: "uniform(60, 160)", probability: 0.7}
