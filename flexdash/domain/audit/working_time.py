"""Rules about how long people work."""

from collections.abc import Iterator

from flexdash.domain.audit.audited_plan import TOLERANCE, Case
from flexdash.domain.calendar import ROLLING_WEEKS
from flexdash.domain.hours import daily_hours, rolling_hours, yearly_totals
from flexdash.text import Message


def day_hours(case: Case) -> Iterator[Message]:
    for (name, day), hours in daily_hours(case.planned).items():
        limit = case.project.actor[name].day_limit(case.scenario)
        if hours > limit + TOLERANCE:
            yield Message(
                "{actor} works {hours} h on {day}; the limit is {limit} h.",
                actor=name,
                hours=hours,
                day=case.calendar.label(day),
                limit=limit,
            )


def week_hours(case: Case) -> Iterator[Message]:
    for name, weekly in case.weekly.items():
        limit = case.project.actor[name].week_limit(case.scenario)
        for week, hours in enumerate(weekly):
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in {week}; the limit is {limit} h.",
                    actor=name,
                    hours=hours,
                    week=case.calendar.week_label(week),
                    limit=limit,
                )


def twelve_weeks(case: Case) -> Iterator[Message]:
    limit = ROLLING_WEEKS * case.scenario.max_12week_average
    for name, weekly in case.weekly.items():
        for week, hours in enumerate(rolling_hours(weekly)):
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in the 12 weeks from {week}; the limit is {limit} h.",
                    actor=name,
                    hours=hours,
                    week=case.calendar.week_label(week),
                    limit=limit,
                )


def overtime_quota(case: Case) -> Iterator[Message]:
    for name, weekly in case.weekly.items():
        for year, (_, hours) in enumerate(yearly_totals(weekly, case.scenario)):
            limit = case.project.actor[name].overtime_budget(case.scenario, year)
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h of overtime in year {year}, with {limit} h left.",
                    actor=name,
                    hours=hours,
                    year=year + 1,
                    limit=limit,
                )


def annual_hours(case: Case) -> Iterator[Message]:
    for name, weekly in case.weekly.items():
        for year, (hours, _) in enumerate(yearly_totals(weekly, case.scenario)):
            limit = case.project.actor[name].hours_budget(case.scenario, year)
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in year {year}, with {limit} h left.",
                    actor=name,
                    hours=hours,
                    year=year + 1,
                    limit=limit,
                )
