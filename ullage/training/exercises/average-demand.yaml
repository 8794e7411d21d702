# Illustrative.
format: 1
title: Average demand never comes
level: 1
briefing: >-
  You plan four months of LPG. Demand in each month is known only roughly. Making a tonne costs 1,
  keeping one for a month costs 0.2, and a lost sale costs 8. Set how much to make; at the end of
  each month you see your stock, and may change the rest.
lesson: >-
  A plan for average demand runs short about half of the time. When a lost sale costs far more than
  a tonne left over, the right amount is well above the average, and stock is how you carry it.
hint: Set the cost of one tonne too many against that of one too few.
seed: 3
rounds:
  - {at_h: 730, hint: "What is in stock need not be made again."}
  - {at_h: 1460, hint: "The third month's demand can be more than the plant can make in a month."}
  - {at_h: 2190, hint: "What is left after the last month is worth nothing, but it only cost 1."}
scenario:
  units: {volume: t, money: thousand USD}
  gas:
    hours_per_worker: 176
    products:
      - {id: LPG, capacity: 150, regular_cost: 1, overtime_cost: 1.5, import_cost: 6, import_max: 0, holding_cost: 0.2, shortage_cost: 8}
    periods: [{id: Oct}, {id: Nov}, {id: Dec}, {id: Jan}]
    demand:
      - {product: LPG, period: Oct, a: 60, b: 80, c: 100, d: 120}
      - {product: LPG, period: Nov, a: 70, b: 95, c: 125, d: 150}
      - {product: LPG, period: Dec, a: 90, b: 120, c: 160, d: 190}
      - {product: LPG, period: Jan, a: 80, b: 105, c: 135, d: 160}
