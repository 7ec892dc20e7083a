"""A plan as MS Project XML (MSPDI). The schema fixes the order of the elements."""

from collections import defaultdict
from collections.abc import Container, Iterable
from datetime import date, datetime, timedelta
from itertools import accumulate, pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from babel.numbers import get_currency_symbol

from flexdash.domain.calendar import Calendar
from flexdash.domain.parameter import WEEKDAYS
from flexdash.domain.phases import Phase, depth_of, outline
from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Actor, Task
from flexdash.domain.solution import Solution
from flexdash.domain.timing import absent_days
from flexdash.inputs.files.cells import one_line, tidy
from flexdash.inputs.msproject import codes
from flexdash.inputs.msproject.calendars import merged

UNDATED_START = date(2029, 1, 1)  # a Monday, for plans with no start_date

_NAMESPACE = "http://schemas.microsoft.com/project"
_SHIFTS = (("08:00:00", "12:00:00"), ("13:00:00", "17:00:00"))
_OPENS, _CLOSES, _DAY_HOURS = _SHIFTS[0][0], _SHIFTS[-1][1], 8
_DAYS_BEYOND_END = 260  # the calendar goes on for a year, in case the plan slips
_LONGEST_NAME = 255
_PROJECT_CALENDAR = 1
_FIXED_DURATION, _PER_HOUR, _CONTOURED, _REMAINING_WORK, _BY_DAY, _ONE_OFF = 1, 2, 8, 1, 2, 1


def msproject_xml(solution: Solution, title: str = "") -> bytes:
    if solution.plan is None:
        raise ValueError("There is no plan to export.")
    root = _Writer(solution, solution.plan).document(title)
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


def _fill(element: Element, **fields: object) -> Element:
    for tag, value in fields.items():
        if value not in (None, ""):
            text = f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else value
            SubElement(element, tag).text = tidy(str(int(text) if isinstance(text, bool) else text))
    return element


def _add(parent: Element, tag: str, **fields: object) -> Element:
    return _fill(SubElement(parent, tag), **fields)


def _name(text: str) -> str:
    return one_line(text)[:_LONGEST_NAME]


def _span(seconds: int) -> str:
    return f"PT{seconds // 3600}H{seconds // 60 % 60}M{seconds % 60}S"


def _seconds(work: Iterable[Work]) -> int:
    return round(3600 * sum(entry.hours for entry in work))


