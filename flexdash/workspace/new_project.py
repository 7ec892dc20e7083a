"""A first project from two short lists, for someone who has no file."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import pandas as pd

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.inputs import read_frames
from flexdash.inputs.layout.vocabulary import escape
from flexdash.text import Message

_NOTHING_YET = Project((Task("1", 1, 1, 1),), (), (), ())
_LIST_OF = {"tasks": "tasks", "loads": "tasks", "efficiencies": "actors", "actors": "actors"}


class TaskRow(NamedTuple):
    name: str
    duration: str
    predecessors: str = ""  # by row number or name
    skill: str = ""  # blank: anyone can do it
    hours: str = ""  # blank: one person, full time


class PersonRow(NamedTuple):
    actor: str
    skills: str = ""  # blank: all of them
    hourly_cost: str = ""


def new_project(
    tasks: Sequence[TaskRow], people: Sequence[PersonRow], scenario: Scenario, any_skill: str
) -> Project:
    """A task's id is its row number. Problems name the list, `tasks` or `actors`, and the row."""
    ids = [str(number) if any(row) else "" for number, row in enumerate(tasks, 1)]
    staffed = any(map(any, people))
    needs = [
        (row.skill.strip() or any_skill) if staffed and any(row) and row.duration != "0" else ""
        for row in tasks
    ]
    listed = [[x.strip() for x in re.split("[,;]", row.skills) if x.strip()] for row in people]
    skills = {name.casefold(): name for name in chain(*listed, needs) if name}
    held = [
        {name.casefold() for name in (*own, any_skill)}
        if own
        else set(skills)
        if any(row)
        else set()
        for row, own in zip(people, listed, strict=True)
    ]
    _check_held(needs, set().union(*held))
    rows = list(zip(ids, tasks, needs, strict=True))
    tables: dict[str, list[tuple[str, ...]]] = {
        "tasks": [("task", *TaskRow._fields[:3]), *((n, *row[:3]) for n, row, _ in rows)],
        "loads": [
            ("task", "skill", "hours"),
            *((n, escape(k), row.hours or "1") if k else ("", "", "") for n, row, k in rows),
        ],
        "efficiencies": [
            ("actor", *(escape(name, in_header=True) for name in skills.values())),
            *(
                (escape(row.actor), *(str(int(k in own)) if any(row) else "" for k in skills))
                for row, own in zip(people, held, strict=True)
            ),
        ],
        "actors": [("actor", "hourly_cost"), *((escape(x.actor), x.hourly_cost) for x in people)],
    }
    frames = {name: pd.DataFrame(grid[1:], columns=grid[0]) for name, grid in tables.items()}
    reading = read_frames(frames, replace(_NOTHING_YET, scenario=scenario), scenario)
    if reading.project is None:
        raise InputError(replace(p, file=_LIST_OF.get(p.file or "")) for p in reading.problems)
    return _full_time(reading.project, {n for n, row, _ in rows if not row.hours})


def _check_held(needs: Sequence[str], held: set[str]) -> None:
    what, fix = Message("Nobody has this skill."), Message("Add it to a person's skills.")
    missing = [(row, k) for row, k in enumerate(needs, 1) if k and k.casefold() not in held]
    if missing:
        raise InputError(Problem(what, fix, "tasks", row, "skill", k) for row, k in missing)


def _full_time(project: Project, tasks: set[str]) -> Project:
    day = project.scenario.standard_week_hours / len(project.scenario.weekdays_worked)
    loads = (
        replace(x, hours=day * project.task[x.task].duration) if x.task in tasks else x
        for x in project.loads
    )
    return replace(project, loads=tuple(loads))
