"""Methods for the gas plant."""

METHODS = {
    "exact": "The whole front of cost against lost sales, by linear programming",
    "nsga2": "The front as NSGA-II finds it",
    "bbo": "The front as the hybrid of BBO and NSGA-II finds it",
    "rule": "Chase demand: regular time, then overtime, then imports",
}
