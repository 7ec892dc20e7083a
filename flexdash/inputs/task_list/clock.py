"""Moments and lengths of time as working days from the project's start, parts of a day included."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time

from flexdash.domain.calendar import Calendar
from flexdash.domain.project import When
from flexdash.inputs.task_list.model import Moment, Shifts
from flexdash.inputs.values.numbers import Span

NOISE = 1e-4  # days: a few seconds
USUAL_SHIFTS: Shifts = ((time(8), time(12)), (time(13), time(17)))


def floor(days: float) -> int:
    return math.floor(days + NOISE)


def ceil(days: float) -> int:
    return math.ceil(days - NOISE)


def hours_in(shifts: Shifts, until: time = time.max) -> float:
    def hour(moment: time) -> float:
        return moment.hour + moment.minute / 60 + round(moment.second / 60) / 60

    # A shift that closes at 00:00 runs to midnight.
    ends = ((hour(opens), hour(closes) or 24) for opens, closes in shifts)
    return sum(max(0.0, min(closes, hour(until)) - opens) for opens, closes in ends)


@dataclass(frozen=True)
class Clock:
    calendar: Calendar
    day_hours: float
    shifts: dict[int, Shifts]

    def start(self, moment: Moment | None) -> float | None:
        """None also for a date, in a project that has no calendar."""
        if moment is None or not (isinstance(moment, int) or self.calendar.has_dates):
            return None
        if not isinstance(moment, datetime):
            return self.calendar.day_from(moment)
        day = self.calendar.day_from(moment.date())
        if self.calendar.day_after(moment.date()) == day:
            return day  # not a working day
        shifts = self.shifts.get(moment.weekday()) or next(iter(self.shifts.values()), USUAL_SHIFTS)
        return day + hours_in(shifts, moment.time()) / hours_in(shifts)

    def finish(self, moment: Moment | None) -> float | None:
        if isinstance(moment, datetime) and moment.time() == time():
            moment = moment.date()  # a date with no time of day means that whole day
        if moment is None or isinstance(moment, datetime) or self.start(moment) is None:
            return self.start(moment)
        return self.calendar.day_after(moment)

    def days(self, span: Span, whole: float = 0) -> float:
        """`whole` is what a share is a share of."""
        if span.unit == "elapsed":
            days = span.amount * self.calendar.days_per_week / 7
            return ceil(days) if abs(span.amount) >= 1 else days
        return span.amount * {"day": 1, "hour": 1 / self.day_hours, "share": whole}[span.unit]

    def when(self, day: int) -> When:
        return self.calendar.when(max(0, day))

    def label(self, day: int) -> object:
        return self.calendar.label(max(0, day))


def day_of(moment: Moment) -> int | date:
    return moment.date() if isinstance(moment, datetime) else moment
