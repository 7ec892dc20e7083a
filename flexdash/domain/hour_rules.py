"""Every limit and premium on hours, declared once: whose hours, over which days or weeks, up to
how many, and then forbidden or at what price.

The solver, its diagnosis and the explanations read this list. The audit, the pricing and the
literal model do not: they are written apart, so that they can catch a mistake in it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from flexdash.domain.calendar import WEEKS_PER_YEAR, Calendar
from flexdash.domain.project import Actor
from flexdash.domain.scenario import Scenario
from flexdash.text import Message

# Overtime is what a week holds above a person's lowest weekly premium; the rest is normal.
Counted = Literal["all", "normal", "overtime"]


@dataclass(frozen=True)
class Period:
    weeks: int  # 0 is a day
    rolling: bool = False  # one begins every week, and not only where the last one ends

    def runs(self, weeks: int) -> list[slice]:
        """The weeks of each period, in a project of so many weeks."""
        if self.rolling:
            firsts = range(max(1, weeks - self.weeks + 1))
        else:
            firsts = range(0, max(1, weeks), self.weeks)
        return [slice(first, min(weeks, first + self.weeks)) for first in firsts]


DAY, WEEK, YEAR = Period(0), Period(1), Period(WEEKS_PER_YEAR)


@dataclass(frozen=True)
class HourRule:
    name: str  # the same in the audit and in the rows of a model
    label: Message
    period: Period
    # For a person and a number of periods: one threshold for all, or one for each. It is inf
    # where the rule does not apply. A rule on single weeks has one for all.
    hours: Callable[[Actor, int], float | Sequence[float]]
    # The share of pay added to each hour past the threshold. None forbids such hours. Of the
    # premiums on single weeks an hour earns the highest; all others add up.
    premium: float | None = None
    # A rule on several weeks, or one premium on days, may count only some of their hours. One on
    # normal hours must be a premium no higher than overtime's, or the models would escape it by
    # calling them overtime.
    counts: Counted = "all"

    def thresholds(self, actor: Actor, periods: int) -> Sequence[float]:
        hours = self.hours(actor, periods)
        return hours if isinstance(hours, Sequence) else [hours] * periods


def hour_rules(scenario: Scenario) -> list[HourRule]:
    return [
        HourRule(
            "day_hours", Message("Longest day"), DAY, lambda actor, _: actor.day_limit(scenario)
        ),
        HourRule(
            "week_hours", Message("Longest week"), WEEK, lambda actor, _: actor.week_limit(scenario)
        ),
        HourRule(
            "overtime",
            Message("Overtime threshold"),
            WEEK,
            lambda *_: scenario.modulation_hours,
            premium=scenario.overtime_premium,
        ),
        HourRule("weekly_pattern", Message("Weekly pattern"), DAY, _pattern_hours(scenario)),
        HourRule(
            "twelve_weeks",
            Message("Highest weekly average"),
            Period(scenario.rolling_weeks, rolling=True),
            lambda *_: scenario.rolling_weeks * scenario.max_12week_average,
        ),
        HourRule(
            "annual_hours",
            Message("Hours allowed in a year"),
            YEAR,
            lambda actor, years: [actor.hours_budget(scenario, year) for year in range(years)],
        ),
        HourRule(
            "overtime_quota",
            Message("Overtime allowed in a year"),
            YEAR,
            lambda actor, years: [actor.overtime_budget(scenario, year) for year in range(years)],
            counts="overtime",
        ),
        *_further_overtime(scenario),
        *_part_time(scenario),
        *_special_days(scenario),
    ]


def _pattern_hours(scenario: Scenario) -> Callable[[Actor, int], float | Sequence[float]]:
    @cache
    def weekdays(days: int) -> list[int]:
        return list(map(Calendar.of(scenario).weekday, range(days)))

    return lambda actor, days: (
        [actor.weekly_pattern[day] for day in weekdays(days)] if actor.weekly_pattern else math.inf
    )


def _further_overtime(scenario: Scenario) -> Iterator[HourRule]:
    u = scenario.overtime_premium
    if (second := scenario.second_tier_hours) is not None:
        yield HourRule(
            "second_tier",
            Message("Second overtime threshold"),
            WEEK,
            lambda *_: max(second, scenario.modulation_hours),
            scenario.second_tier_premium,
        )
    if scenario.daily_overtime_hours is not None:
        label = Message("Daily overtime threshold")
        yield HourRule(
            "daily_overtime", label, DAY, lambda actor, _: actor.normal_day(scenario), u, "normal"
        )
    if scenario.annual_threshold_hours is not None:
        yield HourRule(
            "annual_threshold",
            Message("Yearly overtime threshold"),
            YEAR,
            lambda actor, years: [actor.normal_budget(scenario, year) for year in range(years)],
            u,
            "normal",
        )


def _part_time(scenario: Scenario) -> Iterator[HourRule]:
    def past_contract(share: float) -> Callable[[Actor, int], float]:
        def hours(actor: Actor, _: int) -> float:
            contract = actor.part_time_hours(scenario)
            return math.inf if contract is None else contract * (1 + share)

        return hours

    if scenario.part_time_premium is None:
        return
    label = Message("Part-time premium")
    yield HourRule("part_time", label, WEEK, past_contract(0), scenario.part_time_premium)
    if (share := scenario.part_time_tier_share) is not None:
        label, premium = Message("Second part-time premium"), scenario.part_time_tier_premium
        yield HourRule("part_time_tier", label, WEEK, past_contract(share), premium)


def _special_days(scenario: Scenario) -> Iterator[HourRule]:
    """One rule for each premium, from the first hour of the days that earn it."""

    def on_days_at(share: float) -> Callable[[Actor, int], Sequence[float]]:
        @cache
        def hours(days: int) -> list[float]:
            calendar = Calendar.of(scenario)
            earned = (calendar.day_premium(day, scenario) for day in range(days))
            return [0.0 if premium == share else math.inf for premium in earned]

        return lambda _, days: hours(days)

    shares = {share for _, share in scenario.weekday_premiums} | {scenario.holiday_premium or 0.0}
    for index, share in enumerate(sorted(shares - {0.0})):
        label = Message("Weekday premiums")
        yield HourRule(f"special_day{index}", label, DAY, on_days_at(share), share)


def hour_limits(scenario: Scenario) -> list[HourRule]:
    return [rule for rule in hour_rules(scenario) if rule.premium is None]
