"""The objective as a linear function of hours, which it is once the length is fixed."""

from dataclasses import dataclass

import numpy as np

from flexdash.domain.costs import days_outside_zone
from flexdash.solver.core.arrays import Floats
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.team import Team


@dataclass(frozen=True, eq=False)
class Prices:
    wage: Floats  # per actor: the pay for a normal hour, with any late penalty on it
    lost_flexibility: Floats  # per actor and hour
    constant: float

    @property
    def normal(self) -> Floats:
        return self.wage + self.lost_flexibility

    def per_band(self, team: Team) -> Floats:
        """Per band and actor."""
        return self.wage * team.band_pay.T + self.lost_flexibility

    def cheapest_hour(self, team: Team) -> Floats:
        """Per pool: the least that an hour of its load can cost."""
        each = np.where(
            team.theta > 0, self.normal[:, None] / np.maximum(team.theta, 1e-12), np.inf
        )
        cheapest: Floats = each.min(axis=0, initial=np.inf)
        return cheapest

    def of(self, paid_hours: Floats, worked_hours: Floats) -> float:
        """The goal's value, from each actor's hours."""
        return float(paid_hours @ self.wage + worked_hours @ self.lost_flexibility + self.constant)

    def of_booked(self, team: Team) -> float:
        return self.of(team.plain_pay(), team.booked.sum(axis=1))


def _terms(instance: Instance, length: int) -> tuple[float, float, int]:
    """All that the length changes: the storage cost, the factor on wages, and S if it counts."""
    scenario = instance.scenario
    early, late = days_outside_zone(length, instance.contract, scenario)
    weeks = instance.weeks_spanned(length) if instance.team.flex_value.any() else 1
    fixed = scenario.storage_cost * early + instance.day_weight * length
    return fixed, 1 + scenario.penalty_rate * late, weeks


def prices(instance: Instance, shortest: int, longest: int | None = None) -> Prices:
    """Exact for one length. For a range, the lowest that each term takes in it."""
    scenario, team = instance.scenario, instance.team
    storage, factor, _ = _terms(instance, shortest)
    last_storage, _, weeks = _terms(instance, shortest if longest is None else longest)
    lost_flexibility = team.flex_value / (scenario.standard_week_hours * weeks)
    all_free = scenario.flex_value * sum(actor.flex_weight for actor in instance.project.actors)
    all_free *= scenario.goal == "score"
    return Prices(factor * team.rate, lost_flexibility, min(storage, last_storage) - all_free)


def no_prices(instance: Instance) -> Prices:
    """For asking only whether the hours can be found."""
    free = np.zeros(len(instance.team.rate))
    return Prices(free, free, 0.0)


def price_changes(instance: Instance, shortest: int, longest: int) -> list[int]:
    """The lengths in a range that are priced differently from the one before."""
    terms = [_terms(instance, length) for length in range(shortest, longest + 1)]
    return [shortest + i for i in range(1, len(terms)) if terms[i] != terms[i - 1]]
