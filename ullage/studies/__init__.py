"""Studies: run plans through many futures, compare them, stress them and harden them."""
