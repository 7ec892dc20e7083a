"""Check any plan against every rule, with no solver. Rules bear the names of the model's rows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from flexdash.domain.calendar import ROLLING_WEEKS, WEEKS_PER_YEAR, Calendar
from flexdash.domain.costs import weekly_hours
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.plan import Plan, Work
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import absent_days, day_limits, start_required, start_required_by
from flexdash.text import ENGLISH, Message, Translator

TOLERANCE = 1e-4  # hours

# The paper's equation numbers; empty for rules that it does not write out.
EQUATIONS = {
    "plan_shape": "",
    "duration": "2, 3",
    "link": "5–8",
    "earliest_start": "9",
    "task_dates": "",
    "max_days": "",
    "window": "15",
    "eligibility": "25",
    "assignment": "",
    "absence": "",
    "day_hours": "10",
    "week_hours": "13",
    "load_covered": "15",
    "overtime_quota": "19",
    "twelve_weeks": "20",
    "annual_hours": "",
    "headcount": "24",
    "daily_rate": "",
    "work_done": "",
}


@dataclass(frozen=True)
class Violation:
    rule: str
    message: Message

    @property
    def equation(self) -> str:
        return EQUATIONS[self.rule]

    def describe(self, say: Translator = ENGLISH) -> str:
        if not self.equation:
            return f"{say(self.message)} ({self.rule})"
        where = say("equation {number}", number=self.equation)
        return f"{say(self.message)} ({self.rule}, {where})"

    def __str__(self) -> str:
        return self.describe()


@dataclass(frozen=True)
class _Case:
    project: Project
    scenario: Scenario
    plan: Plan
    calendar: Calendar

    @cached_property
    def planned(self) -> list[Work]:
        """Hours still to be worked. Rules about single days do not judge a replanned past."""
        today = self.project.replan.day if self.project.replan else 0
        return [work for work in self.plan.work if work.day >= today and work.hours > 0]


_Found = Iterator[tuple[str, Message]]


def audit(project: Project, scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every broken rule. A plan with a `plan_shape` violation can be neither checked nor priced."""
    case = _Case(project, scenario, plan, Calendar.of(scenario))
    found = [("plan_shape", message) for message in _shape(project, plan)]
    if not found:
        checks = (_windows, _dates, _entries, _loads, _days, _weeks, _headcount, _past)
        found = [item for check in checks for item in check(case)]
    return [Violation(rule, message) for rule, message in dict.fromkeys(found)]


def can_be_priced(violations: list[Violation]) -> bool:
    return all(violation.rule != "plan_shape" for violation in violations)


def _shape(project: Project, plan: Plan) -> Iterator[Message]:
    listed = Counter(window.task for window in plan.windows)
    for task in project.tasks:
        if listed[task.id] != 1:
            yield Message("Task {task} must be in the plan exactly once.", task=task.id)
    unknown = {name for name in listed if name not in project.task}
    unknown |= {work.task for work in plan.work if work.task not in project.task}
    unknown |= {work.actor for work in plan.work if work.actor not in project.actor}
    unknown |= {work.skill for work in plan.work} - set(project.skills)
    for name in sorted(unknown):
        yield Message("“{name}” is referred to, but the project does not have it.", name=name)
    bad = [w.task for w in plan.windows if not 0 <= w.start <= w.finish <= MAX_DAYS]
    bad += [w.task for w in plan.work if not (0 <= w.day < MAX_DAYS and 0 <= w.hours < math.inf)]
    for name in bad:
        yield Message("Task {task} has a negative or impossible day or number of hours.", task=name)


def _windows(case: _Case) -> _Found:
    windows = case.plan.window_of
    for task in case.project.tasks:
        own = windows[task.id]
        if not task.min_duration <= own.duration <= task.max_duration:
            yield (
                "duration",
                Message(
                    "Task {task} lasts {days:day|days}; it must last from {low} to {high}.",
                    task=task.id,
                    days=own.duration,
                    low=task.min_duration,
                    high=task.max_duration,
                ),
            )
        for link in task.links:
            early = start_required_by(link, windows[link.predecessor], own.duration) - own.start
            if early > 0:
                yield (
                    "link",
                    Message(
                        "Task {task} is {days:day|days} too early for its {kind} link from "
                        "{other}.",
                        task=task.id,
                        days=early,
                        kind=link.kind,
                        other=link.predecessor,
                    ),
                )
    limit = case.scenario.max_days
    if limit is not None and case.plan.length > limit:
        yield (
            "max_days",
            Message(
                "The plan lasts {days:day|days}; the hard deadline is {limit}.",
                days=case.plan.length,
                limit=limit,
            ),
        )


