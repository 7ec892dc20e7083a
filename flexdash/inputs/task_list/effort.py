"""The hours that each task takes of each resource."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from flexdash.inputs.findings import Findings
from flexdash.inputs.reading import IGNORE, Question
from flexdash.inputs.task_list.bars import Bar, Timing, shares_of_time
from flexdash.inputs.task_list.clock import NOISE
from flexdash.inputs.task_list.model import Assignment, Line, Resource, TaskList
from flexdash.text import Message

_SHARED, _FULL = "shared", "full"


class Effort(NamedTuple):
    task: Line
    resource: Resource
    hours: float
    units: float
    share_done: float | None


def shares_of_phase(tasks: list[Line], bars: Mapping[Line, Bar]) -> dict[Line, float]:
    """How work on a phase falls to its tasks: evenly over the time that any of them runs."""
    days = shares_of_time([bars[task] for task in tasks])
    if not sum(days):
        return {tasks[0]: 1.0}
    return {task: own / sum(days) for task, own in zip(tasks, days, strict=True) if own}


def efforts_of(
    listing: TaskList, timing: Timing, bars: Mapping[Line, Bar], findings: Findings
) -> list[Effort]:
    owned = _owners_hours(listing, timing, bars, findings)
    efforts = []
    for line in listing.lines:
        tasks = timing.outline.below.get(line)
        for assignment in line.assignments:
            hours = assignment.hours
            if hours is None and owned is not None:
                hours = owned.get(id(assignment), 0.0)
            elif hours is None:
                hours = assignment.units * _days_worked(line, timing, bars) * listing.day_hours
            if not hours:
                continue
            done = None if assignment.hours_done is None or tasks else assignment.hours_done / hours
            if tasks:
                what = Message("Work on a phase was spread over its tasks.")
                findings.change(what, listing.file, line.label)
            for task, share in (shares_of_phase(tasks, bars) if tasks else {line: 1}).items():
                efforts.append(
                    Effort(task, assignment.resource, hours * share, assignment.units, done)
                )
    return efforts


def _days_worked(line: Line, timing: Timing, bars: Mapping[Line, Bar]) -> float:
    if tasks := timing.outline.below.get(line):
        return sum(shares_of_time([bars[task] for task in tasks]))
    # Four hours some time that week are still four hours.
    stated = timing.clock.days(line.duration) if line.duration else 0
    is_effort = line.duration and line.duration.unit == "hour"
    return min(stated, timing.length[line]) if is_effort else timing.length[line]


def _owners_hours(
    listing: TaskList, timing: Timing, bars: Mapping[Line, Bar], findings: Findings
) -> dict[int, float] | None:
    """By the `id` of each assignment, unless owners are taken to be on their tasks all day."""
    owned: dict[Resource, list[tuple[Line, Assignment]]] = defaultdict(list)
    for task in timing.outline.tasks if listing.usual_hours else ():
        for assignment in task.assignments:
            if assignment.hours is None:
                owned[assignment.resource].append((task, assignment))
    if not owned:
        return None
    prompt = Message(
        "{file} names people, but gives no hours. How long do they work?", file=listing.file
    )
    options = (
        (
            _SHARED,
            Message(
                "{hours} h a day, shared among their tasks of that day", hours=listing.day_hours
            ),
        ),
        (_FULL, Message("{hours} h a day on each of their tasks", hours=listing.day_hours)),
        (IGNORE, Message("Not at all: plan the dates alone")),
    )
    answer = findings.assume(Question("hours", prompt, options, listing.usual_hours), listing.file)
    hours = {}
    for resource, own in owned.items() if answer != IGNORE else ():
        shares = shares_of_time([bars[task] for task, _ in own])
        for (task, assignment), days in zip(own, shares, strict=True):
            full = assignment.units * _days_worked(task, timing, bars)
            room = days * (resource.max_units or 1)
            is_effort = task.duration and task.duration.unit == "hour"
            taken = full if answer == _FULL or is_effort or room > full - NOISE else room
            hours[id(assignment)] = taken * listing.day_hours
    return hours
