"""A project: tasks, their loads, and the people who can cover them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Literal

from flexdash.domain.limits import MAX_ACTORS, MAX_AMOUNT, MAX_DAYS, MAX_SKILLS, MAX_TASKS
from flexdash.domain.plan import Plan, Work
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.scenario import Scenario
from flexdash.text import Message

LinkKind = Literal["FS", "SS", "FF", "SF"]
MAX_FIXED_COST = 1e12  # it never reaches the solver, so it may pass MAX_AMOUNT
When = int | date  # a working-day number from 0, or a date
PHASE_SEPARATOR = " > "


@dataclass(frozen=True)
class Link:
    predecessor: str
    kind: LinkKind = "FS"
    lag: int = 0

    @property
    def from_finish(self) -> bool:
        return self.kind[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self.kind[1] == "F"


@dataclass(frozen=True)
class Task:
    id: str
    duration: int
    min_duration: int
    max_duration: int
    links: tuple[Link, ...] = ()
    name: str = ""
    earliest_start: When | None = None
    fixed_start: When | None = None
    deadline: When | None = None  # the last day on which the task may run
    forbidden_actors: tuple[str, ...] = ()
    phase: str = ""  # the phases above it, outermost first: "Works > Roof". It only groups.
    fixed_cost: float = 0.0  # the same in every plan, so outside F

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}" if self.name and self.name != self.id else self.id


@dataclass(frozen=True)
class Load:
    task: str
    skill: str
    hours: float
    max_hours_per_day: float | None = None
    only_actors: tuple[str, ...] = ()  # empty: any holder of the skill
    min_crew: int | None = None  # people, on each day that it is worked on
    max_crew: int | None = None


@dataclass(frozen=True)
class Actor:
    id: str
    efficiencies: tuple[tuple[str, float], ...]  # (skill, θ), for θ above 0
    hourly_cost: float | None = None
    flex_weight: float = 1.0
    overtime_used: float = 0.0
    hours_used: float = 0.0
    max_day_hours: float | None = None  # part-time limits; the scenario's still apply
    max_week_hours: float | None = None
    contract_hours: float | None = None  # a week's, in a part-time contract
    weekly_pattern: tuple[float, ...] = ()  # the most hours on each day from Monday; 24 is any

    @cached_property
    def theta(self) -> dict[str, float]:
        return dict(self.efficiencies)

    def holds(self, skill: str, scenario: Scenario) -> bool:
        theta = self.theta.get(skill, 0.0)
        return theta > 0 and theta >= scenario.theta_min - 1e-9

    def rate(self, scenario: Scenario) -> float:
        return scenario.hourly_cost if self.hourly_cost is None else self.hourly_cost

    def day_limit(self, scenario: Scenario) -> float:
        own = self.max_day_hours
        return scenario.max_day_hours if own is None else min(own, scenario.max_day_hours)

    def week_limit(self, scenario: Scenario) -> float:
        limits = [scenario.max_week_hours, self.max_week_hours]
        if (contract := self.part_time_hours(scenario)) is not None:
            extra = scenario.part_time_extra_share
            limits += (
                scenario.part_time_max_hours,
                None if extra is None else contract * (1 + extra),
            )
        return min(hours for hours in limits if hours is not None)

    def part_time_hours(self, scenario: Scenario) -> float | None:
        """Those of the contract, unless these rules take it for a full-time one."""
        own, longest = self.contract_hours, scenario.part_time_max_hours
        if own is None or own >= scenario.modulation_hours:
            return None
        return own if longest is None or own <= longest else None

    def earns_part_time_premiums(self, scenario: Scenario) -> bool:
        """They take the place of the daily and yearly thresholds."""
        return scenario.part_time_premium is not None and self.part_time_hours(scenario) is not None

    def overtime_threshold(self, scenario: Scenario) -> float:
        """The hours of a week above this are overtime, and come out of the yearly quota."""
        contract = self.part_time_hours(scenario)
        if contract is None or scenario.part_time_premium is None:
            return scenario.modulation_hours
        return contract

    def normal_day(self, scenario: Scenario) -> float:
        """The hours of a day before the daily threshold."""
        threshold = scenario.daily_overtime_hours
        return (
            math.inf if threshold is None or self.earns_part_time_premiums(scenario) else threshold
        )

    def normal_budget(self, scenario: Scenario, year: int) -> float:
        """The normal hours left before the yearly threshold."""
        threshold = scenario.annual_threshold_hours
        if threshold is None or self.earns_part_time_premiums(scenario):
            return math.inf
        used = 0.0 if year else max(0.0, self.hours_used - self.overtime_used)
        return max(0.0, threshold - used)

    def hours_budget(self, scenario: Scenario, year: int) -> float:
        return max(0.0, scenario.annual_hours - (0 if year else self.hours_used))

    def overtime_budget(self, scenario: Scenario, year: int) -> float:
        return max(0.0, scenario.annual_overtime_hours - (0 if year else self.overtime_used))


@dataclass(frozen=True)
class Absence:
    actor: str
    first: When
    last: When  # inclusive


@dataclass(frozen=True)
class Replan:
    """What `plan` did before `day` is history. Its later part is kept where that costs nothing."""

    day: int
    plan: Plan

    @cached_property
    def done(self) -> tuple[Work, ...]:
        return tuple(work for work in self.plan.work if work.day < self.day)


@dataclass(frozen=True, repr=False)
class Project:
    """The data of a project. `scenario` holds the parameters that came with it."""

    tasks: tuple[Task, ...]
    loads: tuple[Load, ...]
    actors: tuple[Actor, ...]
    skills: tuple[str, ...]
    absences: tuple[Absence, ...] = ()
    replan: Replan | None = None
    scenario: Scenario = field(default_factory=Scenario)
    currency: str = ""  # the code of the one that its files name, such as GBP

    def __post_init__(self) -> None:
        # The readers report these with file and row; this guards projects edited in code.
        problems = [Problem(what) for what in (*_bad_names(self), *_bad_numbers(self))]
        if problems:
            raise InputError(problems)
        _ = self.ordered_tasks

    def __repr__(self) -> str:
        sizes = f"{len(self.tasks)} tasks, {len(self.actors)} actors, {len(self.skills)} skills"
        return f"<Project: {sizes}>"

    @cached_property
    def task(self) -> dict[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def actor(self) -> dict[str, Actor]:
        return {actor.id: actor for actor in self.actors}

    @cached_property
    def load(self) -> dict[tuple[str, str], Load]:
        return {(load.task, load.skill): load for load in self.loads}

    @cached_property
    def fixed_cost(self) -> float:
        return sum((task.fixed_cost for task in self.tasks), 0.0)

    @cached_property
    def ordered_tasks(self) -> tuple[Task, ...]:
        """Each task after its predecessors."""
        graph = {task.id: [link.predecessor for link in task.links] for task in self.tasks}
        try:
            return tuple(self.task[name] for name in TopologicalSorter(graph).static_order())
        except CycleError as error:
            what = Message("These links form a loop: {tasks}.", tasks=" → ".join(error.args[1]))
            raise InputError([Problem(what, Message("Remove one of them."))]) from None

    def has_data_of(self, other: "Project") -> bool:
        """Whether the two are the same but for the parameters that came with them."""
        tables = ("tasks", "loads", "actors", "absences", "replan")
        return self is other or all(getattr(self, x) == getattr(other, x) for x in tables)

    def may_work(self, actor: str, load: Load) -> bool:
        """Whether the planner's decisions let this actor on this load, skill apart."""
        named = not load.only_actors or actor in load.only_actors
        return named and actor not in self.task[load.task].forbidden_actors

    def holders(self, skill: str, scenario: Scenario) -> list[Actor]:
        return [actor for actor in self.actors if actor.holds(skill, scenario)]


