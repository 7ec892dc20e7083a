"""A plan's hours, summed in the ways that the rules limit them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from flexdash.domain.calendar import ROLLING_WEEKS, WEEKS_PER_YEAR, Calendar
from flexdash.domain.plan import Plan, Work
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario

_NOISE = 1e-7  # hours: what rounding leaves in the sum of a week


class Totals(NamedTuple):
    hours: float
    overtime: float  # among them [18]


def daily_hours(work: Iterable[Work]) -> dict[tuple[str, int], float]:
    """Per actor and day."""
    sums: dict[tuple[str, int], float] = defaultdict(float)
    for actor, _, _, day, hours in work:
        sums[actor, day] += hours
    return sums


def daily_cover(project: Project, work: Iterable[Work]) -> dict[tuple[str, str, int], float]:
    """Hours of load covered, per task, skill and day."""
    sums: dict[tuple[str, str, int], float] = defaultdict(float)
    for actor, task, skill, day, hours in work:
        sums[task, skill, day] += hours * project.actor[actor].theta.get(skill, 0.0)
    return sums


def places_filled(work: Iterable[Work]) -> Counter[tuple[str, int]]:
    """(actor, task) pairs, per skill and day [24]."""
    return Counter((skill, day) for _, _, skill, day in dict.fromkeys(line[:4] for line in work))


def weekly_hours(project: Project, calendar: Calendar, plan: Plan) -> dict[str, list[float]]:
    week_of = {day: calendar.week(day) for day in {work.day for work in plan.work}}
    weeks = max([calendar.weeks_spanned(plan.length), *(week + 1 for week in week_of.values())])
    hours = {actor.id: [0.0] * weeks for actor in project.actors}
    for work in plan.work:
        hours[work.actor][week_of[work.day]] += work.hours
    return hours


def rolling_hours(weekly: list[float]) -> list[float]:
    """In each 12 weeks in a row, by the first of them [20]."""
    firsts = range(max(1, len(weekly) - ROLLING_WEEKS + 1))
    return [sum(weekly[week : week + ROLLING_WEEKS]) for week in firsts]


def totals(weekly: list[float], scenario: Scenario) -> Totals:
    limit = scenario.modulation_hours
    return Totals(
        sum(weekly), sum(hours - limit for hours in weekly if hours > limit + _NOISE) + 0.0
    )


def yearly_totals(weekly: list[float], scenario: Scenario) -> list[Totals]:
    firsts = range(0, max(1, len(weekly)), WEEKS_PER_YEAR)
    return [totals(weekly[week : week + WEEKS_PER_YEAR], scenario) for week in firsts]
