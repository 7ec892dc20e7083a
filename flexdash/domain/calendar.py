"""Working-day numbers, their weeks and, when there is a start date, their dates."""

from bisect import bisect_left, bisect_right
from collections.abc import Container
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from threading import Lock

import holidays

from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import When
from flexdash.domain.scenario import Scenario
from flexdash.text import Message

WEEKS_PER_YEAR = 52
NEEDS_START_DATE = Message("Set the start date of the project (start_date).")


class _WorkingDates:
    """The worked dates from a start date on, listed only as far as they are asked for."""

    def __init__(
        self,
        start: date,
        weekdays: tuple[str, ...],
        country: str | None,
        closures: tuple[tuple[date, date], ...],
        extra_days: tuple[tuple[date, date], ...],
        works_holidays: bool,
    ) -> None:
        code, _, region = (country or "").partition("-")
        self._holidays: Container[date] = (
            holidays.country_holidays(code, subdiv=region or None) if code else ()
        )
        self._weekdays, self._closures, self._extra_days = weekdays, closures, extra_days
        self._works_holidays, self._next = works_holidays, start
        self._dates: list[date] = []
        self._lock = Lock()

    def through(self, day: int = 0, until: date = date.min) -> list[date]:
        with self._lock:
            while len(self._dates) <= day or (self._next <= until and len(self._dates) <= MAX_DAYS):
                if self._is_worked(self._next):
                    self._dates.append(self._next)
                self._next += timedelta(days=1)
        return self._dates

    def is_holiday(self, day: int) -> bool:
        when = self.through(day)[day]
        with self._lock:  # the library lists a year when it is first asked about it
            return when in self._holidays

    def _is_worked(self, day: date) -> bool:
        is_open = self._works_holidays or day not in self._holidays
        is_usual = WEEKDAYS[day.weekday()] in self._weekdays and is_open
        return (is_usual or _within(day, self._extra_days)) and not _within(day, self._closures)


def _within(day: date, periods: tuple[tuple[date, date], ...]) -> bool:
    return any(first <= day <= last for first, last in periods)


_working_dates = lru_cache(maxsize=32)(_WorkingDates)


@dataclass(frozen=True)
class Calendar:
    days_per_week: int
    _dates: _WorkingDates | None

    @classmethod
    def of(cls, scenario: Scenario) -> "Calendar":
        exceptions = scenario.holiday_country, scenario.closures, scenario.extra_working_days
        if scenario.start_date is None:
            if scenario.working_weekdays or any(exceptions):
                raise _needs_start_date(Message("Weekdays, holidays and closures need dates."))
            return cls(scenario.days_per_week, None)
        weekdays, works_holidays = scenario.weekdays_worked, scenario.holiday_premium is not None
        dates = _working_dates(scenario.start_date, weekdays, *exceptions, works_holidays)
        return cls(len(weekdays), dates)

    @property
    def has_dates(self) -> bool:
        return self._dates is not None

    def when(self, day: int) -> When:
        """A working day as people know it: its date, or its number when there are no dates."""
        return day if self._dates is None or day < 0 else self._dates.through(day)[day]

    def label(self, day: int) -> date | Message:
        when = self.when(day)
        return when if isinstance(when, date) else Message("day {day}", day=day)

    def week_label(self, week: int) -> Message:
        monday = self.monday(week)
        return (
            Message("the week of {date}", date=monday)
            if monday
            else Message("week {week}", week=week + 1)
        )

    def week(self, day: int) -> int:
        """Weeks run from Monday and count from 0, closed weeks included."""
        if self._dates is None or day < 0:
            return day // self.days_per_week
        dates = self._dates.through(day)
        return ((dates[day] - dates[0]).days + dates[0].weekday()) // 7

    def weekday(self, day: int) -> int:
        """From 0 for Monday."""
        when = self.when(day)
        return when.weekday() if isinstance(when, date) else day % self.days_per_week

    def day_premium(self, day: int, scenario: Scenario) -> float:
        """The higher of the weekday's and, on a public holiday, the holiday's."""
        share = dict(scenario.weekday_premiums).get(WEEKDAYS[self.weekday(day)], 0.0)
        if scenario.holiday_premium and self._dates and self._dates.is_holiday(day):
            return max(share, scenario.holiday_premium)
        return share

    def monday(self, week: int) -> date | None:
        if self._dates is None:
            return None
        first = self._dates.through()[0]
        return first + timedelta(days=7 * week - first.weekday())

    def weeks_spanned(self, length: int) -> int:
        """S. A short first or last week counts as a whole one."""
        return self.week(max(length, 1) - 1) + 1

    def day_from(self, when: When) -> int:
        """The first working day on or after `when`."""
        return when if isinstance(when, int) else bisect_left(self._dates_until(when), when)

    def day_after(self, when: When) -> int:
        """The first working day after `when`."""
        return when + 1 if isinstance(when, int) else bisect_right(self._dates_until(when), when)

    def _dates_until(self, last: date) -> list[date]:
        if self._dates is None:
            raise _needs_start_date(Message("The data holds the date {date}.", date=last))
        return self._dates.through(until=last)


def _needs_start_date(what: Message) -> InputError:
    return InputError([Problem(what, NEEDS_START_DATE)])
