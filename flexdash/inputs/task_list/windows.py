"""From bars in parts of a day to tasks in whole days.

A task keeps its time of day. It gets every day that it touches, and each link gets the lag in days
that keeps the same order, so eight chained tasks of two hours take two days.
"""

from collections.abc import Iterator, Mapping
from datetime import datetime

from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.problems import Problem
from flexdash.domain.project import Link, Task, When
from flexdash.inputs.findings import Findings
from flexdash.inputs.task_list.bars import Bar, Timing
from flexdash.inputs.task_list.clock import NOISE, ceil, floor
from flexdash.inputs.task_list.model import Limit, Line, TaskList
from flexdash.inputs.task_list.progress import Past
from flexdash.inputs.values.numbers import Span
from flexdash.text import Message

_LONGEST_CHAIN = 8


class Windows:
    def __init__(
        self,
        listing: TaskList,
        timing: Timing,
        bars: Mapping[Line, Bar],
        past: Past,
        findings: Findings,
    ) -> None:
        self._listing, self._findings, self._past = listing, findings, past
        self._timing, self._clock, self._bars = timing, timing.clock, bars

    def _note(self, what: Message, name: object) -> None:
        self._findings.change(what, self._listing.file, name)

    def task(self, line: Line) -> Task:
        bar = self._bars[line]
        if abs(bar.days - bar.length) > NOISE:
            what = Message(
                "Tasks that take part of a day share it. Each runs on every day that it touches, "
                "and the next may start on the same day."
            )
            self._note(what, "")
        if bar.days > MAX_DAYS or (bar.is_held and bar.first_day > MAX_DAYS):
            what = Message("This task ends more than {limit} working days in.", limit=MAX_DAYS)
            line.refuse("duration", what, Message("Check its duration and its dates."))
        return Task(
            line.id,
            bar.days,
            min(bar.days, self._days(bar, line.min_duration)),
            max(bar.days, self._days(bar, line.max_duration)),
            tuple(dict.fromkeys(self._links(line))),
            "" if line.name == line.id and not self._listing.is_exact else line.name,
            *self._dates(line),
            phase=self._timing.outline.path(line),
            fixed_cost=line.fixed_cost,
        )

    def _days(self, bar: Bar, length: Span | None) -> int:
        return bar.days if length is None else Bar(bar.start, self._clock.days(length)).days

    def _links(self, line: Line) -> Iterator[Link]:
        own = self._bars[line]
        for link in self._timing.outline.links[line]:
            before = self._timing.outline.line[link.predecessor]
            source, target = link.kind[0], link.kind[1]
            other = self._bars[before]
            apart = own.day(target) - other.day(source)
            lag = apart + ceil(other.time(source) + self._timing.lag(line, link) - own.time(target))
            if self._past.holds(line, target):
                if not self._past.holds(before, source) or lag > apart:
                    what = Message(
                        "Work began out of order, so these links no longer hold in full."
                    )
                    self._note(what, f"{before.id} → {line.id}")
                if not self._past.holds(before, source):
                    continue
                lag = min(lag, apart)
            yield Link(before.id, link.kind, lag)

    def _dates(self, line: Line) -> tuple[When | None, When | None, When | None]:
        """Its earliest start, fixed start and deadline."""
        bar, clock = self._bars[line], self._clock
        found: dict[str, list[tuple[float, When]]] = {"from": [], "on": [], "by": []}
        if bar.is_held:
            found["from"].append((bar.first_day, clock.when(bar.first_day)))
        elif line.start_origin == "typed" and not self._past.day:
            own = self._timing.own_start(line)
            if own is not None and floor(bar.start) > own + (not bar.length):
                what = Message("Links make these tasks start later than the file says.")
                self._note(what, line.label)
        for limit in line.limits:
            sort = limit.kind.partition("_")[2]
            day, when = self._in_days(bar, limit)
            if self._past.holds(line, "F" if sort == "by" else "S"):
                continue
            if day is not None and not self._listing.is_exact and self._is_missed(line, sort, day):
                continue
            if sort != "from" or day != 0 or self._listing.is_exact:
                found[sort].append((day or 0, when))
        first, fixed, last = (
            pick(found[sort], key=lambda pair: pair[0])[1] if found[sort] else None
            for sort, pick in (("from", max), ("on", max), ("by", min))
        )
        return first, fixed, last

    def _in_days(self, bar: Bar, limit: Limit) -> tuple[int | None, When]:
        """As a first day or, for a deadline, as the day after the last. The duration is fixed, so
        a limit on one end of a task is a limit on the other."""
        (end, _, sort), moment, clock = limit.kind.partition("_"), limit.moment, self._clock
        time = clock.start(moment) if end == "start" else clock.finish(moment)
        is_direct = (end == "finish") == (sort == "by")
        if not isinstance(moment, datetime) and (is_direct or time is None):
            return None if time is None else int(time), moment
        assert time is not None  # a file with times of day has a calendar
        moved = Bar(max(0, time - bar.length) if end == "finish" else time, bar.length)
        if sort == "by":
            day = ceil(time) if is_direct else moved.end_day
            return day, clock.when(day - 1)
        return moved.first_day, clock.when(moved.first_day)

    def _is_missed(self, line: Line, sort: str, day: int) -> bool:
        """A date that the file itself does not keep would leave no plan at all."""
        bar, label = self._bars[line], self._clock.label
        if sort == "on" and bar.first_day > day:
            what = Message(
                "{task} must start on {day}, but the file's own links or progress hold it until "
                "{earliest}. It starts from then.",
                task=line.label, day=label(day), earliest=label(bar.first_day),
            )  # fmt: skip
        elif sort == "by" and bar.end_day > day:
            what = Message(
                "{task} misses its deadline in the file itself: it cannot end before {earliest}, "
                "{days:working day|working days} late. The deadline was left out.",
                task=line.label, earliest=label(bar.end_day - 1), days=bar.end_day - day,
            )  # fmt: skip
        else:
            return False
        fix = Message("Move the date, or shorten this chain: {tasks}.", tasks=self._chain(line))
        self._findings.notice(Problem(what, fix, self._listing.file))
        return True

    def _chain(self, line: Line) -> str:
        """The last few tasks that lead to this one with no time to spare."""
        chain, outline = [line], self._timing.outline
        while len(chain) < _LONGEST_CHAIN:
            own = self._bars[chain[0]]
            tight = (
                before
                for link in outline.links[chain[0]]
                if (before := outline.line[link.predecessor])
                and self._bars[before].time(link.kind[0]) + self._timing.lag(chain[0], link)
                > own.time(link.kind[1]) - NOISE
            )
            if (driver := next(tight, None)) is None:
                break
            chain.insert(0, driver)
        return " → ".join(task.id for task in chain)
