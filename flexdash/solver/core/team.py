"""The people as arrays, with the declared limits and premiums on their hours.

The weekly premiums cut a person's week into *bands*: band 0 is normal hours, and each later one
is dearer. A rule on several weeks gives one *span* for each run of weeks that it covers.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from flexdash.domain.calendar import Calendar
from flexdash.domain.hour_rules import DAY, WEEK, HourRule, hour_rules
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import absent_days
from flexdash.solver.core.arrays import NO_HOURS, Flags, Floats, Ints, sums_by_week

_BANDS = {"all": slice(None), "normal": slice(1), "overtime": slice(1, None)}
_PER_HOUR = ("theta", "rate", "flex_value", "band_pay")  # the other arrays are amounts of hours


class Span(NamedTuple):
    rule: HourRule
    weeks: slice

    @property
    def bands(self) -> slice:
        return _BANDS[self.rule.counts]


@dataclass(frozen=True, eq=False)
class Team:
    """Each array has one row per actor."""

    theta: Floats  # per pool; 0 where the actor may not work
    rate: Floats
    flex_value: Floats  # UF × weight
    day_cap: Floats  # per day
    day_threshold: Floats  # per day premium and day
    week_cap: Floats
    band_start: Floats  # per band: the hours of a week at which it begins
    band_pay: Floats  # per band: in normal hours' pay
    span_cap: Floats  # per span
    booked: Floats  # per week: hours that are no longer open to choice
    booked_premium: Floats  # what day premiums add to those, in normal hours' pay
    booked_long: Floats  # per week: those of them that are past the threshold of a long day
    days_left: Floats  # per week: the days that the weekly rest leaves to be worked
    must_rest: bool  # some week has more open days than that
    day_premiums: tuple[HourRule, ...]
    spans: tuple[Span, ...]

    @property
    def long_day(self) -> int | None:
        """Which day premium, if any, is paid only as far as the week's overtime falls short."""
        return next((i for i, x in enumerate(self.day_premiums) if x.counts == "normal"), None)

    @property
    def normal_week(self) -> Floats:
        """The most hours in a week that are legal and earn no weekly premium."""
        hours: Floats = np.column_stack([self.band_start[:, 1:], self.week_cap]).min(axis=1)
        return hours

    def _arrays(self) -> dict[str, Floats]:
        everything = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: x for name, x in everything.items() if isinstance(x, np.ndarray)}

    def equals(self) -> list[Ints]:
        """The actors, in sets that differ in nothing."""
        arrays, sets = self._arrays().values(), defaultdict(list)
        for actor in range(len(self.rate)):
            sets[b"".join(x[actor].tobytes() for x in arrays)].append(actor)
        return [np.array(actors) for actors in sets.values()]

    def merged(self) -> "Team":
        """Identical actors as one larger actor: the same costs from a far smaller model."""
        equals = self.equals()
        if len(equals) == len(self.rate):
            return self
        kept, counts = [x[0] for x in equals], [len(x) for x in equals]
        scaled: dict[str, Any] = {
            name: x[kept] if name in _PER_HOUR else (x[kept].T * counts).T.copy()
            for name, x in self._arrays().items()
        }
        return replace(self, **scaled)

    def in_bands(self, weekly: Floats) -> Floats:
        """Hours per actor and week, as hours per band, actor and week."""
        past: Floats = np.maximum(weekly - self.band_start.T[:, :, None], 0)
        past[:-1] -= past[1:].copy()
        return past

    def band_room(self, room: Floats) -> Floats:
        """Per band, actor and week: the new hours that fit, if the week's days hold `room`."""
        room = np.clip(self.week_cap[:, None] - self.booked, 0, room)
        below = np.clip(self.band_start.T[:, :, None] - self.booked, 0, room)
        return np.diff(below, axis=0, append=room[None])

    def binding_spans(self, band_room: Floats) -> Iterator[tuple[Span, Floats, Flags]]:
        """Each span that new hours could overfill, with the hours left in it and who could.
        Where a premium is already being paid, less than nothing is left."""
        booked = self.in_bands(self.booked)
        for span, cap in zip(self.spans, self.span_cap.T, strict=True):
            left = cap - booked[span.bands, :, span.weeks].sum(axis=(0, 2))
            left = np.maximum(left, 0) if span.rule.premium is None else left
            binds = band_room[span.bands, :, span.weeks].sum(axis=(0, 2)) > left
            if binds.any():
                yield span, left, binds

    def overfills_a_span(self, weekly: Floats) -> Flags:
        """Per actor."""
        bands, over = self.in_bands(weekly), np.zeros(len(weekly), dtype=bool)
        for span, cap in zip(self.spans, self.span_cap.T, strict=True):
            over |= bands[span.bands, :, span.weeks].sum(axis=(0, 2)) > cap + NO_HOURS
        return over

    def booking(self, weekly: Floats, daily: Floats, week_of: Ints) -> "Team":
        """With more hours booked: `daily` holds the new ones, and `weekly` all."""
        added, long = self.booked_premium.copy(), self.booked_long
        for index, rule in enumerate(self.day_premiums):
            past = np.maximum(daily - self.day_threshold[:, index], 0)
            if index == self.long_day:
                long = long + sums_by_week(past, week_of)
            else:
                added += past.sum(axis=1) * (rule.premium or 0.0)
        return replace(self, booked=weekly, booked_premium=added, booked_long=long)

    def plain_pay(self) -> Floats:
        """Per actor: the pay for the booked hours, in normal hours. It leaves out the premiums
        on long days and on spans, which new hours can displace: the models work those out anew."""
        bands = self.in_bands(self.booked)
        paid: Floats = (bands.sum(axis=2).T * self.band_pay).sum(axis=1) + self.booked_premium
        return paid

    def full_pay(self) -> Floats:
        """The same, with every premium."""
        paid, bands = self.plain_pay(), self.in_bands(self.booked)
        long = np.maximum(self.booked_long - bands[1:].sum(axis=0), 0)
        if self.long_day is not None:
            paid += long.sum(axis=1) * (self.day_premiums[self.long_day].premium or 0.0)
        for span, cap in zip(self.spans, self.span_cap.T, strict=True):
            if span.rule.premium:
                hours = bands[span.bands, :, span.weeks].sum(axis=(0, 2))
                hours -= long[:, span.weeks].sum(axis=1) * (span.rule.counts == "normal")
                paid += span.rule.premium * np.maximum(hours - cap, 0)
        return paid

    def long_days_left(self) -> Floats:
        """Per actor and week: the booked overtime that no booked long day accounts for."""
        left: Floats = self.in_bands(self.booked)[1:].sum(axis=0) - self.booked_long
        return left


