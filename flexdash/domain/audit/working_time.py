"""Rules about how long people work."""

from collections.abc import Iterator

from flexdash.domain.audit.audited_plan import TOLERANCE, AuditedPlan
from flexdash.domain.calendar import ROLLING_WEEKS
from flexdash.domain.hours import daily_hours, rolling_hours, yearly_totals
from flexdash.text import Message


def day_hours(audited: AuditedPlan) -> Iterator[Message]:
    for (name, day), hours in daily_hours(audited.planned).items():
        limit = audited.project.actor[name].day_limit(audited.scenario)
        if hours > limit + TOLERANCE:
            yield Message(
                "{actor} works {hours} h on {day}; the limit is {limit} h.",
                actor=name,
                hours=hours,
                day=audited.calendar.label(day),
                limit=limit,
            )


def week_hours(audited: AuditedPlan) -> Iterator[Message]:
    for name, weekly in audited.weekly.items():
        limit = audited.project.actor[name].week_limit(audited.scenario)
        for week, hours in enumerate(weekly):
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in {week}; the limit is {limit} h.",
                    actor=name,
                    hours=hours,
                    week=audited.calendar.week_label(week),
                    limit=limit,
                )


def twelve_weeks(audited: AuditedPlan) -> Iterator[Message]:
    limit = ROLLING_WEEKS * audited.scenario.max_12week_average
    for name, weekly in audited.weekly.items():
        for week, hours in enumerate(rolling_hours(weekly)):
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in the 12 weeks from {week}; the limit is {limit} h.",
                    actor=name,
                    hours=hours,
                    week=audited.calendar.week_label(week),
                    limit=limit,
                )


def overtime_quota(audited: AuditedPlan) -> Iterator[Message]:
    for name, weekly in audited.weekly.items():
        for year, (_, hours) in enumerate(yearly_totals(weekly, audited.scenario)):
            limit = audited.project.actor[name].overtime_budget(audited.scenario, year)
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h of overtime in year {year}, with {limit} h left.",
                    actor=name,
                    hours=hours,
                    year=year + 1,
                    limit=limit,
                )


def annual_hours(audited: AuditedPlan) -> Iterator[Message]:
    for name, weekly in audited.weekly.items():
        for year, (hours, _) in enumerate(yearly_totals(weekly, audited.scenario)):
            limit = audited.project.actor[name].hours_budget(audited.scenario, year)
            if hours > limit + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in year {year}, with {limit} h left.",
                    actor=name,
                    hours=hours,
                    year=year + 1,
                    limit=limit,
                )
