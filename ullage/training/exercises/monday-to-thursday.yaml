# Illustrative.
format: 1
title: Trouble travels downstream
level: 3
briefing: >-
  You have the whole coast for a week: the gas plant, the pipeline, the refinery's tank farm, the
  tankers, the LPG docks and the marina. Each has a plan that is good on its own. You look in once a
  day, and may revise any of them. Trouble in one place reaches the others only after their stocks
  have run down, so watch what is upstream.
lesson: >-
  A compressor that fails on Monday leaves the stations untouched for days, and that is the time in
  which to act. Stock at each link of the chain is what buys that time. Give what is left to
  those whose shortage costs the most.
hint: Which system has the least stock between it and its supplier?
seed: 1
rounds:
  - {at_h: 23, hint: "The refinery is the first to be curtailed. How long will the tanks last?"}
  - {at_h: 47, hint: "Diesel sent by rail cannot go to the depot. Which shortage costs more in the end?"}
  - {at_h: 71, hint: "With little in the depot, serve the stations that are nearest to dry."}
  - {at_h: 119, hint: "Production is back. Is any lot or order still waiting for a place in the plan?"}
scenario:
  base: supply-chain
  disturbances:
    - {id: compressor-trip, start_h: "uniform(2, 10)", every_h: null, duration_h: "uniform(30, 50)"}
