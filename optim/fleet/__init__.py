"""Loads and routes for the tanker fleet."""

METHODS = {
    "rch": "The recursive core heuristic: fills one truck after another, for the most priority",
    "mthm": "Martello and Toth's heuristic: greedy loads, improved by swaps and replacements",
    "mkp": "The multiple knapsack solved exactly, with a bound on the priority loaded",
    "rule": "First come, first served",
    "vrp": "Loads and routes chosen together by PyVRP, for the least cost",
}
