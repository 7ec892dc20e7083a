"""The price of a plan and its indicators, computed from the plan alone."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from flexdash.domain.calendar import Calendar
from flexdash.domain.hours import weekly_hours
from flexdash.domain.plan import Plan
from flexdash.domain.premiums import Premium, premiums
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days


@dataclass(frozen=True)
class Costs:
    normal: float  # F1
    overtime: float  # F2: overtime hours, and every premium
    timing: float  # F3: storage or late penalty
    flexibility: float  # F4: a credit, not money

    @property
    def wages(self) -> float:
        return self.normal + self.overtime

    @property
    def real(self) -> float:
        return self.wages + self.timing

    @property
    def objective(self) -> float:
        return self.real - self.flexibility

    def by_symbol(self) -> dict[str, float]:
        return {"F1": self.normal, "F2": self.overtime, "F3": self.timing, "F4": self.flexibility}

    def by_name(self) -> dict[str, float]:
        return self.by_symbol() | {"real": self.real, "F": self.objective}


@dataclass(frozen=True)
class Crew:
    """Who covers one load [22], and for how long [2]."""

    actors: tuple[str, ...]  # ER is their number
    equivalent: float  # EE
    hours: float  # worked, which is more than the load when some θ is below 1
    duration: int  # d(i,k)


@dataclass(frozen=True)
class Evaluation:
    costs: Costs
    contract_days: int  # L
    weeks: int  # S
    weekly_hours: dict[str, list[float]]  # per actor, for each of the S weeks
    overtime_hours: dict[str, float]
    premiums: dict[str, list[Premium]]
    residual_flexibility: dict[str, float]
    crews: dict[tuple[str, str], Crew]  # per (task, skill) that has hours
    tau_opt: float

    def weekly_overtime(self, actor: str) -> list[float]:
        weeks = [0.0] * len(self.weekly_hours[actor])
        for premium in self.premiums[actor]:
            weeks[premium.week] += premium.overtime
        return weeks

    @property
    def total_overtime(self) -> float:
        return sum(self.overtime_hours.values())

    @property
    def mean_flexibility(self) -> float:
        return sum(self.residual_flexibility.values()) / max(1, len(self.residual_flexibility))


def days_outside_zone(length: int, contract: int, scenario: Scenario) -> tuple[int, int]:
    """Days early and days late."""
    return max(0, contract - scenario.beta - length), max(0, length - contract - scenario.beta)


class Worked(NamedTuple):
    """One person's hours, summed as far as they can be without knowing the prices."""

    hours: float
    overtime: float
    premiums: list[Premium]  # one of each kind


def hour_totals(
    weekly: dict[str, list[float]], earned: dict[str, list[Premium]]
) -> dict[str, Worked]:
    worked = {}
    for name, own in earned.items():
        kinds: dict[tuple[float, bool], float] = defaultdict(float)
        for premium in own:
            kinds[premium.share, premium.at_least_u] += premium.hours
        summed = [Premium(0, hours, *kind, 0.0) for kind, hours in kinds.items()]
        worked[name] = Worked(sum(weekly[name]), sum((x.overtime for x in own), 0.0), summed)
    return worked


def price(
    project: Project,
    scenario: Scenario,
    worked: dict[str, Worked],
    length: int,
    weeks: int,
    contract: int,
) -> Costs:
    f1 = f2 = f4 = 0.0
    for actor in project.actors:
        (total, extra, earned), rate = worked[actor.id], actor.rate(scenario)
        f1 += (total - extra) * rate
        if earned:
            f2 += (extra + sum(premium.pay(scenario) for premium in earned)) * rate
        f4 += scenario.flex_value * actor.flex_weight * _residual(total, weeks, scenario)
    early, late = days_outside_zone(length, contract, scenario)
    f3 = scenario.storage_cost * early + scenario.penalty_rate * (f1 + f2) * late
    return Costs(f1, f2, f3 + 0.0, f4)


def _residual(hours: float, weeks: int, scenario: Scenario) -> float:
    return 1 - hours / (scenario.standard_week_hours * weeks)


def evaluate(project: Project, scenario: Scenario, plan: Plan) -> Evaluation:
    """Price a plan, legal or not, whose names and days the audit could read."""
    calendar = Calendar.of(scenario)
    contract, weeks = contract_days(project, scenario), calendar.weeks_spanned(plan.length)
    weekly = weekly_hours(project, calendar, plan)
    earned = premiums(project, scenario, plan, weekly)
    worked, crews = hour_totals(weekly, earned), _crews(project, plan)
    people = sum(len(crew.actors) for crew in crews.values())
    return Evaluation(
        costs=price(project, scenario, worked, plan.length, weeks, contract),
        contract_days=contract,
        weeks=weeks,
        weekly_hours=weekly,
        overtime_hours={name: x.overtime for name, x in worked.items()},
        premiums=earned,
        residual_flexibility={n: _residual(x.hours, weeks, scenario) for n, x in worked.items()},
        crews=crews,
        tau_opt=sum(crew.equivalent for crew in crews.values()) / people if people else 1.0,
    )


def _crews(project: Project, plan: Plan) -> dict[tuple[str, str], Crew]:
    hours: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    ends: dict[str, dict[str, int]] = defaultdict(dict)
    for actor, task, skill, day, worked in plan.work:
        if worked > 0:
            hours[task, skill][actor] += worked
            ends[task][skill] = max(ends[task].get(skill, 0), day + 1)
    crews = {}
    for (task, skill), by_actor in hours.items():
        window = plan.window_of[task]
        # The skill that ends last holds the task open through any idle days [3].
        last = ends[task][skill] == max(ends[task].values())
        own = max(ends[task][skill] - window.start, project.task[task].min_duration)
        crews[task, skill] = Crew(
            actors=tuple(by_actor),
            equivalent=sum(project.actor[name].theta.get(skill, 0.0) for name in by_actor),
            hours=sum(by_actor.values()),
            duration=window.duration if last else own,
        )
    return crews
