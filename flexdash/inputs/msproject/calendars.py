"""MS Project's calendars: worked weekdays and days off, recurring ones included."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from dateutil import rrule  # type: ignore[import-untyped, unused-ignore]

from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.msproject.document import Node
from flexdash.inputs.task_list.clock import hours_in
from flexdash.inputs.task_list.model import Period, Shifts
from flexdash.inputs.values.patterns import WHOLE_DAY
from flexdash.text import Message

_DAY = timedelta(days=1)
_USUAL_DAY = 8.0  # hours, where a calendar gives no working times
_MOST_DAYS_OFF = 100_000  # periods in one file, once recurrences are written out
# Values of an exception's Type.
_DAILY, _EVERY_FEW_DAYS, _WEEKLY, _ONCE = 1, 7, 6, 9
_YEARLY_ON_DAY, _YEARLY_BY_POSITION, _MONTHLY_ON_DAY, _MONTHLY_BY_POSITION = 2, 3, 4, 5
# MonthItem: any day, a weekday, a weekend day, then Sunday to Saturday. Monday is 0 here.
_MONTH_ITEMS = (range(7), range(5), (5, 6), *([(day + 6) % 7] for day in range(7)))
_POSITIONS = (1, 2, 3, 4, -1)


@dataclass(frozen=True)
class WorkPattern:
    weekdays: tuple[str, ...] = WEEKDAYS[:5]
    days_off: tuple[Period, ...] = ()
    extra_days: tuple[Period, ...] = ()
    shifts: dict[int, Shifts] = field(default_factory=dict)  # by weekday, where they are given

    def within(self, project: "WorkPattern") -> tuple[float, ...]:
        """As a weekly pattern, if it is not the project's. Only a shorter day is a limit."""

        def most(day: int) -> float:
            if WEEKDAYS[day] not in self.weekdays:
                return 0.0
            usual = hours_in(project.shifts.get(day, ())) or _USUAL_DAY
            own = hours_in(self.shifts.get(day, ())) or usual
            return own if own < usual else WHOLE_DAY

        shared = {most(WEEKDAYS.index(day)) for day in project.weekdays}
        return () if shared in ({WHOLE_DAY}, {0.0}) else tuple(map(most, range(7)))


def merged(periods: Iterable[Period]) -> tuple[Period, ...]:
    joined: list[Period] = []
    for first, last in sorted(periods):
        if joined and first <= joined[-1][1] + _DAY:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    return tuple(joined)


