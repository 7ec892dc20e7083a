"""A list of tasks as its file gives it. Readers fill this in, and interpret nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any, Literal, NamedTuple

from flexdash.domain.project import When
from flexdash.inputs.findings import shortened
from flexdash.inputs.values.links import Dependency
from flexdash.inputs.values.numbers import HOURS_PER_DAY, Span
from flexdash.text import Message

Moment = When | datetime  # as a finish, a date or a day number is the last day worked
Terms = dict[str, Any]  # fields of `Actor`, such as its rate
Period = tuple[date, date]  # inclusive
Shifts = tuple[tuple[time, time], ...]
LimitKind = Literal["start_from", "start_on", "start_by", "finish_from", "finish_on", "finish_by"]
UsualHours = Literal["", "shared", "full", "ignore"]


class Limit(NamedTuple):
    kind: LimitKind
    moment: Moment


@dataclass(eq=False)
class Resource:
    """A person, or several alike."""

    name: str
    max_units: float | None = None  # how many; None if the file does not say
    skills: tuple[str, ...] = ()  # its group or trades; with none, its name is its skill
    terms: Terms = field(default_factory=dict)
    away: tuple[Period, ...] = ()
    is_trade: bool = False  # it stands for as many people as the work needs


@dataclass
class Assignment:
    resource: Resource
    hours: float | None = None  # None: its units, for as long as the task lasts
    units: float = 1.0
    hours_done: float | None = None


@dataclass
class Progress:
    share: float
    start: Moment | None = None
    finish: Moment | None = None


@dataclass(eq=False)
class Line:
    """A task or, if other lines name it as their parent, a phase. Parents come first."""

    id: str
    name: str
    refuse: Callable[[str, Message, Message], None]  # reports a fault in one of its columns
    parent: "Line | None" = None
    phase: str = ""  # from a column that groups the lines
    duration: Span | None = None
    min_duration: Span | None = None
    max_duration: Span | None = None
    links: list[Dependency] = field(default_factory=list)
    start: Moment | None = None
    finish: Moment | None = None
    # Typed by the planner, found by their program from the links, or from things not read here.
    start_origin: Literal["typed", "links", "other"] = "typed"
    limits: list[Limit] = field(default_factory=list)
    assignments: list[Assignment] = field(default_factory=list)
    fixed_cost: float = 0.0
    progress: Progress | None = None

    @property
    def label(self) -> str:
        return shortened(self.id if self.name in ("", self.id) else f"{self.id} {self.name}")


@dataclass
class TaskList:
    file: str
    lines: list[Line]
    resources: list[Resource] = field(default_factory=list)
    # flexdash's own table beside a table of loads: its durations and limits are never adjusted.
    is_exact: bool = False
    day_hours: float = HOURS_PER_DAY
    shifts: dict[int, Shifts] = field(default_factory=dict)  # by weekday, if times of day count
    finish: Moment | None = None  # of the whole, as the file states it
    status_date: Moment | None = None
    # For people with no hours: owners share their day among their tasks, resources give each a
    # full one. Empty if the file's own program says so, and there is nothing to ask.
    usual_hours: UsualHours = ""
    swaps_people: bool = False  # whether, unasked, people of one group stand in for each other
