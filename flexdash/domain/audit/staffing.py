"""Rules about who works on what."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from flexdash.domain.audit.audited_plan import TOLERANCE, AuditedPlan
from flexdash.domain.hours import daily_cover, places_filled
from flexdash.domain.shifts import padding
from flexdash.domain.timing import absent_days
from flexdash.text import Message


def window(audited: AuditedPlan) -> Iterator[Message]:
    for actor, task, _, day, _ in audited.planned:
        own = audited.plan.window_of[task]
        if not own.start <= day < own.finish:
            yield Message(
                "{actor} works on task {task} on {day}, when it is not running.",
                actor=actor,
                task=task,
                day=audited.calendar.label(day),
            )


def eligibility(audited: AuditedPlan) -> Iterator[Message]:
    for name, skill in dict.fromkeys((work.actor, work.skill) for work in audited.planned):
        actor = audited.project.actor[name]
        if not actor.holds(skill, audited.scenario):
            yield Message(
                "{actor} works in {skill} at efficiency {theta}, which is too low.",
                actor=name,
                skill=skill,
                theta=actor.theta.get(skill, 0),
            )


def assignment(audited: AuditedPlan) -> Iterator[Message]:
    for actor, task, skill in dict.fromkeys(work[:3] for work in audited.planned):
        load = audited.project.load.get((task, skill))
        if load and not audited.project.may_work(actor, load):
            yield Message(
                "{actor} is not allowed to do {skill} on task {task}.",
                actor=actor,
                skill=skill,
                task=task,
            )


def absence(audited: AuditedPlan) -> Iterator[Message]:
    away = absent_days(audited.project, audited.calendar)
    for actor, _, _, day, _ in audited.planned:
        if day in away[actor]:
            yield Message(
                "{actor} works on {day}, while away.", actor=actor, day=audited.calendar.label(day)
            )


def load_covered(audited: AuditedPlan) -> Iterator[Message]:
    """Where shifts pad a load, each line may add its padding. What that puts past the daily rate
    is paid, and covers nothing."""
    project, loads = audited.project, audited.project.load
    today = project.replan.day if project.replan else 0
    spare = {key: padding(load, audited.scenario) for key, load in loads.items()}
    padded = audited.plan.work if any(spare.values()) else ()
    lines = Counter(work[1:3] for work in padded if work.hours > 0)
    covered, wasted = dict.fromkeys(loads, 0.0), dict.fromkeys(loads, 0.0)
    for (task, skill, day), hours in daily_cover(project, audited.plan.work).items():
        covered[task, skill] = covered.get((task, skill), 0.0) + hours
        if spare.get((task, skill)) and day >= today:
            rate = loads[task, skill].max_hours_per_day
            wasted[task, skill] += 0.0 if rate is None else max(0.0, hours - rate)
    for (task, skill), hours in covered.items():
        needed = loads[task, skill].hours if (task, skill) in loads else 0.0
        most = needed + spare.get((task, skill), 0.0) * lines[task, skill]
        if hours <= most:
            hours -= wasted.get((task, skill), 0.0)
        if not needed - TOLERANCE <= hours <= most + TOLERANCE:
            yield Message(
                "Task {task} needs {needed} h of {skill}; the plan covers {hours} h.",
                task=task,
                needed=needed,
                skill=skill,
                hours=hours,
            )


def daily_rate(audited: AuditedPlan) -> Iterator[Message]:
    loads = audited.project.load.items()
    caps = {key: cap for key, load in loads if (cap := load.max_hours_per_day) is not None}
    capped = [work for work in audited.planned if work[1:3] in caps]
    lines = Counter(work[1:4] for work in capped)
    for (task, skill, day), hours in daily_cover(audited.project, capped).items():
        past = hours - caps[task, skill] - TOLERANCE
        load = audited.project.load[task, skill]
        if past > 0 and past > lines[task, skill, day] * padding(load, audited.scenario):
            yield Message(
                "Task {task} gets {hours} h of {skill} on {day}; there is room for {limit} h.",
                task=task,
                hours=hours,
                skill=skill,
                limit=caps[task, skill],
                day=audited.calendar.label(day),
            )


def headcount(audited: AuditedPlan) -> Iterator[Message]:
    if not audited.scenario.headcount_rule:
        return
    project = audited.project
    holders = {skill: len(project.holders(skill, audited.scenario)) for skill in project.skills}
    for (skill, day), count in places_filled(audited.planned).items():
        if count > holders[skill]:
            yield Message(
                "{skill} fills {count:place|places} on {day}, but has {holders:holder|holders}.",
                skill=skill,
                count=count,
                day=audited.calendar.label(day),
                holders=holders[skill],
            )


def work_done(audited: AuditedPlan) -> Iterator[Message]:
    replan = audited.project.replan
    if replan is None:
        return
    change: dict[tuple[str, str, str, int], float] = defaultdict(float)
    for sign, entries in ((1, audited.plan.work), (-1, replan.done)):
        for work in entries:
            if work.day < replan.day:
                change[work[:4]] += sign * work.hours
    for (actor, task, _, day), hours in change.items():
        if abs(hours) > TOLERANCE:
            yield Message(
                "The hours of {actor} on task {task} on {day} differ from those already worked.",
                actor=actor,
                task=task,
                day=audited.calendar.label(day),
            )
