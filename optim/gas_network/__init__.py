"""Methods for the gas network."""

METHODS = {
    "steady": "Pressures and flows at the scenario's compressor ratios (sparse Newton)",
    "min-fuel": "The ratios that keep every pressure in bounds on the least fuel",
}