def _thresholds(project: Project, rules: list[HourRule], periods: int) -> Floats:
    """Per actor, rule and period."""
    hours = np.empty((len(project.actors), len(rules), periods))
    for row, actor in enumerate(project.actors):
        for column, rule in enumerate(rules):
            hours[row, column] = rule.hours(actor, periods)
    return hours


def _spans(project: Project, rules: list[HourRule], weeks: int) -> tuple[list[Span], Floats]:
    spans, caps = [], [np.zeros((len(project.actors), 0))]
    for rule in rules:
        runs = rule.period.runs(weeks)
        spans += [Span(rule, run) for run in runs]
        caps.append(_thresholds(project, [rule], len(runs))[:, 0])
    order = np.lexsort(([x.weeks.start for x in spans], [x.rule.period.weeks for x in spans]))
    return [spans[index] for index in order], np.hstack(caps)[:, order]


def _bands(project: Project, rules: list[HourRule]) -> tuple[Floats, Floats]:
    """Per actor and band: where it starts, and its pay."""
    starts = _thresholds(project, rules, 1)[:, :, 0]
    premiums = np.isfinite(starts) * np.array([rule.premium for rule in rules], float)
    order = np.argsort(starts, axis=1, kind="stable")[
        :, : np.isfinite(starts).sum(1).max(initial=1)
    ]
    starts, premiums = (np.take_along_axis(x, order, axis=1) for x in (starts, premiums))
    first = ((0, 0), (1, 0))
    return np.pad(starts, first), 1 + np.pad(np.maximum.accumulate(premiums, axis=1), first)


def make_team(project: Project, scenario: Scenario, week_of: Ints, theta: Floats) -> Team:
    actors, days, weeks = project.actors, len(week_of), int(week_of[-1]) + 1
    rules, row = hour_rules(scenario), {actor.id: index for index, actor in enumerate(actors)}
    day_limits, day_premiums, week_limits, week_premiums = (
        [rule for rule in rules if rule.period == period and (rule.premium is None) == forbids]
        for period in (DAY, WEEK)
        for forbids in (True, False)
    )
    week_cap = _thresholds(project, week_limits, 1).min(axis=(1, 2), initial=168.0)
    day_cap = _thresholds(project, day_limits, days).min(axis=1, initial=24.0)
    day_cap = np.minimum(day_cap, week_cap[:, None])
    for name, away in absent_days(project, Calendar.of(scenario)).items():
        day_cap[row[name], [day for day in away if day < days]] = 0
    done, booked = np.zeros(day_cap.shape), np.zeros((len(actors), weeks))
    if project.replan:
        day_cap[:, : project.replan.day] = 0
        for work in project.replan.done:
            if work.day < days:
                done[row[work.actor], work.day] += work.hours
                booked[row[work.actor], week_of[work.day]] += work.hours
    days_left = np.full(booked.shape, float(scenario.max_days_in_week))
    must_rest = bool(np.bincount(week_of).max() > scenario.max_days_in_week)
    if must_rest:
        days_left = np.maximum(days_left - sums_by_week(done > 0, week_of), 0)
        must_rest = bool((sums_by_week(day_cap > 0, week_of) > days_left).any())
        most = booked + days_left * day_cap.max(axis=1, keepdims=True)
        week_cap = np.minimum(week_cap, most.max(axis=1))
    band_start, band_pay = _bands(project, week_premiums)
    spans, span_cap = _spans(project, [rule for rule in rules if rule.period.weeks > 1], weeks)
    team = Team(
        theta=theta,
        rate=np.array([actor.rate(scenario) for actor in actors], dtype=np.float64),
        flex_value=np.array([scenario.flex_value * actor.flex_weight for actor in actors]),
        day_cap=day_cap,
        day_threshold=_thresholds(project, day_premiums, days),
        week_cap=week_cap,
        band_start=band_start,
        band_pay=band_pay,
        span_cap=span_cap,
        booked=booked,
        booked_premium=np.zeros(len(actors)),
        booked_long=np.zeros(booked.shape),
        days_left=days_left,
        must_rest=must_rest,
        day_premiums=tuple(day_premiums),
        spans=tuple(spans),
    )
    return team.booking(booked, done, week_of)
