"""The objective as a linear function of hours, which it is once the length is fixed."""

from dataclasses import dataclass

import numpy as np

from flexdash.domain.costs import days_outside_zone
from flexdash.solver.core.arrays import Floats
from flexdash.solver.core.instance import Instance


@dataclass(frozen=True, eq=False)
class Prices:
    normal: Floats  # per actor and hour
    overtime: Floats
    constant: float

    def of(self, weekly_hours: Floats, modulation: Floats) -> float:
        extra = np.maximum(weekly_hours - modulation[:, None], 0).sum(axis=1)
        normal = weekly_hours.sum(axis=1) - extra
        return float(normal @ self.normal + extra @ self.overtime + self.constant)


def _terms(instance: Instance, length: int) -> tuple[float, float, int]:
    """All that the length changes: the storage cost, the factor on wages, and S if it counts."""
    scenario = instance.scenario
    early, late = days_outside_zone(length, instance.contract, scenario)
    weeks = instance.weeks_spanned(length) if instance.team.flex_value.any() else 1
    return scenario.storage_cost * early, 1 + scenario.penalty_rate * late, weeks


def prices(instance: Instance, shortest: int, longest: int | None = None) -> Prices:
    """Exact for one length. For a range, the lowest that each term takes in it."""
    scenario, team = instance.scenario, instance.team
    storage, factor, _ = _terms(instance, shortest)
    last_storage, _, weeks = _terms(instance, shortest if longest is None else longest)
    lost_flexibility = team.flex_value / (scenario.standard_week_hours * weeks)
    all_free = scenario.flex_value * sum(actor.flex_weight for actor in instance.project.actors)
    return Prices(
        normal=factor * team.rate + lost_flexibility,
        overtime=factor * team.rate * (1 + scenario.overtime_premium) + lost_flexibility,
        constant=min(storage, last_storage) - all_free,
    )


def price_changes(instance: Instance, shortest: int, longest: int) -> list[int]:
    """The lengths in a range that are priced differently from the one before."""
    terms = [_terms(instance, length) for length in range(shortest, longest + 1)]
    return [shortest + i for i in range(1, len(terms)) if terms[i] != terms[i - 1]]