def _dates(case: _Case) -> _Found:
    windows, day_label = case.plan.window_of, case.calendar.label
    for task in case.project.tasks:
        own, limits = windows[task.id], day_limits(case.project, task, case.calendar)
        for event, day, first, last in (
            (Message("start"), own.start, limits.first_start, limits.last_start),
            (Message("end"), own.finish - 1, limits.first_finish - 1, limits.last_finish - 1),
        ):
            values = {"task": task.id, "event": event, "day": day_label(day)}
            if day < first:
                text = Message(
                    "The {event} of task {task}, on {day}, may not be before {limit}.",
                    limit=day_label(first),
                    **values,
                )
                yield "task_dates", text
            if day > last:
                text = Message(
                    "The {event} of task {task}, on {day}, may not be after {limit}.",
                    limit=day_label(last),
                    **values,
                )
                yield "task_dates", text
        if case.scenario.start_rule == "earliest" and not limits.start_is_fixed:
            due = max(limits.first_start, start_required(task, own.duration, windows))
            if own.start > due:
                yield (
                    "earliest_start",
                    Message(
                        "Task {task} starts on {day}, but must start at its earliest, on {limit}.",
                        task=task.id,
                        day=day_label(own.start),
                        limit=day_label(due),
                    ),
                )


def _entries(case: _Case) -> _Found:
    project = case.project
    away = absent_days(project, case.calendar)
    for actor, task, skill, day, _ in case.planned:
        window, load = case.plan.window_of[task], project.load.get((task, skill))
        if not window.start <= day < window.finish:
            yield (
                "window",
                Message(
                    "{actor} works on task {task} on {day}, when it is not running.",
                    actor=actor,
                    task=task,
                    day=case.calendar.label(day),
                ),
            )
        if not project.actor[actor].holds(skill, case.scenario):
            yield (
                "eligibility",
                Message(
                    "{actor} works in {skill} at efficiency {theta}, which is too low.",
                    actor=actor,
                    skill=skill,
                    theta=project.actor[actor].theta.get(skill, 0),
                ),
            )
        if load and not project.may_work(actor, load):
            yield (
                "assignment",
                Message(
                    "{actor} is not allowed to do {skill} on task {task}.",
                    actor=actor,
                    skill=skill,
                    task=task,
                ),
            )
        if day in away[actor]:
            yield (
                "absence",
                Message(
                    "{actor} works on {day}, while away.", actor=actor, day=case.calendar.label(day)
                ),
            )


def _loads(case: _Case) -> _Found:
    project = case.project
    covered = dict.fromkeys(project.load, 0.0)
    for actor, task, skill, _, hours in case.plan.work:
        gain = hours * project.actor[actor].theta.get(skill, 0.0)
        covered[task, skill] = covered.get((task, skill), 0.0) + gain
    for (task, skill), hours in covered.items():
        needed = project.load[task, skill].hours if (task, skill) in project.load else 0.0
        if abs(hours - needed) > TOLERANCE:
            yield (
                "load_covered",
                Message(
                    "Task {task} needs {needed} h of {skill}; the plan covers {hours} h.",
                    task=task,
                    needed=needed,
                    skill=skill,
                    hours=hours,
                ),
            )
    daily: dict[tuple[str, str, int], float] = defaultdict(float)
    for actor, task, skill, day, hours in case.planned:
        daily[task, skill, day] += hours * project.actor[actor].theta.get(skill, 0.0)
    for (task, skill, day), hours in daily.items():
        load = project.load.get((task, skill))
        cap = load.max_hours_per_day if load else None
        if cap is not None and hours > cap + TOLERANCE:
            yield (
                "daily_rate",
                Message(
                    "Task {task} gets {hours} h of {skill} on {day}; there is room for {limit} h.",
                    task=task,
                    hours=hours,
                    skill=skill,
                    limit=cap,
                    day=case.calendar.label(day),
                ),
            )