class Calendars:
    def __init__(self, root: Node, start: date) -> None:
        self._nodes = {node.text("UID"): node for node in root.all("Calendars/Calendar")}
        self._start, self._end = start, start + timedelta(weeks=MAX_DAYS // 5)
        self._periods_left = _MOST_DAYS_OFF
        self.project_uid = root.text("CalendarUID") or next(iter(self._nodes), "")
        self.project = self._pattern(self._lineage(self.project_uid), set())

    def of_resource(self, uid: str) -> WorkPattern:
        """Its weekdays, and the days off that it has beyond the project's."""
        lineage = self._lineage(uid)
        if not lineage:
            return WorkPattern(self.project.weekdays)
        return self._pattern(lineage, set(self._lineage(self.project_uid)))

    def _lineage(self, uid: str) -> list[str]:
        """A calendar's bases, then itself."""
        chain: dict[str, None] = {}
        while uid in self._nodes and uid not in chain:
            chain[uid] = None
            uid = self._nodes[uid].text("BaseCalendarUID")
        return list(reversed(chain))

    def _pattern(self, lineage: list[str], shared: set[str]) -> WorkPattern:
        worked: dict[int, Shifts] = dict.fromkeys(range(5), ())
        exceptions: dict[bool, list[Period]] = {True: [], False: []}
        for uid in lineage:
            for day in self._nodes[uid].all("WeekDays/WeekDay"):
                if 1 <= day.code("DayType") <= 7:  # from Sunday
                    worked[weekday := (day.code("DayType") + 5) % 7] = _shifts(day)
                    if not day.flag("DayWorking"):
                        del worked[weekday]
            for is_worked, period in (
                self._exceptions(self._nodes[uid]) if uid not in shared else ()
            ):
                exceptions[is_worked].append(period)
        extra = [x for x in exceptions[True] if _has_day_beyond(x, worked.keys())]
        return WorkPattern(
            tuple(WEEKDAYS[day] for day in sorted(worked)),
            merged(exceptions[False]),
            merged(extra),
            {day: shifts for day, shifts in sorted(worked.items()) if hours_in(shifts)},
        )

    def _exceptions(self, calendar: Node) -> Iterator[tuple[bool, Period]]:
        """Each with whether it is worked."""
        if calendar.all("WorkWeeks/WorkWeek"):
            what = Message("Special work weeks of calendars were left out.")
            calendar.findings.change(what, calendar.file, calendar.text("Name"))
        # Files for Project 2003 list exceptions among the weekdays; later ones list them twice.
        older = [day for day in calendar.all("WeekDays/WeekDay") if day.code("DayType") == 0]
        for exception in calendar.all("Exceptions/Exception") or older:
            for first, last in self._periods(exception):
                self._periods_left -= 1
                if self._periods_left < 0:
                    what = Message("The calendars hold too many days off.")
                    fix = Message("Shorten their recurring exceptions.")
                    raise InputError([Problem(what, fix, calendar.file)])
                if last >= self._start:
                    yield exception.flag("DayWorking"), (first, last)

    def _periods(self, exception: Node) -> Iterator[Period]:
        first, last = (exception.moment(f"TimePeriod/{end}") for end in ("FromDate", "ToDate"))
        if first is None or last is None or last < first:
            exception.refuse("TimePeriod/FromDate")
            return
        kind, every = exception.code("Type", _ONCE), max(1, exception.code("Period", 1))
        if kind in (0, _ONCE) or (kind in (_DAILY, _EVERY_FEW_DAYS) and every == 1):
            yield first.date(), last.date()
            return
        try:
            rule = _rule(exception, kind, every, first)
        except (ValueError, IndexError):
            exception.refuse("Type")
            return
        until = datetime.combine(min(last.date(), self._end), time.max)
        yield from ((day.date(), day.date()) for day in rule.replace(until=until))


def _shifts(day: Node) -> Shifts:
    times = day.all("WorkingTimes/WorkingTime")
    return tuple(
        (x.clock("FromTime", time()), x.clock("ToTime", time())) for x in times if len(x.element)
    )


def _has_day_beyond(period: Period, weekdays: Container[int]) -> bool:
    days = range(min(7, (period[1] - period[0]).days + 1))
    return any((period[0].weekday() + day) % 7 not in weekdays for day in days)


def _rule(exception: Node, kind: int, every: int, first: datetime) -> rrule.rrule:
    if kind in (_DAILY, _EVERY_FEW_DAYS):
        return rrule.rrule(rrule.DAILY, first, min(every, MAX_DAYS))
    if kind == _WEEKLY:
        mask = exception.code("DaysOfWeek")  # 1 is Sunday, 2 Monday, 4 Tuesday…
        days = [(bit + 6) % 7 for bit in range(7) if mask >> bit & 1]
        return rrule.rrule(rrule.WEEKLY, first, min(every, MAX_DAYS), rrule.SU, byweekday=days)
    is_yearly = kind in (_YEARLY_ON_DAY, _YEARLY_BY_POSITION)
    month = range(1, 13)[exception.code("Month")] if is_yearly else None
    monthly = rrule.rrule(rrule.MONTHLY, first, 1 if is_yearly else every, bymonth=month)
    if kind in (_YEARLY_ON_DAY, _MONTHLY_ON_DAY):
        # In a month too short for the day, MS Project takes the last one.
        day = range(1, 32)[exception.code("MonthDay", 1) - 1]
        return monthly.replace(bymonthday=(day, -1), bysetpos=1)
    if kind in (_YEARLY_BY_POSITION, _MONTHLY_BY_POSITION):
        position = _POSITIONS[exception.code("MonthPosition")]
        return monthly.replace(
            byweekday=_MONTH_ITEMS[exception.code("MonthItem")], bysetpos=position
        )
    raise ValueError(kind)
