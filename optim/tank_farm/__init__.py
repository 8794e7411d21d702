"""Methods for the tank farm."""

METHODS = {
    "milp": "Exact: a tight mixed-integer model, started from a local search",
    "rule": "Fill one tank, then the emptiest; pump each lot as early as stock allows",
}
