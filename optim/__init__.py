"""Scenario in, plan out: one subpackage a system, one file a method, one solver adapter."""
