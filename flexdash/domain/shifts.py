"""What steps, shortest shifts, supervision and crews make of a load's hours."""

import math

from flexdash.domain.project import Actor, Load, Project
from flexdash.domain.scenario import WORKABLE_ROTA, Scenario

PRESENCE = 1.0  # hours on a load in a day, from which a person supervises or counts in a crew
_FINER_STEPS = (0.1, 0.05)  # for limits such as 7.4 h
_NOISE = 1e-6


def rounded_up(hours: float, step: float) -> float:
    return step * math.ceil((hours - _NOISE) / step) if step else hours


def rounded_down(hours: float, step: float) -> float:
    return step * math.floor((hours + _NOISE) / step) if step else hours


def padding(load: Load, scenario: Scenario) -> float:
    """The most hours that these rules can force on one line of a load. With 0, it is covered
    exactly."""
    needs_company = scenario.supervised_below > 0 or (load.min_crew or 0) > 1
    longest = max(scenario.hour_step, scenario.min_shift_hours, PRESENCE * needs_company)
    return rounded_up(longest, scenario.hour_step)


def is_learner(theta: float, scenario: Scenario) -> bool:
    return theta < scenario.supervised_below - 1e-9


def has_shift_rules(project: Project, scenario: Scenario) -> bool:
    if scenario.hour_step or scenario.min_shift_hours or scenario.supervised_below:
        return True
    return any(load.min_crew or load.max_crew for load in project.loads)


def longest_day(actor: Actor, scenario: Scenario) -> float:
    """In whole steps. It is 0 for someone whose day cannot hold a shift."""
    hours = min(actor.day_limit(scenario), actor.week_limit(scenario))
    hours = rounded_down(hours, scenario.hour_step)
    return hours if hours >= scenario.min_shift_hours - 1e-6 else 0.0


def people_for(load: Load, project: Project, scenario: Scenario) -> list[Actor]:
    holders = project.holders(load.skill, scenario)
    return [x for x in holders if project.may_work(x.id, load) and longest_day(x, scenario)]


def workable_rota(project: Project) -> dict[str, object]:
    """The preset, with a step and a shift that take no hour from anyone's limits."""
    scenario, preset = project.scenario, Scenario(**WORKABLE_ROTA)
    limits = {
        hours
        for actor in project.actors
        for hours in (actor.day_limit(scenario), actor.week_limit(scenario), *actor.weekly_pattern)
        if 0 < hours < math.inf
    }
    steps = (preset.hour_step, *_FINER_STEPS)
    step = next((x for x in steps if all(h - rounded_down(h, x) < _NOISE for h in limits)), 0.0)
    shift = min(preset.min_shift_hours, *limits, math.inf)
    return {**WORKABLE_ROTA, "hour_step": step, "min_shift_hours": shift}
