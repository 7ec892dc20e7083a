"""A population that is kept varied at first, let converge, and then started afresh."""

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.instance import Instance
from flexdash.solver.kernels.breeding import Population

_APART = 0.1  # of the length: how far members' starts must differ, on average, when a life begins
_FIRST_LIFE, _LATER_LIFE = 12, 200  # rounds; each life after those is half as long again


def _weights(instance: Instance) -> Floats:
    """Per task: the days for which it would fill its pools."""
    loads, team = instance.loads, instance.team
    days = loads.hours / np.maximum(team.week_cap @ team.theta, 1e-9)[loads.pool]
    return np.bincount(loads.task, days, len(instance.network.shortest)).astype(np.float64)


class Lineage:
    def __init__(
        self, instance: Instance, choices: Ints, size: int, rng: np.random.Generator
    ) -> None:
        self._instance, self._choices, self._size, self._rng = instance, choices, size, rng
        self._age, self._life = 0, _FIRST_LIFE
        self.population = self._founders()

    def _founders(self) -> Population:
        """Each puts urgent tasks first, more or less strictly, and leans to one mode."""
        last, rng, size = self._instance.network.last[::2], self._rng, self._size
        urgency = last - last.min()
        noise = rng.random((size, len(last))) * rng.random((size, 1)) * (1 + urgency.max())
        leaning = np.clip(rng.normal(rng.random((size, 1)), 0.2, noise.shape), 0, 0.99)
        keys, modes = (urgency + noise).astype(np.int64), (leaning * self._choices).astype(np.int64)
        return Population(
            keys, modes, np.full(size, np.inf), self._choices, _weights(self._instance), 0.0
        )

    def next_round(self, length: int, variety: float = 1.0) -> Population:
        if self._age == self._life:
            self._age, self._life = 0, max(_LATER_LIFE, 3 * self._life // 2)
            self.population = self._founders()
        self._age += 1
        apart = variety * _APART * length * (1 - self._age / self._life)
        return self.population._replace(apart=0.1 + apart)
