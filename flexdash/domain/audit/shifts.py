"""Rules about steps, shortest shifts, supervision and crews."""

from collections import defaultdict
from collections.abc import Iterator

from flexdash.domain.audit.audited_plan import TOLERANCE, AuditedPlan
from flexdash.domain.hours import daily_hours
from flexdash.domain.shifts import PRESENCE, is_learner
from flexdash.text import Message


def _crews(audited: AuditedPlan) -> dict[tuple[str, str, int], dict[str, float]]:
    """Each person's hours, per task, skill and day."""
    crews: dict[tuple[str, str, int], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for actor, task, skill, day, hours in audited.planned:
        crews[task, skill, day][actor] += hours
    return crews


def hour_step(audited: AuditedPlan) -> Iterator[Message]:
    step = audited.scenario.hour_step
    for actor, task, _, day, hours in audited.planned if step else ():
        if abs(hours - step * round(hours / step)) > TOLERANCE:
            yield Message(
                "{actor} works {hours} h on task {task} on {day}, not a multiple of {step} h.",
                actor=actor,
                hours=hours,
                task=task,
                day=audited.calendar.label(day),
                step=step,
            )


def min_shift(audited: AuditedPlan) -> Iterator[Message]:
    least = audited.scenario.min_shift_hours
    for (actor, day), hours in daily_hours(audited.planned if least else ()).items():
        if hours < least - TOLERANCE:
            yield Message(
                "{actor} works {hours} h on {day}; the shortest shift is {limit} h.",
                actor=actor,
                hours=hours,
                day=audited.calendar.label(day),
                limit=least,
            )


def supervision(audited: AuditedPlan) -> Iterator[Message]:
    scenario, actors = audited.scenario, audited.project.actor
    if not scenario.supervised_below:
        return
    for (task, skill, day), crew in _crews(audited).items():
        learners = [x for x in crew if is_learner(actors[x].theta.get(skill, 0.0), scenario)]
        if not any(x not in learners and crew[x] >= PRESENCE - TOLERANCE for x in crew):
            for actor in learners:
                yield Message(
                    "{actor} does {skill} on task {task} on {day} with nobody to supervise.",
                    actor=actor,
                    skill=skill,
                    task=task,
                    day=audited.calendar.label(day),
                )


def crew_size(audited: AuditedPlan) -> Iterator[Message]:
    sized = {(x.task, x.skill): x for x in audited.project.loads if x.min_crew or x.max_crew}
    for (task, skill, day), crew in _crews(audited).items() if sized else ():
        if (load := sized.get((task, skill))) is None:
            continue
        present = sum(hours >= PRESENCE - TOLERANCE for hours in crew.values())
        values = {"task": task, "skill": skill, "day": audited.calendar.label(day)}
        if load.min_crew and load.min_crew > 1 and present < load.min_crew:
            yield Message(
                "Task {task} has a crew of {count} in {skill} on {day}; it needs {limit}.",
                count=present,
                limit=load.min_crew,
                **values,
            )
        if load.max_crew and len(crew) > load.max_crew:
            yield Message(
                "Task {task} has a crew of {count} in {skill} on {day}; there is room for {limit}.",
                count=len(crew),
                limit=load.max_crew,
                **values,
            )
