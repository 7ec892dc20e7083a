"""Why the rules on shifts and crews leave no plan, and how to ease them."""

from collections.abc import Iterator
from dataclasses import replace

from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.shifts import is_learner, longest_day, people_for
from flexdash.solver.core.instance import COVERED, hours_left
from flexdash.solver.diagnosis.remedies import Remedy, Variant, set_parameter
from flexdash.text import Message


def lack_of_company(project: Project, scenario: Scenario) -> Iterator[Message]:
    """The loads that nobody could work on, on any day."""
    for load, left in hours_left(project).items():
        people = people_for(load, project, scenario)
        if left <= COVERED or not people:
            continue
        if len(people) < (load.min_crew or 0):
            yield Message(
                "Task {task} needs a crew of {limit} in {skill}, but only {count} may work on it.",
                task=load.task,
                limit=load.min_crew,
                skill=load.skill,
                count=len(people),
            )
        if all(is_learner(actor.theta[load.skill], scenario) for actor in people):
            yield Message(
                "Nobody on task {task} reaches {theta} in {skill}, so nobody can supervise.",
                task=load.task,
                theta=scenario.supervised_below,
                skill=load.skill,
            )


def shortened_days(project: Project, scenario: Scenario) -> Iterator[Message]:
    """What steps and shifts take from the hours that the other reasons count on."""
    for actor in project.actors:
        own = min(actor.day_limit(scenario), actor.week_limit(scenario))
        if (hours := longest_day(actor, scenario)) < own - COVERED:
            yield Message(
                "In these steps and shifts, {actor} can work {hours} h a day, not {limit} h.",
                actor=actor.id,
                hours=hours,
                limit=own,
            )


def _without_crews(project: Project, scenario: Scenario) -> Variant:
    loads = tuple(replace(load, min_crew=None, max_crew=None) for load in project.loads)
    return replace(project, loads=loads), scenario


def liftings(project: Project, scenario: Scenario) -> list[Remedy]:
    """One for each such rule that is in force."""
    advice = {
        "hour_step": Message("allow any fraction of an hour"),
        "min_shift_hours": Message("allow shifts of any length"),
        "supervised_below": Message("let everyone work unsupervised"),
    }
    found = [set_parameter("people", x, 0.0, advice[x]) for x in advice if getattr(scenario, x)]
    if any(load.min_crew or load.max_crew for load in project.loads):
        found.append(
            Remedy("people", ("crews",), Message("allow crews of any size"), _without_crews)
        )
    return found
