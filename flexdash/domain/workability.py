"""How hard a plan is to work: long days, idle days, changes of task, and uneven overtime."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from flexdash.domain.calendar import Calendar
from flexdash.domain.costs import evaluate
from flexdash.domain.hours import daily_hours
from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario

LONG_DAY = 9.5  # hours


@dataclass(frozen=True)
class Workability:
    long_days: int  # a person's days of LONG_DAY hours or more
    worked_days: int  # all their days with hours
    idle_days: int  # days inside a task that has work, on which nobody works on it
    task_days: int  # all days inside such tasks
    changes_per_person_week: float  # tasks taken up that were not worked on the day before
    overtime_spread: float  # hours: the most overtime less the least, among those who work
    real_cost: float


def workability(project: Project, scenario: Scenario, plan: Plan) -> Workability:
    work = [line for line in plan.work if line.hours > 0]
    evaluation, calendar = evaluate(project, scenario, plan), Calendar.of(scenario)
    days = daily_hours(work)
    busy = {(line.task, line.day) for line in work}
    task_days = sum(plan.window_of[task].duration for task in {task for task, _ in busy})
    weeks: dict[tuple[str, int], dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for line in work:
        weeks[line.actor, calendar.week(line.day)][line.day].add(line.task)
    overtime = [evaluation.overtime_hours[name] for name in {name for name, _ in days}]
    return Workability(
        long_days=sum(hours >= LONG_DAY - 1e-6 for hours in days.values()),
        worked_days=len(days),
        idle_days=max(0, task_days - len(busy)),
        task_days=task_days,
        changes_per_person_week=sum(map(_changes, weeks.values())) / max(1, len(weeks)),
        overtime_spread=max(overtime, default=0.0) - min(overtime, default=0.0),
        real_cost=evaluation.costs.real,
    )


def _changes(tasks_by_day: dict[int, set[str]]) -> int:
    """In one person's week. Its first task is no change."""
    days = [set[str](), *(tasks_by_day[day] for day in sorted(tasks_by_day))]
    return sum(len(today - before) for before, today in pairwise(days)) - 1
