"""The study file: versioned JSON that holds data, parameters and plans, and no code."""

import hashlib
import math
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any

import msgspec

from flexdash.domain.calendar import Calendar
from flexdash.domain.hours import lacks_rest
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Absence, Actor, Load, Project, Replan, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import IllegalPlanError, Solution
from flexdash.domain.timing import check_usable
from flexdash.domain.workability import Workability
from flexdash.text import Message
from flexdash.workspace.samples import sample_name
from flexdash.workspace.study import Note, Study, unsolved

FORMAT = 2  # 1 lacks only fields and parameters that have defaults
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
    currency: str = ""


@dataclass(frozen=True)
class _ScenarioRecord:
    project: int  # a place in the file's list of projects
    parameters: dict[str, Any]  # all of them, so that a later change of defaults changes nothing
    plan: Plan | None
    bound: float | None
    impossible: bool
    horizon: int
    working_days: str = ""  # a digest of their dates, which a newer list of holidays may change
    before: Workability | None = None
    stays_close: bool = False


@dataclass(frozen=True)
class _Projects:
    projects: list[_ProjectRecord]


@dataclass(frozen=True)
class _Notes:
    notes: dict[str, Note] = field(default_factory=dict)


@dataclass(frozen=True)
class _StudyRecord(_Header):
    title: str
    projects: list[_ProjectRecord]
    current: _ScenarioRecord
    kept: dict[str, _ScenarioRecord]
    notes: dict[str, Note] = field(default_factory=dict)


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
        project.currency,
    )


def fingerprint(project: Project, scenario: Scenario, *more: object) -> str:
    """Equal for the same problem, whoever poses it."""
    data = replace(_project_record(project), parameters=scenario.to_dict())
    return hashlib.sha256(msgspec.json.encode([data, more])).hexdigest()


def lasting_fingerprint(project: Project) -> str:
    """Of the data alone. It leaves defaults out, so a release that adds a field gives the same."""

    def stated(value: Any) -> Any:
        if is_dataclass(value):
            own = ((x.name, getattr(value, x.name), x.default) for x in fields(value))
            return {name: stated(x) for name, x, default in own if x != default}
        return list(map(stated, value)) if isinstance(value, tuple) else value

    data = stated(replace(_project_record(project), parameters={}))
    return hashlib.sha256(msgspec.json.encode(data)).hexdigest()


def _working_days(scenario: Scenario, horizon: int) -> str:
    if not scenario.holiday_country:
        return ""
    dates = map(Calendar.of(scenario).when, range(min(horizon, MAX_DAYS)))
    return hashlib.sha256(" ".join(map(str, dates)).encode()).hexdigest()[:16]


def holds_data_of(data: bytes, project: Project) -> bool:
    """Whether a study has this project's data. Far quicker than opening it."""
    own = replace(_project_record(project), parameters={})
    try:
        stored = msgspec.json.decode(data, type=_Projects).projects
    except (msgspec.DecodeError, UnicodeDecodeError):
        return False
    return any(replace(record, parameters={}) == own for record in stored)


def holds_agreed_plan(data: bytes) -> bool:
    """Far quicker than opening the study."""
    try:
        return any(note.agreed for note in msgspec.json.decode(data, type=_Notes).notes.values())
    except (msgspec.DecodeError, UnicodeDecodeError):
        return False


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
            working_days=_working_days(solution.scenario, solution.horizon),
            before=solution.before,
            stays_close=solution.stays_close,
        )

    current, kept = record(study.current), {name: record(s) for name, s in study.kept.items()}
    records = list(map(_project_record, projects))
    return msgspec.json.encode(
        _StudyRecord(_KIND, FORMAT, study.title, records, current, kept, study.notes)
    )


def read_study(data: bytes, file: str) -> Study:
    """Every plan is audited again; one that fails is left out. Nothing is solved."""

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
    except (msgspec.DecodeError, ValueError, TypeError) as error:
        raise refusal(Message("This study is damaged: {why}", why=str(error)), other_copy) from None


def _study(record: _StudyRecord) -> Study:
    projects = [
        Project(
            p.tasks,
            p.loads,
            p.actors,
            p.skills,
            p.absences,
            p.replan,
            Scenario(**p.parameters),
            p.currency,
        )
        for p in record.projects
    ]

    def solution(entry: _ScenarioRecord) -> Solution:
        if not 0 <= entry.project < len(projects):
            raise ValueError("a scenario has no project")
        project, scenario = projects[entry.project], Scenario.restored(entry.parameters)
        check_usable(project, scenario)
        if "max_days_in_week" not in entry.parameters and lacks_rest(entry.plan, scenario):
            scenario = scenario.replace(max_days_in_week=7)  # it is older than the weekly rest
        bound = math.inf if entry.impossible else -math.inf if entry.bound is None else entry.bound
        if entry.working_days not in ("", _working_days(scenario, entry.horizon)):
            bound = -math.inf
        try:
            read = Solution(
                project,
                scenario,
                entry.plan,
                bound,
                entry.horizon,
                before=entry.before,
                stays_close=entry.stays_close,
            )
        except IllegalPlanError as error:
            why = Message(
                "The saved plan breaks a rule, and was left out: {why}",
                why=error.violations[0].message,
            )
            return replace(unsolved(project, scenario), reasons=(why,))
        if read.plan and bound > read.value + 1e-6 * max(1.0, read.evaluation.costs.wages):
            raise ValueError("a plan costs less than its own lower bound")
        return read

    kept = {name: solution(entry) for name, entry in record.kept.items()}
    current = solution(record.current)
    # Version 1 left the last project's title on the desk when a sample was opened.
    stale = record.format == 1 and sample_name(current.project)
    return Study(current, kept, "" if stale else record.title, record.notes)


def plans_left_out(study: Study) -> tuple[Problem, ...]:
    """Of a study that has just been read."""
    fix = Message("Its data and parameters are intact, and it can be solved again.")
    named = (study.title, study.current), *study.kept.items()
    return tuple(Problem(why, fix, name) for name, s in named for why in s.reasons)