def _days(case: _Case) -> _Found:
    daily: dict[tuple[str, int], float] = defaultdict(float)
    for work in case.planned:
        daily[work.actor, work.day] += work.hours
    for (actor, day), hours in daily.items():
        limit = case.project.actor[actor].day_limit(case.scenario)
        if hours > limit + TOLERANCE:
            yield (
                "day_hours",
                Message(
                    "{actor} works {hours} h on {day}; the limit is {limit} h.",
                    actor=actor,
                    hours=hours,
                    day=case.calendar.label(day),
                    limit=limit,
                ),
            )


def _weeks(case: _Case) -> _Found:
    scenario, week_label = case.scenario, case.calendar.week_label
    for name, weekly in weekly_hours(case.project, case.calendar, case.plan).items():
        actor = case.project.actor[name]
        for week, hours in enumerate(weekly):
            if hours > actor.week_limit(scenario) + TOLERANCE:
                yield (
                    "week_hours",
                    Message(
                        "{actor} works {hours} h in {week}; the limit is {limit} h.",
                        actor=name,
                        hours=hours,
                        week=week_label(week),
                        limit=actor.week_limit(scenario),
                    ),
                )
        limit = ROLLING_WEEKS * scenario.max_12week_average
        for week in range(max(1, len(weekly) - ROLLING_WEEKS + 1)):
            hours = sum(weekly[week : week + ROLLING_WEEKS])
            if hours > limit + TOLERANCE:
                yield (
                    "twelve_weeks",
                    Message(
                        "{actor} works {hours} h in the 12 weeks from {week}; the limit is "
                        "{limit} h.",
                        actor=name,
                        hours=hours,
                        week=week_label(week),
                        limit=limit,
                    ),
                )
        for year, week in enumerate(range(0, len(weekly), WEEKS_PER_YEAR)):
            weeks = weekly[week : week + WEEKS_PER_YEAR]
            extra = sum(max(0.0, hours - scenario.modulation_hours) for hours in weeks)
            if extra > actor.overtime_budget(scenario, year) + TOLERANCE:
                yield (
                    "overtime_quota",
                    Message(
                        "{actor} works {hours} h of overtime in year {year}, with {limit} h left.",
                        actor=name,
                        hours=extra,
                        year=year + 1,
                        limit=actor.overtime_budget(scenario, year),
                    ),
                )
            if sum(weeks) > actor.hours_budget(scenario, year) + TOLERANCE:
                yield (
                    "annual_hours",
                    Message(
                        "{actor} works {hours} h in year {year}, with {limit} h left.",
                        actor=name,
                        hours=sum(weeks),
                        year=year + 1,
                        limit=actor.hours_budget(scenario, year),
                    ),
                )


def _headcount(case: _Case) -> _Found:
    if not case.scenario.headcount_rule:
        return
    project = case.project
    holders = {skill: len(project.holders(skill, case.scenario)) for skill in project.skills}
    places = dict.fromkeys(work[:4] for work in case.planned)
    for (skill, day), count in Counter((skill, day) for _, _, skill, day in places).items():
        if count > holders[skill]:
            yield (
                "headcount",
                Message(
                    "{skill} fills {count:place|places} on {day}, but has "
                    "{holders:holder|holders}.",
                    skill=skill,
                    count=count,
                    day=case.calendar.label(day),
                    holders=holders[skill],
                ),
            )


def _past(case: _Case) -> _Found:
    replan = case.project.replan
    if replan is None:
        return
    change: dict[tuple[str, str, str, int], float] = defaultdict(float)
    for sign, entries in ((1, case.plan.work), (-1, replan.done)):
        for work in entries:
            if work.day < replan.day:
                change[work[:4]] += sign * work.hours
    for (actor, task, _, day), hours in change.items():
        if abs(hours) > TOLERANCE:
            yield (
                "work_done",
                Message(
                    "The hours of {actor} on task {task} on {day} differ from those already "
                    "worked.",
                    actor=actor,
                    task=task,
                    day=case.calendar.label(day),
                ),
            )
