"""Rules about how long people work."""

from collections.abc import Iterator

from flexdash.domain.audit.audited_plan import TOLERANCE, AuditedPlan
from flexdash.domain.hours import Totals, daily_hours, days_worked, rolling_hours, yearly_totals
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


def weekly_pattern(audited: AuditedPlan) -> Iterator[Message]:
    patterns = {x.id: x.weekly_pattern for x in audited.project.actors if x.weekly_pattern}
    own = (work for work in audited.planned if work.actor in patterns)
    for (name, day), hours in daily_hours(own if patterns else ()).items():
        if hours > (limit := patterns[name][audited.calendar.weekday(day)]) + TOLERANCE:
            yield Message(
                "{actor} works {hours} h on {day}; their weekly pattern allows {limit} h.",
                actor=name,
                hours=hours,
                day=audited.calendar.label(day),
                limit=limit,
            )


def weekly_rest(audited: AuditedPlan) -> Iterator[Message]:
    scenario, calendar = audited.scenario, audited.calendar
    limit = scenario.max_days_in_week
    if calendar.days_per_week <= limit and not scenario.extra_working_days:
        return
    past = days_worked(audited.past, calendar)
    for (name, week), days in days_worked(audited.plan.work, calendar).items():
        if days > max(limit, past[name, week]):
            yield Message(
                "{actor} works on {days:day|days} in {week}; the limit is {limit}.",
                actor=name,
                days=days,
                week=calendar.week_label(week),
                limit=limit,
            )


def week_hours(audited: AuditedPlan) -> Iterator[Message]:
    for name, weekly in audited.weekly.items():
        limit = audited.project.actor[name].week_limit(audited.scenario)
        for week, hours in enumerate(weekly):
            if hours > limit + TOLERANCE and hours > audited.weekly_past[name][week] + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in {week}; the limit is {limit} h.",
                    actor=name,
                    hours=hours,
                    week=audited.calendar.week_label(week),
                    limit=limit,
                )


def twelve_weeks(audited: AuditedPlan) -> Iterator[Message]:
    weeks = audited.scenario.rolling_weeks
    limit = weeks * audited.scenario.max_12week_average
    for name, weekly in audited.weekly.items():
        for week, hours in enumerate(rolling_hours(weekly, weeks)):
            if hours > limit + TOLERANCE and (
                hours > sum(audited.weekly_past[name][week : week + weeks]) + TOLERANCE
            ):
                yield Message(
                    "{actor} works {hours} h in the {count} weeks from {week}; the limit is "
                    "{limit} h.",
                    actor=name,
                    hours=hours,
                    count=weeks,
                    week=audited.calendar.week_label(week),
                    limit=limit,
                )


def _years(audited: AuditedPlan, name: str) -> Iterator[tuple[Totals, Totals]]:
    """In all, and in the past."""
    terms = audited.project.actor[name], audited.scenario
    in_all, past = (yearly_totals(x[name], *terms) for x in (audited.weekly, audited.weekly_past))
    return zip(in_all, past, strict=True)


def overtime_quota(audited: AuditedPlan) -> Iterator[Message]:
    for name in audited.weekly:
        for year, ((_, hours), past) in enumerate(_years(audited, name)):
            limit = audited.project.actor[name].overtime_budget(audited.scenario, year)
            if hours > max(limit, past.overtime) + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h of overtime in year {year}, with {limit} h left.",
                    actor=name,
                    hours=hours,
                    year=year + 1,
                    limit=limit,
                )


def annual_hours(audited: AuditedPlan) -> Iterator[Message]:
    for name in audited.weekly:
        for year, ((hours, _), past) in enumerate(_years(audited, name)):
            limit = audited.project.actor[name].hours_budget(audited.scenario, year)
            if hours > max(limit, past.hours) + TOLERANCE:
                yield Message(
                    "{actor} works {hours} h in year {year}, with {limit} h left.",
                    actor=name,
                    hours=hours,
                    year=year + 1,
                    limit=limit,
                )
