"""Fit the annealer's stand-in for cost to the prices that the staffing LP finds.

The stand-in takes an hour's price to rise in step with its pool's load. How steeply it really
rises differs tenfold between a bottleneck and a skill that many hold.
"""

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, Floats
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.prices import prices
from flexdash.solver.search.levelling import usual_capacity
from flexdash.solver.staffing.staffer import Staffing

_HIGHEST_RISE = 8  # times the lowest price: a shortfall is dear, but must not drown the rest
_AVOIDED = 1.0
_POOL_STEP, _DAY_STEP, _DAY_MEMORY = 0.4, 0.12, 0.9


class Steepness:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        pools = len(instance.pool_skill)
        # As logarithms, so that averaging them is even-handed between rises and falls.
        self._of_pool, self._of_day = np.zeros(pools), np.zeros((pools, instance.horizon))

    @property
    def factors(self) -> Floats:
        """Per pool and day."""
        mean = self._of_pool.sum() / max(1, len(self._of_pool))
        factors: Floats = np.exp(self._of_pool[:, None] - mean + self._of_day)
        return factors

    def avoid(self, crowded: set[tuple[int, int]]) -> None:
        """Make these (skill, day) pairs dear for a while."""
        for skill, day in crowded:
            near = self._instance.pool_skill == skill, slice(max(0, day - 1), day + 2)
            self._of_day[near] = np.maximum(self._of_day[near], _AVOIDED)

    def learn(self, staffing: Staffing) -> None:
        instance, days = self._instance, staffing.cover.shape[1]
        if not staffing.cover.size:
            return
        load = np.zeros(staffing.day_price.shape)
        np.add.at(load, instance.loads.pool, staffing.cover)
        lowest = prices(instance, days).cheapest_hour(instance.team)
        rise = np.clip(staffing.day_price / np.maximum(lowest, 1e-9)[:, None] - 1, 0, _HIGHEST_RISE)
        use = load / usual_capacity(instance, days)
        slope = 0.05 + (load * rise).sum(axis=1) / np.maximum((load * use).sum(axis=1), 1e-9)
        self._of_pool += _POOL_STEP * (np.log(slope) - self._of_pool)
        surprise = np.where(load > NO_HOURS, (rise + 0.1) / (slope[:, None] * use + 0.1), 1)
        self._of_day *= _DAY_MEMORY
        self._of_day[:, :days] += _DAY_STEP * np.log(np.clip(surprise, 1 / 3, 3))