class _Writer:
    def __init__(self, solution: Solution, plan: Plan) -> None:
        self._project, self._plan = solution.project, plan
        self._first = solution.scenario.start_date or UNDATED_START
        self._scenario = solution.scenario.replace(start_date=self._first)
        self._calendar = Calendar.of(self._scenario)
        self._weekdays = self._scenario.working_weekdays or WEEKDAYS[: self._calendar.days_per_week]
        self._lines = outline(self._project.tasks)
        self._task_uid = {x.id: uid for uid, x in enumerate(self._lines, 1) if isinstance(x, Task)}
        self._actor_uid = {name: uid for uid, name in enumerate(self._project.actor, 1)}
        self._work: dict[str, dict[str, list[Work]]] = {name: {} for name in self._project.task}
        for entry in plan.work:
            if entry.hours > 0:
                self._work[entry.task].setdefault(entry.actor, []).append(entry)

    def document(self, title: str) -> Element:
        start, finish = self._ends(Window("", 0, self._plan.length))
        currency = self._project.currency
        root = _fill(
            Element("Project", xmlns=_NAMESPACE),
            SaveVersion=14, Title=_name(title), ScheduleFromStart=True, StartDate=start,
            FinishDate=finish, CurrencySymbol=currency and get_currency_symbol(currency, "en_US"),
            CurrencyCode=currency, CalendarUID=_PROJECT_CALENDAR,
            DefaultStartTime=_OPENS,
            DefaultFinishTime=_CLOSES, MinutesPerDay=60 * _DAY_HOURS,
            MinutesPerWeek=60 * _DAY_HOURS * len(self._weekdays),
            DaysPerMonth=4 * len(self._weekdays), DurationFormat=codes.DAYS_FORMAT, WeekStartDay=1,
        )  # fmt: skip
        self._calendars(SubElement(root, "Calendars"))
        tasks, resources = SubElement(root, "Tasks"), SubElement(root, "Resources")
        assignments = SubElement(root, "Assignments")
        counts: list[int] = []  # the outline number of the line before
        for uid, line in enumerate(self._lines, 1):
            counts = [*counts, 0][: depth_of(line) + 1]
            counts[-1] += 1
            number = ".".join(map(str, counts))
            if isinstance(line, Phase):
                self._summary(tasks, line, uid, number)
                continue
            self._task(tasks, line, number)
            for work in self._work[line.id].values():
                self._assignment(assignments, work)
        for actor in self._project.actors:
            self._resource(resources, actor)
        # The schema allows no empty list.
        root[:] = [element for element in root if element.text or len(element)]
        return root

    def _date(self, day: int) -> date:
        when = self._calendar.when(day)
        assert isinstance(when, date)  # this writer's calendar always has a start date
        return when

    def _ends(self, window: Window) -> tuple[str, str]:
        start = f"{self._date(window.start)}T{_OPENS}"
        finish = f"{self._date(window.finish - 1)}T{_CLOSES}" if window.finish else start
        # A milestone stands at the end of the day before, as MS Project would place it.
        return start if window.duration else finish, finish

    def _calendars(self, calendars: Element) -> None:
        base = _add(
            calendars, "Calendar",
            UID=_PROJECT_CALENDAR, Name="Standard", IsBaseCalendar=True, BaseCalendarUID=-1,
        )  # fmt: skip
        week = SubElement(base, "WeekDays")
        for number, name in enumerate((WEEKDAYS[-1], *WEEKDAYS[:-1]), 1):
            day = _add(week, "WeekDay", DayType=number, DayWorking=name in self._weekdays)
            if name in self._weekdays:
                _working_times(day)
        horizon = self._plan.length + _DAYS_BEYOND_END
        worked = {self._date(day) for day in range(horizon)}
        dates = (self._first + timedelta(n) for n in range((max(worked) - self._first).days))
        closed = [d for d in dates if d not in worked and WEEKDAYS[d.weekday()] in self._weekdays]
        extra = [day for day in worked if WEEKDAYS[day.weekday()] not in self._weekdays]
        _exceptions(base, closed, extra)
        for name, days in absent_days(self._project, self._calendar).items():
            own = _add(
                calendars, "Calendar",
                UID=_PROJECT_CALENDAR + self._actor_uid[name], Name=_name(name),
                IsBaseCalendar=False, BaseCalendarUID=_PROJECT_CALENDAR,
            )  # fmt: skip
            _own_week(own, self._project.actor[name].weekly_pattern, self._weekdays)
            _exceptions(own, [self._date(day) for day in days if day < horizon], [])

    def _summary(self, tasks: Element, phase: Phase, uid: int, number: str) -> None:
        window = phase.window(self._plan)
        start, finish = self._ends(window)
        work = sum(_seconds(x) for task in phase.tasks for x in self._work[task.id].values())
        _add(
            tasks, "Task",
            UID=uid, ID=uid, Name=_name(phase.name), Active=True, Manual=False,
            Type=_FIXED_DURATION, OutlineNumber=number, OutlineLevel=phase.depth + 1, Start=start,
            Finish=finish, Duration=_span(3600 * _DAY_HOURS * window.duration),
            DurationFormat=codes.DAYS_FORMAT, Work=_span(work), Summary=True,
        )  # fmt: skip

    def _task(self, tasks: Element, task: Task, number: str) -> None:
        uid, window = self._task_uid[task.id], self._plan.window_of[task.id]
        start, finish = self._ends(window)
        duration = _span(3600 * _DAY_HOURS * window.duration)
        work = _span(sum(map(_seconds, self._work[task.id].values())))
        due = None if task.deadline is None else self._calendar.day_after(task.deadline)
        # Without a constraint, MS Project would pull the task forward to its earliest start.
        constraint = codes.START_NO_EARLIER if task.fixed_start is None else codes.MUST_START
        element = _add(
            tasks, "Task",
            UID=uid, ID=uid, Name=_name(task.label), Active=True, Manual=False,
            Type=_FIXED_DURATION, OutlineNumber=number, OutlineLevel=depth_of(task) + 1,
            Start=start, Finish=finish,
            Duration=duration, DurationFormat=codes.DAYS_FORMAT, Work=work, EffortDriven=False,
            Estimated=False, Milestone=window.duration == 0, Summary=False,
            FixedCost=task.fixed_cost * codes.CENTS or None,
            ActualDuration=_span(0), ActualWork=_span(0),
            RemainingDuration=duration, RemainingWork=work, ConstraintType=constraint,
            CalendarUID=-1, ConstraintDate=start,
            Deadline=None if due is None else self._ends(Window(task.id, due, 0))[1],
        )  # fmt: skip
        for link in task.links:
            _add(
                element, "PredecessorLink",
                PredecessorUID=self._task_uid[link.predecessor],
                Type=codes.LINK_KINDS.index(link.kind), CrossProject=False,
                LinkLag=link.lag * _DAY_HOURS * codes.LAG_UNITS_PER_HOUR,
                LagFormat=codes.DAYS_FORMAT,
            )  # fmt: skip

    def _resource(self, resources: Element, actor: Actor) -> None:
        uid, rate = self._actor_uid[actor.id], actor.rate(self._scenario)
        daily = [_DAY_HOURS, actor.max_day_hours]
        if actor.max_week_hours is not None:
            daily.append(actor.max_week_hours / len(self._weekdays))
        _add(
            resources, "Resource",
            UID=uid, ID=uid, Name=_name(actor.id), Type=codes.WORK_RESOURCE,
            Group=_name(max(actor.theta, key=actor.theta.__getitem__, default="")),
            MaxUnits=min(hours for hours in daily if hours is not None) / _DAY_HOURS,
            StandardRate=float(rate), StandardRateFormat=_PER_HOUR,
            OvertimeRate=rate * (1 + self._scenario.overtime_premium),
            OvertimeRateFormat=_PER_HOUR, CalendarUID=_PROJECT_CALENDAR + uid,
        )  # fmt: skip

    def _assignment(self, assignments: Element, work: list[Work]) -> None:
        """MS Project has one assignment per person and task, so the skills go in its note."""
        uid, window = len(assignments) + 1, self._plan.window_of[work[0].task]
        by_day: dict[int, float] = defaultdict(float)
        for entry in work:
            by_day[entry.day] += entry.hours
        days = range(min(window.start, *by_day), max(window.finish - 1, *by_day) + 1)
        start, finish = self._ends(Window(window.task, days.start, len(days)))
        # Rounding the running total keeps the days adding up to the whole.
        running = [0, *(round(3600 * hours) for hours in accumulate(by_day[day] for day in days))]
        running[-1] = max(running[-2], _seconds(work))
        total = _span(running[-1])
        element = _add(
            assignments, "Assignment",
            UID=uid, TaskUID=self._task_uid[window.task],
            ResourceUID=self._actor_uid[work[0].actor], ActualWork=_span(0), Finish=finish,
            Notes=", ".join(dict.fromkeys(entry.skill for entry in work)), RegularWork=total,
            RemainingWork=total, Start=start, Units=max(by_day.values()) / _DAY_HOURS, Work=total,
            WorkContour=_CONTOURED,
        )  # fmt: skip
        for day, (before, after) in zip(days, pairwise(running), strict=True):
            opens, closes = self._ends(Window(window.task, day, 1))
            _add(
                element, "TimephasedData",
                Type=_REMAINING_WORK, UID=uid, Start=opens, Finish=closes, Unit=_BY_DAY,
                Value=_span(after - before),
            )  # fmt: skip


