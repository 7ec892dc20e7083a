"""Settles what search and the bounds leave open: the shortest length, and the least cost."""
