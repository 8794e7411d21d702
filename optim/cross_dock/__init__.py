"""Methods for the cross-dock network."""

METHODS = {
    "benders": "Benders decomposition: a master chooses docks and centers; the feeds price them.",
    "milp": "The direct mixed-integer model.",
    "rule": "Greedy: open the dock that serves the centers left at the least cost a unit.",
}
