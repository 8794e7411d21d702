"""The multiple knapsack, solved exactly: by its surrogate relaxation, and by whole loads."""
