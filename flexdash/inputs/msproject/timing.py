"""MS Project's durations, lags and date constraints as whole working days."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from flexdash.domain.calendar import Calendar
from flexdash.domain.limits import MAX_DAYS
from flexdash.inputs.msproject.codes import (
    AS_LATE_AS_POSSIBLE,
    ELAPSED_FORMATS,
    ESTIMATED,
    FINISH_NO_EARLIER,
    FINISH_NO_LATER,
    LAG_UNITS_PER_HOUR,
    MUST_FINISH,
    MUST_START,
    PERCENT_FORMATS,
    START_NO_EARLIER,
    START_NO_LATER,
)
from flexdash.inputs.msproject.document import Changes, Node
from flexdash.text import Message

_ROUNDING = 1e-4  # days


@dataclass
class Dates:
    earliest_start: date | None = None
    fixed_start: date | None = None
    deadline: date | None = None


class Timing:
    def __init__(self, root: Node, calendar: Calendar, changes: Changes) -> None:
        self.hours_per_day = max(1, root.number("MinutesPerDay") or 480) / 60
        self._opens = root.clock("DefaultStartTime", time(8))
        self._closes = root.clock("DefaultFinishTime", time(17))
        self._calendar, self._changes = calendar, changes

    def duration(self, task: Node) -> int:
        days = self._days(task.hours("Duration"), task.code("DurationFormat"), task)
        if days > MAX_DAYS:
            task.refuse("Duration")
        return min(days, MAX_DAYS)

    def lag(self, link: Node, task: Node, predecessor: Node) -> int:
        amount, form = link.number("LinkLag"), link.code("LagFormat")
        if amount and form % ESTIMATED in PERCENT_FORMATS:
            what = Message("Lags given as a percentage were turned into working days.")
            self._changes.add(what, task.label)
            hours = predecessor.hours("Duration") * amount / 100
            return self._days(hours, predecessor.code("DurationFormat"), task)
        return self._days(amount / LAG_UNITS_PER_HOUR, form, task)

    def _days(self, hours: float, form: int, task: Node) -> int:
        days = hours / self.hours_per_day
        if hours and form % ESTIMATED in ELAPSED_FORMATS:
            what = Message("Elapsed time was turned into working days, in proportion to the week.")
            self._changes.add(what, task.label)
            days = hours / 24 * self._calendar.days_per_week / 7
        elif abs(days - round(days)) > _ROUNDING:
            what = Message("Durations and lags were rounded up to whole days.")
            self._changes.add(what, task.label)
        return math.ceil(days - _ROUNDING)

    def dates(self, task: Node, duration: int) -> Dates:
        """The duration is fixed, so a limit on one end of a task is a limit on the other."""
        dates, finishes = Dates(), []
        kind, moment = task.code("ConstraintType"), task.moment("ConstraintDate")
        if kind == AS_LATE_AS_POSSIBLE:
            self._changes.add(Message("“As late as possible” was left out."), task.label)
        elif moment and kind in (MUST_START, START_NO_EARLIER, START_NO_LATER):
            start = self._start(moment)
            if kind == START_NO_LATER:
                finishes.append(start + duration)
            self._limit_start(dates, kind, start)
        elif moment and kind in (MUST_FINISH, FINISH_NO_EARLIER):
            self._limit_start(dates, kind, self._finish(moment) - duration)
        elif moment and kind == FINISH_NO_LATER:
            finishes.append(self._finish(moment))
        if deadline := task.moment("Deadline"):
            what = Message("Deadlines, which only warn in MS Project, must be met here.")
            self._changes.add(what, task.label)
            finishes.append(self._finish(deadline))
        if finishes:
            last = min(finishes) - 1
            dates.deadline = self._date(last) if last >= 0 else self._date(0) - timedelta(days=1)
        return dates

    def _limit_start(self, dates: Dates, kind: int, start: int) -> None:
        if kind in (MUST_START, MUST_FINISH):
            dates.fixed_start = self._date(max(0, start))
        elif kind != START_NO_LATER and start > 0:
            dates.earliest_start = self._date(start)

    def _start(self, moment: datetime) -> int:
        is_over = moment.time() >= self._closes
        return (self._calendar.day_after if is_over else self._calendar.day_from)(moment.date())

    def _finish(self, moment: datetime) -> int:
        # A date with no time of day means that whole day.
        is_before = time() < moment.time() <= self._opens
        return (self._calendar.day_from if is_before else self._calendar.day_after)(moment.date())

    def _date(self, day: int) -> date:
        when = self._calendar.when(day)
        assert isinstance(when, date)  # the import always sets a start date
        return when