def _working_times(day: Element) -> None:
    times = SubElement(day, "WorkingTimes")
    for opens, closes in _SHIFTS:
        _add(times, "WorkingTime", FromTime=opens, ToTime=closes)


def _own_week(calendar: Element, pattern: tuple[float, ...], worked: Container[str]) -> None:
    """The days on which a person works less than the project. A short one starts in the morning."""
    short = [x for x, hours in enumerate(pattern) if hours < _DAY_HOURS and WEEKDAYS[x] in worked]
    week = SubElement(calendar, "WeekDays") if short else calendar
    for weekday in short:
        minutes = round(60 * pattern[weekday])
        day = _add(week, "WeekDay", DayType=(weekday + 1) % 7 + 1, DayWorking=minutes > 0)
        if minutes:
            closes = datetime.fromisoformat(f"2000-01-01T{_OPENS}") + timedelta(minutes=minutes)
            times = SubElement(day, "WorkingTimes")
            _add(times, "WorkingTime", FromTime=_OPENS, ToTime=closes.time())


def _exceptions(calendar: Element, days_off: list[date], worked: list[date]) -> None:
    if not days_off and not worked:
        return
    exceptions = SubElement(calendar, "Exceptions")
    for is_worked, days in ((False, days_off), (True, worked)):
        for first, last in merged((day, day) for day in days):
            element = _add(exceptions, "Exception", EnteredByOccurrences=False)
            _add(element, "TimePeriod", FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
            _fill(element, Occurrences=(last - first).days + 1, Type=_ONE_OFF, DayWorking=is_worked)
            if is_worked:
                _working_times(element)
