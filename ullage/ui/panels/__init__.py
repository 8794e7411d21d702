"""The systems' own controls on the Plans page: `show(scenario, plan)` in NAME.py."""
