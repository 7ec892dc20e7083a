"""Each goal as one number to minimise, so that one search and one bound serve all three."""

import math

from flexdash.domain.costs import Costs
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario

_DAY_OVER_COST = 4  # a day weighs this many times the most that any plan can cost
_OTHER_PREMIUMS = 3  # more than all premiums but u add to an hour


def day_weight(project: Project, scenario: Scenario) -> float:
    """What a day of length adds to the value: under `time`, more than any saving; else 0."""
    if scenario.goal != "time":
        return 0.0
    rates = (
        actor.rate(scenario) / theta
        for actor in project.actors
        for skill, theta in actor.efficiencies
        if actor.holds(skill, scenario)
    )
    padding = scenario.hour_step + scenario.min_shift_hours + 1
    hours = sum(load.hours + padding for load in project.loads)
    wages = hours * max(rates, default=0.0) * (1 + scenario.overtime_premium + _OTHER_PREMIUMS)
    most = wages * (1 + scenario.penalty_rate * MAX_DAYS) + abs(scenario.storage_cost) * MAX_DAYS
    return _DAY_OVER_COST * float(math.ceil(most + 1))


def goal_cost(scenario: Scenario, costs: Costs) -> float:
    """The money that the goal counts: F, or the real cost."""
    return costs.objective if scenario.goal == "score" else costs.real


def goal_value(project: Project, scenario: Scenario, costs: Costs, length: int) -> float:
    """Of two plans for one problem, the one with the lower value is the better."""
    return goal_cost(scenario, costs) + day_weight(project, scenario) * length


def least_length(bound: float, weight: float) -> int:
    """Under `time`, the fewest days that a bound on the value allows."""
    return max(0, math.ceil(bound / weight - 1 / _DAY_OVER_COST)) if math.isfinite(bound) else 0
