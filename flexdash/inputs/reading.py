"""What goes into a reading and what comes out of it."""

from dataclasses import dataclass

from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.text import Message

TABLES = ("tasks", "loads", "efficiencies", "actors", "absences")
REQUIRED_TABLES = TABLES[:3]


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    table: str | None = None  # a hint; columns that clearly say otherwise win


@dataclass(frozen=True)
class Question:
    """Something only the user knows. Read again with `answers={key: answer}`."""

    key: str
    prompt: Message
    options: tuple[tuple[str, Message], ...]  # (answer, label)


@dataclass(frozen=True)
class FileReport:
    """How one file or sheet was read."""

    file: str
    table: str | None
    how: Message
    columns: tuple[tuple[str, str], ...] = ()  # (header as typed, meaning)
    ignored: tuple[str, ...] = ()
    rows: int = 0


@dataclass(frozen=True)
class Reading:
    """`project` is None exactly when there are problems. `questions` holds the open ones."""

    project: Project | None
    problems: tuple[Problem, ...] = ()
    notices: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()
    reports: tuple[FileReport, ...] = ()

    def require_project(self) -> Project:
        if self.project is None:
            raise InputError(self.problems)
        return self.project


@dataclass(frozen=True)
class PlanReading:
    """`plan` is None exactly when there are problems."""

    plan: Plan | None
    problems: tuple[Problem, ...] = ()
    notices: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()
