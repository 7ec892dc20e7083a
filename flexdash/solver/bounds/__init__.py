"""Lower bounds: what no plan of a given length can cost less than."""
