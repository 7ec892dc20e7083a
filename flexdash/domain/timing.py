"""What the links and the planner's dates say about when tasks run, people apart."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from flexdash.domain.calendar import NEEDS_START_DATE, Calendar
from flexdash.domain.limits import MAX_CELLS, MAX_CHOICES, MAX_DAYS
from flexdash.domain.plan import Plan, Window
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Link, Project, Task
from flexdash.domain.scenario import DATE_FOR, PARAMETERS, Scenario
from flexdash.text import Message

NO_LIMIT = 10**6


def start_required_by(link: Link, predecessor: Window, duration: int) -> int:
    """The earliest start that one link leaves a task of this duration [5-8]."""
    reference = predecessor.finish if link.from_finish else predecessor.start
    return reference + link.lag - (duration if link.to_finish else 0)


def start_required(task: Task, duration: int, windows: Mapping[str, Window]) -> int:
    """The earliest start that all its links leave a task [9]."""
    return max([0, *(start_required_by(x, windows[x.predecessor], duration) for x in task.links)])


def _earliest_plan(project: Project, duration_of: Callable[[Task], int]) -> Plan:
    windows: dict[str, Window] = {}
    for task in project.ordered_tasks:
        duration = duration_of(task)
        windows[task.id] = Window(task.id, start_required(task, duration, windows), duration)
    return Plan(tuple(windows.values()), ())


def earliest_length(project: Project, shortest: bool = False) -> int:
    """Of the earliest-start schedule on standard, or minimum, durations."""
    return _earliest_plan(project, lambda t: t.min_duration if shortest else t.duration).length


def contract_days(project: Project, scenario: Scenario) -> int:
    """L. The planner's dates play no part: a new constraint must not move the contract."""
    return earliest_length(project) if scenario.contract_days is None else scenario.contract_days


def first_horizon(project: Project, scenario: Scenario) -> int:
    if scenario.max_days is not None:
        return scenario.max_days
    return 2 * (contract_days(project, scenario) + scenario.beta)


def longest_horizon(project: Project) -> int:
    """The horizon at which this project reaches the size limits."""
    width = len(project.loads) + sum(len(actor.efficiencies) for actor in project.actors)
    return min(MAX_DAYS, MAX_CELLS // max(1, width + len(project.tasks)))


@dataclass(frozen=True)
class DayLimits:
    """Where the planner's dates and the replanned past allow a task's two ends."""

    first_start: int = 0
    last_start: int = NO_LIMIT
    first_finish: int = 0
    last_finish: int = NO_LIMIT

    @property
    def start_is_fixed(self) -> bool:
        return self.last_start != NO_LIMIT


def day_limits(project: Project, task: Task, calendar: Calendar) -> DayLimits:
    first = 0 if task.earliest_start is None else calendar.day_from(task.earliest_start)
    last = NO_LIMIT if task.fixed_start is None else calendar.day_from(task.fixed_start)
    due = NO_LIMIT if task.deadline is None else calendar.day_after(task.deadline)
    if task.fixed_start is not None:
        first = max(first, last)
    if project.replan is None:
        return DayLimits(first, last, 0, due)
    today, was = project.replan.day, project.replan.plan.window_of.get(task.id)
    if was is None or was.start >= today:
        return DayLimits(max(first, today), last, 0, due)
    if was.finish <= today:
        return DayLimits(was.start, was.start, was.finish, was.finish)
    return DayLimits(was.start, was.start, today, due)


def absent_days(project: Project, calendar: Calendar) -> dict[str, set[int]]:
    days: dict[str, set[int]] = {actor.id: set() for actor in project.actors}
    for absence in project.absences:
        away = range(calendar.day_from(absence.first), calendar.day_after(absence.last))
        days[absence.actor].update(away)
    return days


def _check_end_dates(scenario: Scenario) -> None:
    for name in DATE_FOR.values():
        last, start = getattr(scenario, name), scenario.start_date
        label = PARAMETERS[name].label
        if last and start is None:
            what = Message("{name} needs a calendar.", name=label)
            raise InputError([Problem(what, NEEDS_START_DATE)])
        if last and last < start:
            what = Message(
                "{name}: {last} is before the start, {start}.", name=label, last=last, start=start
            )
            raise InputError([Problem(what, Message("Move one of the two dates."))])


def check_usable(project: Project, scenario: Scenario) -> None:
    """Refuse what only project and parameters together reveal: dates with no start, and size."""
    calendar = Calendar.of(scenario)
    _check_end_dates(scenario)
    absent_days(project, calendar)
    soonest_ends = (
        day_limits(project, t, calendar).first_start + t.min_duration for t in project.tasks
    )
    horizon, longest = (
        max(first_horizon(project, scenario), *soonest_ends),
        longest_horizon(project),
    )
    if horizon > longest:
        what = Message(
            "The plan could span {horizon} working days; a project this size may span {longest}.",
            horizon=horizon,
            longest=longest,
        )
        fix = Message(
            "Check the durations, lags and dates, split the project, or set a lower max_days."
        )
        raise InputError([Problem(what, fix)])
    holders = {skill: len(project.holders(skill, scenario)) for skill in project.skills}
    choices = sum(
        holders[load.skill] * min(horizon, project.task[load.task].max_duration)
        for load in project.loads
    )
    if choices > MAX_CHOICES:
        what = Message(
            "There are {count} ways to put a person on a load for a day; the limit is {limit}.",
            count=choices,
            limit=MAX_CHOICES,
        )
        raise InputError([Problem(what, Message("Split the project, or the team."))])


def slack_days(project: Project, plan: Plan) -> dict[str, int]:
    """How far each task could slip, at the plan's durations, before the project ends later."""
    windows = plan.window_of
    slack = {name: plan.length - window.finish for name, window in windows.items()}
    for task in reversed(project.ordered_tasks):
        own = windows[task.id]
        for link in task.links:
            wait = own.start - start_required_by(link, windows[link.predecessor], own.duration)
            slack[link.predecessor] = min(slack[link.predecessor], slack[task.id] + wait)
    return slack


def critical_path(project: Project, plan: Plan) -> tuple[list[str], int]:
    """The tasks that cannot slip in this plan, and the days that its links alone would take."""
    earliest = _earliest_plan(project, lambda task: plan.window_of[task.id].duration)
    slack, windows = slack_days(project, plan), sorted(plan.windows, key=lambda w: w[1:])
    return [window.task for window in windows if not slack[window.task]], earliest.length
