# Illustrative.
format: 1
title: The cheapest plan has no slack
level: 1
briefing: >-
  You run three diesel tanks for twelve hours. The refinery sends product all the time, and one tank
  must take it. The airport needs its lot by hour 8, and the rail depot by hour 12. Pumps here are
  old and trip now and then. Every hour that a lot is late costs money, and so does every unit
  undelivered at the end. Keep the total cost as low as you can.
lesson: >-
  To save a little storage cost, the optimizer pumps as slowly or as late as the due time allows.
  Then any stop makes a lot late. A plan that ends each lot early costs slightly more on a calm day,
  and much less on a bad one.
hint: Compare the step in which each lot ends with its due time. What if a pump stops for two hours?
seed: 1
rounds:
  - {at_h: 3, hint: "A lot that has been held up can still catch up, if a settled tank has stock."}
  - {at_h: 6, hint: "A tank cannot send while it receives. Which tank will hold the rail depot's lot?"}
  - {at_h: 9, hint: "A switch of tanks costs 2; a unit undelivered costs 6."}
scenario:
  units: {volume: thousand m3, money: thousand USD}
  tank_farm:
    horizon_h: 12
    inflow_min: 0.9
    inflow_max: 1
    inflow_loss_cost: 4
    tanks:
      - {id: A, min: 0, max: 14, initial: 4, storage_cost: 0.02, switch_cost: 2}
      - {id: B, min: 0, max: 14, initial: 1, storage_cost: 0.02, switch_cost: 2}
      - {id: C, min: 0, max: 14, initial: 0, storage_cost: 0.02, switch_cost: 2}
    customers:
      - {id: Airport, demand: 4, rate_min: 0.5, rate_max: 1, pumping_cost: 0.2, due_h: 8, shortage_cost: 6, late_cost: 2}
      - {id: Rail depot, demand: 5, rate_min: 0.8, rate_max: 1.25, pumping_cost: 0.2, shortage_cost: 6, late_cost: 2}
  disturbances:
    - {id: pump-trip, target: tank_farm.customer.*.rate, factor: 0, every_h: exponential(9), duration_h: "uniform(1, 3)"}