def _bad_names(project: Project) -> Iterator[Message]:
    tasks, actors, loads = project.tasks, project.actors, project.loads
    done = project.replan.done if project.replan else ()
    used_tasks = [link.predecessor for task in tasks for link in task.links]
    used_tasks += [load.task for load in loads]
    used_actors = [absence.actor for absence in project.absences] + [work.actor for work in done]
    used_actors += [name for task in tasks for name in task.forbidden_actors]
    used_actors += [name for load in loads for name in load.only_actors]
    used_skills = [load.skill for load in loads] + [s for actor in actors for s in actor.theta]
    for declared, used in (
        ([task.id for task in tasks], used_tasks),
        ([actor.id for actor in actors], used_actors),
        (project.skills, used_skills),
        ([f"{x.task} / {x.skill}" for x in loads], [f"{w.task} / {w.skill}" for w in done]),
    ):
        for name, count in Counter(declared).items():
            if count > 1:
                yield Message("“{name}” is listed twice.", name=name)
        for name in sorted(set(used) - set(declared)):
            yield Message("“{name}” is referred to, but the project does not have it.", name=name)


def _bad_numbers(project: Project) -> Iterator[Message]:
    sizes = len(project.tasks), len(project.actors), len(project.skills)
    if not (0 < sizes[0] <= MAX_TASKS and sizes[1] <= MAX_ACTORS and sizes[2] <= MAX_SKILLS):
        yield Message(
            "A project has 1 to {tasks} tasks, and at most {actors} actors and {skills} skills.",
            tasks=MAX_TASKS,
            actors=MAX_ACTORS,
            skills=MAX_SKILLS,
        )

    def amounts(*values: float | None) -> bool:
        return all(value is None or 0 <= value <= MAX_AMOUNT for value in values)

    def days(*values: When | None) -> bool:
        return all(0 <= value <= MAX_DAYS for value in values if isinstance(value, int))

    bad = [
        t.id
        for t in project.tasks
        if not 0 <= t.min_duration <= t.duration <= t.max_duration <= MAX_DAYS
        or not days(t.earliest_start, t.fixed_start, t.deadline, *(abs(x.lag) for x in t.links))
        or not abs(t.fixed_cost) <= MAX_FIXED_COST
    ]
    bad += [x.task for x in project.loads if not amounts(x.hours, x.max_hours_per_day)]
    bad += [
        x.task
        for x in project.loads
        if not 0 <= (x.min_crew or 0) <= (x.max_crew or MAX_ACTORS) <= MAX_ACTORS or x.max_crew == 0
    ]
    bad += [x.actor for x in project.absences if not days(x.first, x.last)]
    bad += [
        a.id
        for a in project.actors
        if not amounts(a.hourly_cost, a.flex_weight, a.overtime_used, a.hours_used)
        or not amounts(a.max_day_hours, a.max_week_hours, a.contract_hours, *a.weekly_pattern)
        or len(a.weekly_pattern) not in (0, 7)
        or not all(0 <= theta <= 1 for theta in a.theta.values())
    ]
    if project.replan and not days(project.replan.day):
        bad.append(str(project.replan.day))
    for name in bad:
        yield Message("“{name}” has a number that is out of range.", name=name)
