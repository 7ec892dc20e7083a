"""The hours and the cost of each task, and their sums for each phase."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from flexdash.domain.calendar import Calendar
from flexdash.domain.project import Task
from flexdash.domain.solution import Solution


class Spent(NamedTuple):
    hours: float
    wages: float
    fixed_cost: float


def spent_by_task(solution: Solution) -> dict[str, Spent]:
    """A person's premiums for a week are shared among that week's hours, so wages add up to
    F1 + F2."""
    project, calendar = solution.project, Calendar.of(solution.scenario)
    scenario, weekly = solution.scenario, solution.evaluation.weekly_hours
    hours: dict[str, float] = defaultdict(float)
    wages: dict[str, float] = defaultdict(float)
    added: dict[tuple[str, int], float] = defaultdict(float)  # to each hour, as a share of pay
    for name, earned in solution.evaluation.premiums.items():
        for premium in earned:
            added[name, premium.week] += premium.pay(scenario) / (weekly[name][premium.week] or 1)
    for work in solution.require_plan().work:
        share = added[work.actor, calendar.week(work.day)]
        rate = project.actor[work.actor].rate(scenario) * (1 + share)
        hours[work.task] += work.hours
        wages[work.task] += work.hours * rate
    return {x.id: Spent(hours[x.id], wages[x.id], x.fixed_cost) for x in project.tasks}


def subtotal(tasks: Iterable[Task], spent: dict[str, Spent]) -> Spent:
    return Spent(*map(sum, zip(*(spent[task.id] for task in tasks), strict=True)))
