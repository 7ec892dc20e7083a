"""Parts of a project that no amount of waiting can make possible."""

import math
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from flexdash.domain.calendar import Calendar
from flexdash.domain.project import Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import NO_LIMIT, day_limits
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.highs import on_own_thread
from flexdash.solver.core.instance import COVERED, Instance, make_instance
from flexdash.solver.staffing.relaxation import weekly_shortfall


@on_own_thread
def tasks_that_never_fit(instance: Instance, budget: Budget) -> dict[str, float]:
    """The hours each such task lacks, alone and at its longest, wherever it is put."""
    project, team, loads = instance.project, instance.team, instance.loads
    if project.replan:  # its started tasks have dates, and are left to `dated_core`
        started = {w.task for w in project.replan.plan.windows if w.start < project.replan.day}
    else:
        started = set()
    week = Calendar.of(instance.scenario).days_per_week
    weekly = team.week_cap
    for span, cap in zip(team.spans, team.span_cap.T, strict=True):
        if span.rule.period.rolling and span.rule.premium is None:
            weekly = np.minimum(weekly, cap / span.rule.period.weeks)
    sure_pace = np.minimum(team.day_cap.max(axis=1), weekly / week) @ team.theta
    # Doing its loads one after another at a pace that is always legal clears most tasks.
    days = np.bincount(loads.task, loads.hours / np.maximum(sure_pace, 1e-9)[loads.pool], 1)
    lacking = {}
    for index in np.flatnonzero(days > instance.network.longest[: len(days)]):
        task = project.ordered_tasks[index]
        if task.id not in started and (hours := _least_lack(instance, task, budget)) > COVERED:
            lacking[task.id] = hours
    return lacking


def _least_lack(instance: Instance, task: Task, budget: Budget) -> float:
    project, days = instance.project, min(task.max_duration, instance.horizon)
    new_week = np.diff(instance.week_of, prepend=0)
    # Only where the weeks break inside the window matters.
    patterns = sliding_window_view(new_week, days)[:, 1:]
    starts = {pattern.tobytes(): start for start, pattern in reversed(list(enumerate(patterns)))}
    loads = tuple(load for load in project.loads if load.task == task.id)
    scenario, least = instance.scenario, math.inf
    for start in sorted(starts.values()):
        alone = Task(
            task.id, days, days, days, fixed_start=start, forbidden_actors=task.forbidden_actors
        )
        part = make_instance(
            Project((alone,), loads, project.actors, project.skills), scenario, start + days
        )
        # Budgets renew, so a task can wait for the next; only rolling limits bind everywhere.
        rolling = [span.rule.period.rolling for span in part.team.spans]
        caps = np.where(rolling, part.team.span_cap, np.inf)
        part = replace(part, team=replace(part.team, span_cap=caps))
        least = min(least, float(weekly_shortfall(part.merged, part.network, budget).sum()))
        if least <= COVERED:
            break
    return least


def dated_core(instance: Instance) -> tuple[Project, Scenario] | None:
    """The tasks that a deadline or a fixed start holds, with all that they wait for."""
    project, calendar = instance.project, Calendar.of(instance.scenario)
    held: set[str] = set()
    end = 0
    for index, task in reversed(list(enumerate(project.ordered_tasks))):
        limits = day_limits(project, task, calendar)
        if task.id in held or min(limits.last_start, limits.last_finish) < NO_LIMIT:
            held |= {task.id, *(link.predecessor for link in task.links)}
            end = max(end, int(instance.network.last[2 * index + 1]))
    if not held:
        return None
    tasks = tuple(task for task in project.tasks if task.id in held)
    loads = tuple(load for load in project.loads if load.task in held)
    return replace(project, tasks=tasks, loads=loads), instance.scenario.replace(max_days=end)
