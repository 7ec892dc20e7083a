"""The study file: versioned JSON that holds data, parameters and plans, and no code."""

import hashlib
import math
from dataclasses import dataclass, replace
from typing import Any

import msgspec

from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Actor, Load, Project, Replan, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import IllegalPlanError, Solution
from flexdash.domain.timing import check_usable
from flexdash.study.study import MAX_KEPT, Study
from flexdash.text import Message

FORMAT = 1
_KIND = "flexdash study"
_MAX_BYTES = 200_000_000


@dataclass(frozen=True)
class _Header:
    kind: str
    format: int


@dataclass(frozen=True)
class _ProjectRecord:
    tasks: tuple[Task, ...]
    loads: tuple[Load, ...]
    actors: tuple[Actor, ...]
    skills: tuple[str, ...]
    absences: tuple[Absence, ...]
    replan: Replan | None
    parameters: dict[str, Any]  # those that came with the data


@dataclass(frozen=True)
class _ScenarioRecord:
    project: int  # a place in the file's list of projects
    parameters: dict[str, Any]  # all of them, so that a later change of defaults changes nothing
    plan: Plan | None
    bound: float | None
    impossible: bool
    horizon: int


@dataclass(frozen=True)
class _StudyRecord(_Header):
    title: str
    projects: list[_ProjectRecord]
    current: _ScenarioRecord
    kept: dict[str, _ScenarioRecord]


def _project_record(project: Project) -> _ProjectRecord:
    given = {k: v for k, v in project.scenario.to_dict().items() if k in project.scenario.given}
    return _ProjectRecord(
        project.tasks,
        project.loads,
        project.actors,
        project.skills,
        project.absences,
        project.replan,
        given,
    )


def fingerprint(project: Project, scenario: Scenario, *more: object) -> str:
    """Equal for the same problem, whoever poses it."""
    data = replace(_project_record(project), parameters=scenario.to_dict())
    return hashlib.sha256(msgspec.json.encode([data, more])).hexdigest()


def study_bytes(study: Study) -> bytes:
    projects: list[Project] = []

    def record(solution: Solution) -> _ScenarioRecord:
        if solution.project not in projects:
            projects.append(solution.project)
        return _ScenarioRecord(
            project=projects.index(solution.project),
            parameters=solution.scenario.to_dict(),
            plan=solution.plan,
            bound=solution.bound if math.isfinite(solution.bound) else None,
            impossible=solution.status == "infeasible",
            horizon=solution.horizon,
        )

    current, kept = record(study.current), {name: record(s) for name, s in study.kept.items()}
    records = list(map(_project_record, projects))
    return msgspec.json.encode(_StudyRecord(_KIND, FORMAT, study.title, records, current, kept))


def read_study(data: bytes, file: str) -> Study:
    """Every plan is audited again. Nothing is solved."""

    def refusal(what: Message, fix: Message) -> InputError:
        return InputError([Problem(what, fix, file)])

    other_copy = Message("Open another copy of it.")
    data = data.removeprefix(b"\xef\xbb\xbf")
    try:
        header = msgspec.json.decode(data, type=_Header) if len(data) <= _MAX_BYTES else None
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        header = None
    if header is None or header.kind != _KIND or header.format < 1:
        raise refusal(Message("This is not a flexdash study, or it is damaged."), other_copy)
    if header.format > FORMAT:
        what = Message(
            "This study was saved by a newer flexdash (format {format}).", format=header.format
        )
        raise refusal(what, Message("Update flexdash to open it."))
    try:
        return _study(msgspec.json.decode(data, type=_StudyRecord))
    except IllegalPlanError as error:
        what = Message(
            "A plan in this study breaks the rules: {why}", why=error.violations[0].message
        )
        raise refusal(what, other_copy) from None
    except (msgspec.DecodeError, ValueError, TypeError) as error:
        raise refusal(Message("This study is damaged: {why}", why=str(error)), other_copy) from None


def _study(record: _StudyRecord) -> Study:
    projects = [
        Project(
            p.tasks, p.loads, p.actors, p.skills, p.absences, p.replan, Scenario(**p.parameters)
        )
        for p in record.projects
    ]

    def solution(entry: _ScenarioRecord) -> Solution:
        if not 0 <= entry.project < len(projects):
            raise ValueError("a scenario has no project")
        project, scenario = projects[entry.project], Scenario(**entry.parameters)
        check_usable(project, scenario)
        bound = math.inf if entry.impossible else -math.inf if entry.bound is None else entry.bound
        read = Solution(project, scenario, entry.plan, bound, entry.horizon)
        if read.plan and bound > read.objective + 1e-6 * max(1.0, read.evaluation.costs.wages):
            raise ValueError("a plan costs less than its own lower bound")
        return read

    if len(record.kept) > MAX_KEPT:
        raise ValueError("too many scenarios")
    kept = {name: solution(entry) for name, entry in record.kept.items()}
    return Study(solution(record.current), kept, record.title)
