"""Infer when each task runs from a timesheet alone.

A window holds the task's worked days, and is widened no more than its minimum duration and its
links ask. Idle days are legal, so with free starts this finds legal windows whenever any exist.
"""

from collections.abc import Mapping, Sequence

from flexdash.domain.calendar import Calendar
from flexdash.domain.plan import Window, Work
from flexdash.domain.project import Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import DayLimits, day_limits, start_required_by

_Span = tuple[int, int]  # start and finish


def infer_windows(project: Project, scenario: Scenario, work: Sequence[Work]) -> tuple[Window, ...]:
    worked: dict[str, _Span] = {}
    for entry in work:
        first, finish = worked.get(entry.task, (entry.day, entry.day + 1))
        worked[entry.task] = min(first, entry.day), max(finish, entry.day + 1)
    calendar = Calendar.of(scenario)
    limits = {task.id: day_limits(project, task, calendar) for task in project.tasks}
    latest = _latest(project, scenario, worked, limits)
    windows: dict[str, Window] = {}
    for task in project.ordered_tasks:
        start, finish = _earliest(task, windows, limits[task.id])
        if task.id in worked:
            (first, end), (last_start, last_finish) = worked[task.id], latest[task.id]
            wanted = last_start if scenario.start_rule == "free" else end - task.max_duration
            start = min(first, max(start, wanted))
            finish = max(finish, start + task.min_duration)
            finish = max(end, min(finish, last_finish, start + task.max_duration))
        windows[task.id] = Window(task.id, start, finish - start)
    return tuple(windows[task.id] for task in project.tasks)


def _earliest(task: Task, windows: Mapping[str, Window], limits: DayLimits) -> _Span:
    start, finish = limits.first_start, limits.first_finish
    for link in task.links:
        day = start_required_by(link, windows[link.predecessor], 0)
        start, finish = (start, max(finish, day)) if link.to_finish else (max(start, day), finish)
    start = max(start, finish - task.max_duration)
    return start, max(finish, start + task.min_duration)


def _latest(
    project: Project,
    scenario: Scenario,
    worked: Mapping[str, _Span],
    limits: Mapping[str, DayLimits],
) -> dict[str, _Span]:
    """The latest start and finish that leave room for the hours worked on later tasks."""
    starts = {name: own.last_start for name, own in limits.items()}
    finishes = {name: own.last_finish for name, own in limits.items()}
    for task in reversed(project.ordered_tasks):
        name = task.id
        finish = min(finishes[name], scenario.max_days or finishes[name])
        start = min(starts[name], finish - task.min_duration)
        if name in worked:
            # Hours that break a link are the audit's to report; they must not distort the rest.
            first, end = worked[name]
            finish = max(finish, end)
            start = min(starts[name], finish - task.min_duration)
            start = min(first, max(start, end - task.max_duration, 0))
        starts[name], finishes[name] = start, min(finish, start + task.max_duration)
        for link in task.links:
            bounds = finishes if link.from_finish else starts
            day = (finishes[name] if link.to_finish else start) - link.lag
            bounds[link.predecessor] = min(bounds[link.predecessor], day)
    return {name: (starts[name], finishes[name]) for name in limits}
