"""A plan's hours, summed in the ways that the rules limit them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from flexdash.domain.calendar import WEEKS_PER_YEAR, Calendar
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.plan import Plan, Work
from flexdash.domain.project import Actor, Project
from flexdash.domain.scenario import Scenario

NOISE = 1e-7  # hours: what rounding leaves in the sum of a week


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


def days_worked(work: Iterable[Work], calendar: Calendar) -> Counter[tuple[str, int]]:
    """Per actor and week."""
    days = dict.fromkeys((line.actor, line.day) for line in work if line.hours > 0)
    return Counter((actor, calendar.week(day)) for actor, day in days)


def lacks_rest(plan: Plan | None, scenario: Scenario) -> bool:
    """Whether someone works on all seven days of a week. The plan may be unaudited."""
    if plan is None or len(scenario.weekdays_worked) < 7:
        return False
    work = (line for line in plan.work if 0 <= line.day < MAX_DAYS)
    return 7 in days_worked(work, Calendar.of(scenario)).values()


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


def rolling_hours(weekly: list[float], weeks: int) -> list[float]:
    """In each run of so many weeks, by the first of them [20]."""
    return [sum(weekly[week : week + weeks]) for week in range(max(1, len(weekly) - weeks + 1))]


def yearly_totals(weekly: list[float], actor: Actor, scenario: Scenario) -> list[Totals]:
    """The overtime is that of the weeks, which is what the quota counts."""
    limit = actor.overtime_threshold(scenario)
    firsts = range(0, max(1, len(weekly)), WEEKS_PER_YEAR)
    years = (weekly[week : week + WEEKS_PER_YEAR] for week in firsts)
    return [
        Totals(sum(year), sum(hours - limit for hours in year if hours > limit + NOISE) + 0.0)
        for year in years
    ]
