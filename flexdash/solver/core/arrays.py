"""Array types and small array helpers shared by the solver."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

NO_HOURS = 1e-7  # less than this is the solver's rounding, not work
NO_ROWS: Floats = np.zeros((0, 4))


def ragged_ranges(first: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every (i, j) with first[i] <= j < stop[i], as two arrays."""
    counts = np.maximum(stop - first, 0)
    owner = np.repeat(np.arange(len(first)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner] + first[owner]


def group_starts(sorted_keys: Ints, groups: int) -> Ints:
    """Where each key's run begins, with the total last."""
    return np.searchsorted(sorted_keys, np.arange(groups + 1)).astype(np.int64)


def sums_by_week(daily: Floats | Flags, week_of: Ints) -> Floats:
    """Rows of values per day, summed per week."""
    weekly = np.zeros((len(daily), week_of[-1] + 1))
    np.add.at(weekly.T, week_of[: daily.shape[1]], daily.T)
    return weekly
