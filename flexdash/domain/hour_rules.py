"""Every limit and premium on hours, declared once: whose hours, over which days or weeks, up to
how many, and then forbidden or at what price.

The solver, its diagnosis and the explanations read this list. The audit, the pricing and the
literal model do not: they are written apart, so that they can catch a mistake in it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from flexdash.domain.calendar import ROLLING_WEEKS, WEEKS_PER_YEAR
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
    # The share of pay added to each hour past the threshold, on top of other rules' premiums.
    # None forbids such hours.
    premium: float | None = None
    # A rule on several weeks may count only some of their hours. One on normal hours must be a
    # premium no higher than overtime's, or the models would escape it by calling them overtime.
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
        HourRule(
            "twelve_weeks",
            Message("Highest 12-week average"),
            Period(ROLLING_WEEKS, rolling=True),
            lambda *_: ROLLING_WEEKS * scenario.max_12week_average,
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
    ]


def hour_limits(scenario: Scenario) -> list[HourRule]:
    return [rule for rule in hour_rules(scenario) if rule.premium is None]
