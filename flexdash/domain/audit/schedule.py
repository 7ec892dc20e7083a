"""Rules about when tasks run."""

import math
from collections import Counter
from collections.abc import Iterator

from flexdash.domain.audit.audited_plan import AuditedPlan
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.timing import day_limits, start_required, start_required_by
from flexdash.text import Message


def plan_shape(audited: AuditedPlan) -> Iterator[Message]:
    project, plan = audited.project, audited.plan
    listed = Counter(window.task for window in plan.windows)
    for task in project.tasks:
        if listed[task.id] != 1:
            yield Message("Task {task} must be in the plan exactly once.", task=task.id)
    unknown = {name for name in listed if name not in project.task}
    unknown |= {work.task for work in plan.work if work.task not in project.task}
    unknown |= {work.actor for work in plan.work if work.actor not in project.actor}
    unknown |= {work.skill for work in plan.work} - set(project.skills)
    for name in sorted(unknown):
        yield Message("“{name}” is referred to, but the project does not have it.", name=name)
    bad = [w.task for w in plan.windows if not 0 <= w.start <= w.finish <= MAX_DAYS]
    bad += [w.task for w in plan.work if not (0 <= w.day < MAX_DAYS and 0 <= w.hours < math.inf)]
    for name in bad:
        yield Message("Task {task} has a negative or impossible day or number of hours.", task=name)


def duration(audited: AuditedPlan) -> Iterator[Message]:
    for task in audited.project.tasks:
        days = audited.plan.window_of[task.id].duration
        if not task.min_duration <= days <= task.max_duration:
            yield Message(
                "Task {task} lasts {days:day|days}; it must last from {low} to {high}.",
                task=task.id,
                days=days,
                low=task.min_duration,
                high=task.max_duration,
            )


def link(audited: AuditedPlan) -> Iterator[Message]:
    windows = audited.plan.window_of
    for task in audited.project.tasks:
        own = windows[task.id]
        for link in task.links:
            early = start_required_by(link, windows[link.predecessor], own.duration) - own.start
            if early > 0:
                yield Message(
                    "Task {task} is {days:day|days} too early for its {kind} link from {other}.",
                    task=task.id,
                    days=early,
                    kind=link.kind,
                    other=link.predecessor,
                )


def max_days(audited: AuditedPlan) -> Iterator[Message]:
    days, limit = audited.plan.length, audited.scenario.max_days
    if limit is not None and days > limit:
        yield Message(
            "The plan lasts {days:day|days}; the hard deadline is {limit}.", days=days, limit=limit
        )


def task_dates(audited: AuditedPlan) -> Iterator[Message]:
    label = audited.calendar.label
    for task in audited.project.tasks:
        own, limits = (
            audited.plan.window_of[task.id],
            day_limits(audited.project, task, audited.calendar),
        )
        for event, day, first, last in (
            (Message("start"), own.start, limits.first_start, limits.last_start),
            (Message("end"), own.finish - 1, limits.first_finish - 1, limits.last_finish - 1),
        ):
            values = {"task": task.id, "event": event, "day": label(day)}
            if day < first:
                yield Message(
                    "The {event} of task {task}, on {day}, may not be before {limit}.",
                    limit=label(first),
                    **values,
                )
            if day > last:
                yield Message(
                    "The {event} of task {task}, on {day}, may not be after {limit}.",
                    limit=label(last),
                    **values,
                )


def earliest_start(audited: AuditedPlan) -> Iterator[Message]:
    if audited.scenario.start_rule != "earliest":
        return
    windows, label = audited.plan.window_of, audited.calendar.label
    for task in audited.project.tasks:
        own, limits = windows[task.id], day_limits(audited.project, task, audited.calendar)
        due = max(limits.first_start, start_required(task, own.duration, windows))
        if own.start > due and not limits.start_is_fixed:
            yield Message(
                "Task {task} starts on {day}, but must start at its earliest, on {limit}.",
                task=task.id,
                day=label(own.start),
                limit=label(due),
            )
