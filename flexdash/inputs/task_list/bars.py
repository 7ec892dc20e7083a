"""The file's own schedule, by the critical path in parts of a day, before people are counted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flexdash.inputs.findings import Findings
from flexdash.inputs.reading import Question
from flexdash.inputs.task_list.clock import NOISE, Clock, ceil, floor
from flexdash.inputs.task_list.model import Line, TaskList
from flexdash.inputs.task_list.phases import Outline
from flexdash.inputs.values.links import Dependency
from flexdash.text import Message


@dataclass(frozen=True)
class Bar:
    start: float
    length: float
    is_held: bool = False  # by the start that the file gives, later than its links require

    @property
    def finish(self) -> float:
        return self.start + self.length

    @cached_property
    def first_day(self) -> int:
        """A milestone closes the day that it falls in."""
        return floor(self.start) if self.length else ceil(self.start)

    @cached_property
    def end_day(self) -> int:
        """The day after its last."""
        return max(ceil(self.finish), self.first_day + bool(self.length))

    @property
    def days(self) -> int:
        return self.end_day - self.first_day

    def time(self, end: str) -> float:
        return self.finish if end == "F" else self.start

    def day(self, end: str) -> int:
        return self.end_day if end == "F" else self.first_day


class Timing:
    """How long each task and each lag is, in working days."""

    def __init__(
        self, listing: TaskList, outline: Outline, clock: Clock, findings: Findings
    ) -> None:
        self._listing, self._findings = listing, findings
        self.outline, self.clock = outline, clock
        self.length = {task: self._length(task) for task in outline.tasks}
        is_whole = all(length == int(length) for length in self.length.values())
        self._counts_whole_days = is_whole and not listing.shifts and not listing.is_exact

    def _note(self, what: Message, task: Line) -> None:
        self._findings.change(what, self._listing.file, task.label)

    def _length(self, task: Line) -> float:
        clock = self.clock
        start, finish = clock.start(task.start), clock.finish(task.finish)
        between = None if start is None or finish is None else finish - start
        if task.duration is None:
            if between is not None and between >= 0:
                return between or float(not self._listing.shifts)  # a weekend's task takes a day
            hours = [x.hours / max(1, x.units) for x in task.assignments if x.hours]
            if hours:
                self._note(Message("Tasks with no duration last as long as their work."), task)
                return max(hours) / clock.day_hours
            is_dated = start is not None or finish is not None
            what = Message("Tasks with no duration and only one date take that day.")
            self._note(
                what if is_dated else Message("Tasks with no duration are milestones."), task
            )
            return float(is_dated)
        stated = clock.days(task.duration)
        if between is not None and between >= 0 and self._dates_win(stated, between):
            what = Message(
                "Where a duration is not the working time between the task's dates, the dates "
                "count."
            )
            self._note(what, task)
            return between or min(1, stated)
        if task.duration.unit == "elapsed":
            self._note(_ELAPSED, task)
        return stated

    def _dates_win(self, stated: float, between: float) -> bool:
        """Durations are often in calendar days, or follow a calendar of the task's own."""
        if self._listing.is_exact:
            return False
        if self._listing.shifts:
            return stated > 0 and abs(between - stated) >= 0.5
        # Whole dates say no more than this: they may hide a holiday, or end the day after.
        return not stated - 1 < between <= 2 + 1.1 * stated if stated else between > 1

    def lag(self, task: Line, link: Dependency) -> float:
        lag = self._stated_lag(task, link)
        gap = None if self._listing.is_exact or task.progress else self._gap_in_file(task, link)
        # A date alone does not show where in its day a task ends.
        is_rough = not (self._listing.shifts or (self._counts_whole_days and self.length[task]))
        is_broken = gap is not None and gap <= lag - 1 - is_rough
        return gap if gap is not None and is_broken and self._overlaps_stay else lag

    @cached_property
    def _overlaps_stay(self) -> bool:
        file = self._listing.file
        prompt = Message("Some dates in {file} break its links. Which should hold?", file=file)
        options = (
            ("links", Message("The links: such tasks start later")),
            ("dates", Message("The dates: such tasks overlap as in the file")),
        )
        return (
            self._findings.assume(Question("conflicts", prompt, options, "links"), file) == "dates"
        )

    def _stated_lag(self, task: Line, link: Dependency) -> float:
        before = self.outline.line[link.predecessor]
        lag = self.clock.days(link.lag, self.length[before])
        if link.lag.unit == "share":
            self._note(Message("Lags given as a percentage were turned into working days."), task)
        elif link.lag.unit == "elapsed":
            self._note(_ELAPSED, task)
            gap = self._gap_in_file(task, link)
            return lag if gap is None or gap < 0 else min(lag, gap)
        is_plain = link.kind == "FS" and not lag and self.length[task] and self.length[before]
        if self._counts_whole_days and is_plain and self._gap_in_file(task, link) == -1:
            what = Message(
                "These tasks start on the day that their predecessor ends, as in the file."
            )
            self._note(what, task)
            return -1
        return lag

    def _gap_in_file(self, task: Line, link: Dependency) -> float | None:
        ends = zip((self.outline.line[link.predecessor], task), link.kind, strict=True)
        source, target = (
            self.clock.finish(line.finish) if end == "F" else self.clock.start(line.start)
            for line, end in ends
        )
        return None if source is None or target is None else target - source

    def lay_out(self, order: list[Line], begun: Mapping[Line, Bar], today: int) -> dict[Line, Bar]:
        """Each task at its earliest. Those not in `begun` start from `today`."""
        bars: dict[Line, Bar] = {}
        for task in order:
            length = begun[task].length if task in begun else self.length[task]
            required = [
                (
                    link,
                    bars[self.outline.line[link.predecessor]].time(link.kind[0])
                    + self.lag(task, link),
                )
                for link in self.outline.links[task]
            ]
            if task in begun:
                bar = begun[task]
                ends = (
                    time for link, time in required if link.kind[1] == "F" and bar.finish > today
                )
                bars[task] = Bar(bar.start, max([bar.finish, *ends]) - bar.start)
                continue
            starts = (time - length * (link.kind[1] == "F") for link, time in required)
            start = max([today, *starts, *self._lower_limits(task, length)])
            own = self.own_start(task)
            if own is not None and floor(own) > floor(start) and self._is_deliberate(task):
                bars[task] = Bar(own, length, is_held=True)
            else:
                bars[task] = Bar(start, length)
        return bars

    def own_start(self, task: Line) -> float | None:
        start, finish = self.clock.start(task.start), self.clock.finish(task.finish)
        if start is None and finish is not None:
            return max(0, floor(finish - self.length[task]))
        # A spreadsheet dates a milestone by the day that it closes.
        if (
            finish
            and not self.length[task]
            and not self._listing.shifts
            and not self.outline.links[task]
        ):
            return finish if start else 0
        return start

    def _lower_limits(self, task: Line, length: float) -> Iterable[float]:
        for kind, moment in task.limits:
            if kind in ("start_from", "start_on"):
                yield self.clock.start(moment) or 0
            elif kind in ("finish_from", "finish_on"):
                yield (self.clock.finish(moment) or 0) - length

    def _is_deliberate(self, task: Line) -> bool:
        """Whether the file's start is a decision, and not just the outcome of others."""
        if task.start_origin != "links":
            return task.start_origin == "typed"
        gaps = ((self._gap_in_file(task, x), self.lag(task, x)) for x in self.outline.links[task])
        return all(gap is not None and gap - lag > 1 - NOISE for gap, lag in gaps)


_ELAPSED = Message("Elapsed time was turned into working days, in proportion to the week.")


def shares_of_time(bars: list[Bar]) -> list[float]:
    """The days that each bar gets, when those that run together share the time evenly."""
    steps: dict[float, int] = {}
    for bar in bars:
        steps[bar.start] = steps.get(bar.start, 0) + 1
        steps[bar.finish] = steps.get(bar.finish, 0) - 1
    times, running = sorted(steps), 0
    total = dict.fromkeys(times[:1], 0.0)
    for time, later in pairwise(times):
        running += steps[time]
        total[later] = total[time] + ((later - time) / running if running else 0)
    return [total[bar.finish] - total[bar.start] for bar in bars]
