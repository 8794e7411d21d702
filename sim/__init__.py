"""Scenario, plan and future in; outcome out. One subpackage a system, on one SimPy environment."""
