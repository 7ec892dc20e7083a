"""What goes into a reading and what comes out of it."""

from dataclasses import dataclass, field

from flexdash.domain.plan import Plan
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.text import Message

TABLES = ("tasks", "loads", "efficiencies", "actors", "absences")
REQUIRED_TABLES = TABLES[:3]
IGNORE = "ignore"  # the answer that leaves a sheet or a column out
USE = "use"


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    is_bundled: bool = False  # it was found in a folder, so it may be something else


@dataclass(frozen=True)
class Question:
    """Something only the user knows. Read again with `answers={key: answer}`.

    Keys name tables and columns, not files, so they hold for the next version of a file.
    """

    key: str
    prompt: Message
    options: tuple[tuple[str, Message], ...]  # (answer, label)
    suggested: str | None = None
    answer: str | None = None  # the one in force: given, or else assumed
    is_assumed: bool = False
    # For skill levels: what each is worth under the answer. The user may give another scale.
    scale: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True)
class ColumnReport:
    place: int
    key: str  # of the answer that changes its meaning
    header: str
    meaning: str  # a column of its table, or IGNORE


@dataclass(frozen=True)
class FileReport:
    """How one file or sheet was read."""

    file: str
    table: str | None
    how: Message
    columns: tuple[ColumnReport, ...] = ()
    rows: int = 0
    key: str = ""  # of the answer that says which table it is; empty if it is not a sheet
    cells: list[list[str]] = field(default_factory=list, compare=False)
    header_row: int = 0


@dataclass(frozen=True)
class Reading:
    """`project` is None exactly when there are problems, as each open question is."""

    project: Project | None
    problems: tuple[Problem, ...] = ()
    notices: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()  # the open ones
    reports: tuple[FileReport, ...] = ()
    settled: tuple[Question, ...] = ()  # answered, or with a usual answer that was assumed
    draft: Project | None = None  # the project if each open question gets its suggested answer
    faults: tuple[Problem, ...] = ()  # the problems that are not questions
    links_read: int = 0
    unused_answers: tuple[str, ...] = ()
    is_whole: bool = False  # nothing comes from an earlier project
    is_converted: bool = False  # from a planner's list or MS Project, so worth checking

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
