"""Frozen data and pure functions: what a project and a plan are, and what a plan costs."""
