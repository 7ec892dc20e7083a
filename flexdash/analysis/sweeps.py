"""The families of scenarios that can be explored at once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Actor, Project
from flexdash.domain.rule_sets import RULE_SETS
from flexdash.domain.scenario import PARAMETERS, SLIDERS, Scenario, parameter_named
from flexdash.domain.solution import Solution
from flexdash.domain.timing import check_usable, contract_days, earliest_length
from flexdash.text import Message
from flexdash.workspace.presets import PRESET_NAMES, PRESETS, preset_of

MAX_POINTS = 10_000


@dataclass(frozen=True)
class Point:
    project: Project
    scenario: Scenario
    varied: tuple[str, ...]  # the parameters that set it apart
    name: Message | None = None  # for a point that is more than its values

    @property
    def label(self) -> Message:
        if self.name:
            return self.name
        settings = [setting(name, getattr(self.scenario, name)) for name in self.varied]
        return Message("{settings}", settings=settings)


def setting(name: str, value: object) -> Message:
    parameter = PARAMETERS[name]
    return Message(
        "{name} = {value}", name=parameter.symbol or parameter.label, value=parameter.shown(value)
    )


def settings_changed(scenario: Scenario, base: Scenario) -> list[Message]:
    """A switch to the other model counts as one change."""
    preset = preset_of(scenario)
    if preset and preset != preset_of(base):
        return [PRESET_NAMES[preset], *settings_changed(scenario, base.replace(**PRESETS[preset]))]
    return [setting(*change) for change in scenario.changes_from(base).items()]


def grid(project: Project, scenario: Scenario, vary: Mapping[str, Iterable[object]]) -> list[Point]:
    """Every combination, the last name changing fastest."""
    for name, xs in vary.items():
        if isinstance(xs, str) or not isinstance(xs, Iterable):
            what = Message("The values to try must be a list, such as [0, 2, 5].")
            raise InputError([Problem(what, column=name, value=str(xs))])
    values = {name: [parameter_named(name).check(x) for x in xs] for name, xs in vary.items()}
    count = math.prod(map(len, values.values()))
    if not values or not 0 < count <= MAX_POINTS:
        what = Message("A sweep has 1 to {limit} scenarios.", limit=MAX_POINTS)
        raise InputError(
            [Problem(what, Message("Vary at least one parameter, over fewer values."))]
        )
    points = []
    for combination in product(*values.values()):
        changed = scenario.replace(**dict(zip(values, combination, strict=True)))
        check_usable(project, changed)
        points.append(Point(project, changed, tuple(values)))
    return points


def spaced(name: str, low: float, high: float, count: int) -> list[float]:
    """Evenly spread values, rounded to no more digits than it takes to tell them apart."""
    step = (high - low) / max(1, count - 1)
    values = [low + step * index for index in range(count)]
    if PARAMETERS[name].kind == "whole":
        return list(dict.fromkeys(map(round, values)))
    places = 1 - math.floor(math.log10(step)) if step else 0
    return list(dict.fromkeys([low, *(round(x, places) for x in values[1:-1]), high]))


def usual_range(case: Solution, name: str) -> tuple[float, float]:
    """A slider's track, or else a quarter either side of the current value."""
    parameter, value = PARAMETERS[name], getattr(case.scenario, name)
    if parameter.slider:
        return parameter.slider[:2]
    middle = contract_days(case.project, case.scenario) if value is None else value
    reach = max(1, round(abs(middle) / 4))
    return max(parameter.low, middle - reach), min(parameter.high, middle + reach)


def tornado(project: Project, scenario: Scenario) -> list[Point]:
    """The scenario itself, then each slider a fifth of its track lower, and higher."""
    points = [Point(project, scenario, (), Message("Current settings"))]
    for name in (x for x in SLIDERS if x != "flex_value" or scenario.goal == "score"):
        parameter = PARAMETERS[name]
        assert parameter.slider
        reach, value = (parameter.slider[1] - parameter.slider[0]) / 5, getattr(scenario, name)
        ends = max(parameter.low, value - reach), min(parameter.high, value + reach)
        points += grid(project, scenario, {name: [round(end, 6) for end in ends]})
    return points


def lengths(project: Project, scenario: Scenario, count: int = 12) -> list[Point]:
    """The best plan within ever more days, from the critical path to past the free zone."""
    if scenario.goal == "time":  # which would give the shortest plan at every point
        scenario = scenario.replace(goal="money")
    shortest = earliest_length(project, shortest=True)
    longest = max(shortest + 5, round(1.2 * (contract_days(project, scenario) + scenario.beta)))
    return grid(project, scenario, {"max_days": spaced("max_days", shortest, longest, count)})


def flexibility_prices(project: Project, scenario: Scenario) -> list[Point]:
    """Values of UF from nothing to twice what one person earns in the whole project."""
    rates = [actor.rate(scenario) for actor in project.actors] or [scenario.hourly_cost]
    weeks = max(1.0, contract_days(project, scenario) / scenario.days_per_week)
    earnings = max(1.0, sum(rates) / len(rates) * scenario.standard_week_hours * weeks)
    shares: Sequence[float] = (0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 1, 2)
    values = (min(float(f"{earnings * x:.2g}"), PARAMETERS["flex_value"].high) for x in shares)
    scenario = scenario.replace(goal="score")  # no other goal counts spare time
    return grid(project, scenario, {"flex_value": list(dict.fromkeys(values))})


def rule_sets(project: Project, scenario: Scenario) -> list[Point]:
    """Each as it stands, whatever was changed in the current one."""
    return [
        Point(project, scenario.under(name), ("rules",), x.label) for name, x in RULE_SETS.items()
    ]


def levers(project: Project, scenario: Scenario) -> list[Point]:
    """The paper's two levers. Without multi-skilling, people keep only what they are best at;
    without modulation, overtime begins after the standard week."""
    # Skills already used in a replanned past stay, or those hours would cover nothing.
    used = {(work.actor, work.skill) for work in project.replan.done} if project.replan else set()

    def specialist(actor: Actor) -> Actor:
        best = max(actor.theta.values(), default=0.0)
        kept = (
            (k, theta) for k, theta in actor.efficiencies if theta == best or (actor.id, k) in used
        )
        return replace(actor, efficiencies=tuple(kept))

    specialists = replace(project, actors=tuple(map(specialist, project.actors)))
    fixed = scenario.replace(
        modulation_hours=min(scenario.standard_week_hours, scenario.modulation_hours)
    )
    return [
        Point(specialists, fixed, (), Message("No flexibility")),
        Point(project, fixed, (), Message("Multi-skilling only")),
        Point(specialists, scenario, (), Message("Modulated hours only")),
        Point(project, scenario, (), Message("Both levers")),
    ]
