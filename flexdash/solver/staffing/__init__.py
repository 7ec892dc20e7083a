"""Who gives how many hours to each pool, as a linear programme."""
