"""Find short plans by breeding the order in which the builder places tasks."""

import numpy as np

from flexdash.solver.kernels import construction
from flexdash.solver.kernels.breeding import links_of, new_child
from flexdash.solver.rota.builder import Builder, Draft
from flexdash.solver.search.lineage import Lineage

_WORK_PER_ROUND = 100_000  # lines of timesheet, which is a few hundredths of a second
_DAYS_PER_PERCENT = 0.3  # of wages. It is less than a late day costs: the LP recovers the rest.
_VARIETY = 0.2  # children are slow to place, so there is no time to keep many kinds


class Orderer:
    def __init__(self, builder: Builder, rng: np.random.Generator) -> None:
        self._builder, self._rng, self._ledger = builder, rng, builder.new_ledger()
        instance, force = builder.instance, builder.force
        self._network = network = instance.network
        lines = len(network.first) + np.maximum(force.hours / 8, 2).sum()
        self._births = int(
            np.clip(_WORK_PER_ROUND / (3 * lines + force.allowed.day.size / 20), 1, 500)
        )
        self._days_per_wage = (
            100 * _DAYS_PER_PERCENT / max(1.0, force.hours.sum() * force.rate.mean())
        )
        self._child, self._best = new_child(network.last[::2]), new_child(network.last[::2])
        self._length = int(network.first.max())
        choices = np.full(len(network.shortest), construction.PASSES)
        self._lineage = Lineage(instance, choices, int(np.clip(self._births, 6, 40)), rng)

    def breed(self) -> Draft | None:
        """Run one round. Returns this population's best plan, if it is new and keeps the dates."""
        population = self._lineage.next_round(self._length, _VARIETY)
        builder, before = self._builder, population.scores.min()
        construction.evolve(
            builder.links,
            links_of(self._network, back_from=self._length),
            builder.force,
            self._ledger,
            population,
            self._child,
            self._best,
            self._days_per_wage,
            self._births,
            int(self._rng.integers(2**31)),
        )
        draft = builder.build(self._best) if population.scores.min() < before else None
        self._length = int(draft.events.max()) if draft else self._length
        return draft
