"""The problem in exact hours that no plan in shifts can beat, and whose bound therefore holds."""

from dataclasses import replace

from flexdash.domain.goals import day_weight, least_length
from flexdash.domain.project import Load, Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.shifts import (
    has_shift_rules,
    is_learner,
    longest_day,
    padding,
    people_for,
    rounded_down,
    rounded_up,
)
from flexdash.domain.solution import Solution
from flexdash.solver.core.instance import hours_left

_EXACT_HOURS = {"hour_step": 0.0, "min_shift_hours": 0.0, "supervised_below": 0.0}


def _load(load: Load, left: float, project: Project, scenario: Scenario) -> Load:
    people, rate = people_for(load, project, scenario), load.max_hours_per_day
    thetas = {actor.theta[load.skill] for actor in people}
    hours = load.hours
    if left < 0 and padding(load, scenario):  # the past has covered a little more
        hours -= left
    elif len(thetas) == 1 and rate is None and not project.replan:
        hours = rounded_up(hours, scenario.hour_step * min(thetas))
    if load.max_crew:
        paces = sorted(x.theta[load.skill] * longest_day(x, scenario) for x in people)
        most = sum(paces[-load.max_crew :])
        rate = most if rate is None else min(rate, most)
    if len(people) < (load.min_crew or 0) or all(is_learner(x, scenario) for x in thetas):
        rate = 0.0 if people else rate
    return replace(load, hours=hours, max_hours_per_day=rate, min_crew=None, max_crew=None)


def relaxed(project: Project, scenario: Scenario) -> tuple[Project, Scenario]:
    """Whatever follows from the rules on shifts and can be said in exact hours is kept."""
    if not has_shift_rules(project, scenario):
        return project, scenario.replace(rota_allowance=0.0)
    step = scenario.hour_step
    exact = scenario.replace(
        **_EXACT_HOURS,
        rota_allowance=0.0,
        max_week_hours=rounded_down(scenario.max_week_hours, step),
    )
    actors = tuple(
        replace(actor, max_day_hours=hours)
        if (hours := longest_day(actor, scenario)) < actor.day_limit(scenario)
        else actor
        for actor in project.actors
    )
    loads = tuple(_load(x, left, project, scenario) for x, left in hours_left(project).items())
    return replace(project, actors=actors, loads=loads), exact


def bound_from(exact: Solution, project: Project, scenario: Scenario) -> float:
    """Under `time` the two problems give a day different weights."""
    theirs = day_weight(exact.project, exact.scenario)
    if not theirs:
        return exact.bound
    return exact.bound + (day_weight(project, scenario) - theirs) * least_length(
        exact.bound, theirs
    )
