# Illustrative.
format: 1
title: An empty berth pays no rent
level: 2
briefing: >-
  Lay out a small basin for half a year. Large berths pay the best rent for their space. On average
  about 50 small boats, 25 medium and 6 large will want a berth at any time. A boat takes a berth of
  its class or a larger one, and pays its own class's rent. The basin is built once: the opening
  plan is your only decision. Rent counts as a negative cost, so lower is better. Stay within the
  100 m that you own.
lesson: >-
  The goal program assumes that every berth is leased, so it builds what pays best on paper. Berths
  earn only when boats come. Match the mix to the traffic, with a margin for each class.
hint: Count the berths of each class in the plan, and set them beside the boats in the briefing.
seed: 1
at_most: {harbor.sea_m: 70, harbor.land_m: 30}
rounds:
  - {at_h: 2200, hint: "Nothing can be rebuilt now. Look at which boats are turned away."}
scenario:
  units: {money: thousand EUR}
  harbor:
    width_m: 125
    sea_target_m: 70
    land_limit_m: 30
    income_target: 600
    weights: {income: 1, sea: 100, land: 100}
    horizon_h: 4700
    warmup_h: 320
    classes:
      - {id: Small, length_m: 8, width_m: 3.5, rent: 3, arrivals_per_day: 10, stay_h: exponential(120)}
      - {id: Medium, length_m: 14, width_m: 5, rent: 7.5, arrivals_per_day: 5, stay_h: exponential(120)}
      - {id: Large, length_m: 24, width_m: 7, rent: 21, arrivals_per_day: 1.2, stay_h: exponential(120)}
  disturbances:
    - {id: season, target: harbor.class.*.arrivals, shared: true, factor: "uniform(0.7, 1.3)", redraw_h: 730}
