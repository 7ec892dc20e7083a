"""The inner loops of the search, compiled by numba. They run without the GIL."""
