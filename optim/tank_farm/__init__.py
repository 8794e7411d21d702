"""Methods for the tank farm."""

METHODS = {
    "milp": "Exact: a tight mixed-integer model, started from a local search",
    "gassh": "The paper's hybrid genetic algorithm, with the LP relaxation as fitness",
    "rule": "Fill one tank, then the emptiest; pump each lot as early as stock allows",
}
