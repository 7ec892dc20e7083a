"""Changes to a project or its parameters that may make room for a plan."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from flexdash.domain.calendar import Calendar
from flexdash.domain.edits import with_load, with_newcomer, with_task
from flexdash.domain.project import Load, Project
from flexdash.domain.scenario import Scenario
from flexdash.text import Message

Variant = tuple[Project, Scenario]


@dataclass(frozen=True)
class Remedy:
    kind: Literal["time", "people"]
    target: tuple[str, ...]  # what it changes; a later remedy for the same replaces it
    advice: Message
    apply: Callable[[Project, Scenario], Variant]


def set_parameter(
    kind: Literal["time", "people"], name: str, value: Any, advice: Message
) -> Remedy:
    return Remedy(kind, (name,), advice, lambda p, s: (p, s.replace(**{name: value})))


def _edit_task(name: str, field: str, value: Any, advice: Message) -> Remedy:
    return Remedy(
        "time", (name, field), advice, lambda p, s: (with_task(p, name, **{field: value}), s)
    )


def lower_theta_min(theta: float) -> Remedy:
    return set_parameter(
        "people", "theta_min", theta, Message("lower θmin to {theta}", theta=theta)
    )


def extend_max_days(days: int) -> Remedy:
    advice = Message("move the hard deadline to {days:day|days}", days=days)
    return set_parameter("time", "max_days", days, advice)


def allow_days(task: str, days: int) -> Remedy:
    advice = Message("allow task {task} up to {days:day|days}", task=task, days=days)
    return _edit_task(task, "max_duration", days, advice)


def move_deadline(task: str, day: int, calendar: Calendar) -> Remedy:
    advice = Message(
        "move the deadline of task {task} to {day}", task=task, day=calendar.label(day)
    )
    return _edit_task(task, "deadline", calendar.when(day), advice)


def free_start(task: str) -> Remedy:
    advice = Message("remove the fixed start of task {task}", task=task)
    return _edit_task(task, "fixed_start", None, advice)


def raise_daily_rate(load: Load, hours: float) -> Remedy:
    advice = Message(
        "allow {hours} h a day of {skill} on task {task}",
        hours=hours,
        skill=load.skill,
        task=load.task,
    )
    return Remedy(
        "people",
        (load.task, load.skill, "rate"),
        advice,
        lambda p, s: (with_load(p, p.load[load.task, load.skill], max_hours_per_day=hours), s),
    )


def open_to_all(load: Load) -> Remedy:
    def apply(project: Project, scenario: Scenario) -> Variant:
        project = with_load(project, project.load[load.task, load.skill], only_actors=())
        barred = project.task[load.task].forbidden_actors
        kept = tuple(name for name in barred if not project.actor[name].holds(load.skill, scenario))
        return with_task(project, load.task, forbidden_actors=kept), scenario

    advice = Message(
        "let any holder of {skill} work on task {task}", skill=load.skill, task=load.task
    )
    return Remedy("people", (load.task, load.skill, "who"), advice, apply)


def hire(skill: str, count: int) -> Remedy:
    def apply(project: Project, scenario: Scenario) -> Variant:
        for _ in range(count):
            project = with_newcomer(project, skill, scenario)
        return project, scenario

    advice = Message("add {count:person|people} skilled in {skill}", count=count, skill=skill)
    return Remedy("people", (skill, "hire"), advice, apply)


def forget_past() -> Remedy:
    advice = Message("plan afresh, without keeping the hours already worked")
    return Remedy("time", ("replan",), advice, lambda p, s: (replace(p, replan=None), s))
