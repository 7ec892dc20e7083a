"""Why a plan is as it is: where capacity is short, which limits bind, what versatility costs."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import product

from flexdash.domain.calendar import Calendar
from flexdash.domain.hour_rules import DAY, HourRule, hour_limits
from flexdash.domain.hours import (
    daily_cover,
    daily_hours,
    days_worked,
    places_filled,
)
from flexdash.domain.project import Actor
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import absent_days, day_limits
from flexdash.text import Message

_AT_LIMIT = 1e-3


@dataclass(frozen=True)
class SkillWeek:
    skill: str
    week: int
    load: float  # hours of load covered
    specialists: float  # what those who are best at this skill cover in normal hours
    everyone: float  # what all its holders cover in normal hours, doing nothing else


def _normal_week(actor: Actor, scenario: Scenario) -> float:
    """The most hours in a week that are legal and are not overtime."""
    return min(actor.overtime_threshold(scenario), actor.week_limit(scenario))


def skill_weeks(solution: Solution) -> list[SkillWeek]:
    project, scenario, plan = solution.project, solution.scenario, solution.require_plan()
    calendar, weeks = Calendar.of(scenario), solution.evaluation.weeks
    away, week_of = absent_days(project, calendar), list(map(calendar.week, range(plan.length)))
    covered: dict[tuple[str, int], float] = defaultdict(float)
    for actor, _, skill, day, hours in plan.work:
        covered[skill, week_of[day]] += hours * project.actor[actor].theta.get(skill, 0.0)
    normal, limits = {}, [rule for rule in hour_limits(scenario) if rule.period == DAY]
    for person in project.actors:
        room, most = [0.0] * weeks, _normal_week(person, scenario)
        caps = zip(*(rule.thresholds(person, plan.length) for rule in limits), strict=True)
        for day, (week, cap) in enumerate(zip(week_of, caps, strict=True)):
            room[week] += min(cap) * (day not in away[person.id])
        normal[person.id] = [min(x, most) for x in room]
    found = []
    for skill in (k for k in project.skills if any(load.skill == k for load in project.loads)):
        holders = project.holders(skill, scenario)
        main = [a for a in holders if a.theta[skill] == max(a.theta.values())]
        for week in range(weeks):
            sums = (
                sum(normal[a.id][week] * a.theta[skill] for a in group) for group in (main, holders)
            )
            found.append(SkillWeek(skill, week, covered[skill, week], *sums))
    return found


@dataclass(frozen=True)
class Versatility:
    """The price of working outside one's best skills [1]."""

    load_hours: float
    worked_hours: float
    second_skill_hours: float  # worked at θ below 1
    extra_cost: float  # of the hours beyond the loads, at normal rates


def versatility(solution: Solution) -> Versatility:
    load = worked = second = cost = 0.0
    for name, _, skill, _, hours in solution.require_plan().work:
        actor = solution.project.actor[name]
        theta = actor.theta.get(skill, 0.0)
        load, worked, second = load + hours * theta, worked + hours, second + hours * (theta < 1)
        cost += hours * (1 - theta) * actor.rate(solution.scenario)
    return Versatility(load, worked, second, cost)


def _hours_counted(rule: HourRule, actor: Actor, solution: Solution) -> list[float]:
    """In each run of weeks that the rule covers."""
    weekly = solution.evaluation.weekly_hours[actor.id]
    if rule.counts != "all":
        most = _normal_week(actor, solution.scenario)
        weekly = [min(x, most) if rule.counts == "normal" else x - min(x, most) for x in weekly]
    return [round(sum(weekly[run]), 6) for run in rule.period.runs(len(weekly))]


def binding_limits(solution: Solution) -> dict[Message, list[str]]:
    """Each limit that the plan reaches, with the people, tasks or skills that reach it."""
    project, scenario, plan = solution.project, solution.scenario, solution.require_plan()
    reached: dict[Message, dict[str, None]] = defaultdict(dict)

    def note(limit: Message, name: str, used: float, allowed: float | None) -> None:
        if allowed is not None and used > 0 and used >= allowed - _AT_LIMIT:
            reached[limit][name] = None

    daily = daily_hours(plan.work)
    for rule, actor in product(hour_limits(scenario), project.actors):
        if rule.period == DAY:
            used = [daily.get((actor.id, day), 0.0) for day in range(plan.length)]
        else:
            used = _hours_counted(rule, actor, solution)
        for hours, allowed in zip(used, rule.thresholds(actor, len(used)), strict=True):
            note(rule.label, actor.id, hours, allowed)
    calendar = Calendar.of(scenario)
    if calendar.days_per_week > scenario.max_days_in_week:
        for (name, _), days in days_worked(plan.work, calendar).items():
            note(Message("Most days in a week"), name, days, scenario.max_days_in_week)
    for (task_id, skill, _), hours in daily_cover(project, plan.work).items():
        note(Message("Daily rate"), task_id, hours, project.load[task_id, skill].max_hours_per_day)
    for (skill, _), count in places_filled(plan.work).items() if scenario.headcount_rule else ():
        note(Message("Headcount rule"), skill, count, len(project.holders(skill, scenario)))
    for task in project.tasks:
        window = plan.window_of[task.id]
        if task.min_duration < task.max_duration:
            note(Message("Longest duration"), task.id, window.duration, task.max_duration)
        if task.deadline is not None:
            note(
                Message("Deadline"),
                task.id,
                window.finish,
                day_limits(project, task, calendar).last_finish,
            )
        note(Message("Hard deadline"), task.id, window.finish, scenario.max_days)
    return {limit: list(names) for limit, names in reached.items()}
