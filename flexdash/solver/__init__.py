"""Finds the cheapest plan. `solving.solve` is the way in.

Nothing is imported here: the page needs parts of this package without paying for numba.
"""
