"""Which of a person's hours earn a premium, computed from the plan alone.

An hour earns the highest weekly tier that it has passed. The daily and yearly thresholds pay u on
the hours that no shorter threshold has paid it on. Premiums for a weekday or a holiday come on top.
"""

from collections import defaultdict
from typing import NamedTuple

from flexdash.domain.calendar import WEEKS_PER_YEAR, Calendar
from flexdash.domain.hours import NOISE, daily_hours
from flexdash.domain.plan import Plan
from flexdash.domain.project import Actor, Project
from flexdash.domain.scenario import Scenario


class Premium(NamedTuple):
    """It does not depend on u, so that one sum serves every position of that slider."""

    week: int
    hours: float
    share: float  # of the hourly cost
    at_least_u: bool
    overtime: float  # the hours that it adds to the person's overtime

    def pay(self, scenario: Scenario) -> float:
        """In normal hours."""
        return self.hours * max(self.share, scenario.overtime_premium * self.at_least_u)


def premiums(
    project: Project, scenario: Scenario, plan: Plan, weekly: dict[str, list[float]]
) -> dict[str, list[Premium]]:
    calendar, days = Calendar.of(scenario), defaultdict[str, dict[int, float]](dict)
    if scenario.daily_overtime_hours is not None or scenario.has_day_premiums:
        for (name, day), hours in daily_hours(plan.work).items():
            days[name][day] = hours
    found = {}
    for actor in project.actors:
        own = _by_week(actor, scenario, weekly[actor.id])
        own += _by_day(actor, scenario, calendar, days[actor.id], weekly[actor.id])
        own += _by_year(actor, scenario, weekly[actor.id], own)
        for day, hours in days[actor.id].items():
            if share := calendar.day_premium(day, scenario):
                own.append(Premium(calendar.week(day), hours, share, False, 0.0))
        found[actor.id] = own
    return found


def _by_week(actor: Actor, scenario: Scenario, weekly: list[float]) -> list[Premium]:
    tiers = [(scenario.modulation_hours, 0.0, True)]
    if scenario.second_tier_hours is not None:
        start = max(scenario.second_tier_hours, scenario.modulation_hours)
        tiers.append((start, scenario.second_tier_premium, True))
    contract = actor.part_time_hours(scenario)
    if contract is not None and scenario.part_time_premium is not None:
        tiers.append((contract, scenario.part_time_premium, False))
        if scenario.part_time_tier_share is not None:
            start = contract * (1 + scenario.part_time_tier_share)
            tiers.append((start, scenario.part_time_tier_premium, False))
    tiers.sort(key=lambda tier: tier[0])
    found, share, at_least_u = [], 0.0, False
    for index, (start, own_share, is_overtime) in enumerate(tiers):
        share, at_least_u = max(share, own_share), at_least_u or is_overtime
        for week, hours in enumerate(weekly):
            if hours > start + NOISE:
                inside = min([hours, *(later for later, _, _ in tiers[index + 1 :])]) - start
                found.append(Premium(week, inside, share, at_least_u, inside))
    return found


def _by_day(
    actor: Actor,
    scenario: Scenario,
    calendar: Calendar,
    days: dict[int, float],
    weekly: list[float],
) -> list[Premium]:
    threshold, past = actor.normal_day(scenario), defaultdict[int, float](float)
    for day, hours in days.items():
        if hours > threshold:
            past[calendar.week(day)] += hours - threshold
    found = []
    for week, hours in past.items():
        unpaid = hours - max(0.0, weekly[week] - scenario.modulation_hours)
        if unpaid > NOISE:
            found.append(Premium(week, unpaid, 0.0, True, unpaid))
    return found


def _by_year(
    actor: Actor, scenario: Scenario, weekly: list[float], earned: list[Premium]
) -> list[Premium]:
    if scenario.annual_threshold_hours is None:
        return []
    normal, found, left = weekly.copy(), [], 0.0
    for premium in earned:
        normal[premium.week] -= premium.overtime
    for week, hours in enumerate(normal):
        if week % WEEKS_PER_YEAR == 0:
            left = actor.normal_budget(scenario, week // WEEKS_PER_YEAR)
        if hours > left + NOISE:
            found.append(Premium(week, hours - left, 0.0, True, hours - left))
        left = max(0.0, left - hours)
    return found
