"""Lay out a yacht harbor by goal programming."""

METHODS = {
    "weighted": "The least weighted sum of deviations from the goals, proven by a MILP.",
    "preemptive": "The goals one after another, in the order of `priorities`, proven by a MILP.",
    "rule": "Shares the basin in proportion to the minimums.",
}
