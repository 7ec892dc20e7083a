"""Annealing of a timesheet line by line, under every rule and at exact prices."""
