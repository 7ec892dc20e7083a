"""Running solves in other processes: the pool, its workers, and batches."""
