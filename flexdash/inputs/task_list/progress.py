"""Progress as a replan: what is done stays as it was, and the rest starts after the status date."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Actor, Load, Replan
from flexdash.inputs.findings import Findings
from flexdash.inputs.reading import IGNORE, Question
from flexdash.inputs.task_list.bars import Bar, Timing
from flexdash.inputs.task_list.clock import ceil
from flexdash.inputs.task_list.model import Line, TaskList
from flexdash.text import Message

_REPLAN = "replan"


@dataclass(frozen=True)
class Past:
    day: int = 0  # the first that is still to plan
    begun: dict[Line, Bar] = field(default_factory=dict)
    done: frozenset[Line] = frozenset()

    def holds(self, line: Line, end: str) -> bool:
        """Whether this end of the task, S or F, has happened."""
        return line in (self.done if end == "F" else self.begun)


def past_of(
    listing: TaskList, timing: Timing, bars: Mapping[Line, Bar], findings: Findings
) -> Past:
    clock = timing.clock
    begun: dict[Line, tuple[Bar, float]] = {}
    for line, bar in bars.items():
        if progress := line.progress:
            start = next(
                x
                for x in (clock.start(progress.start), timing.own_start(line), bar.start)
                if x is not None
            )
            finish = clock.finish(progress.finish) or start + bar.length
            length = max(finish - start, min(bar.length, 0.1))
            begun[line] = Bar(start, length), 1 if progress.finish else progress.share
    if not begun:
        return Past()
    facts = [bar.end_day if share >= 1 else bar.first_day + 1 for bar, share in begun.values()]
    reached = max(ceil(bar.start + share * bar.length) for bar, share in begun.values())
    day = max(*facts, ceil(clock.finish(listing.status_date) or reached))
    prompt = Message(
        "{file} records progress up to {day}. What should be planned?",
        file=listing.file,
        day=clock.label(day - 1),
    )
    options = (
        (_REPLAN, Message("What is left: work done stays, and the rest starts after that day")),
        (IGNORE, Message("Everything, as if no work had been done")),
    )
    if (
        not day
        or findings.assume(Question("progress", prompt, options, _REPLAN), listing.file) == IGNORE
    ):
        return Past()
    for line, (bar, share) in begun.items():
        if share < 1:
            begun[line] = (
                Bar(bar.start, max(bar.finish, day + (1 - share) * bar.length) - bar.start),
                share,
            )
    done = frozenset(line for line, (_, share) in begun.items() if share >= 1)
    return Past(day, {line: bar for line, (bar, _) in begun.items()}, done)


def replan_of(
    past: Past, bars: Mapping[Line, Bar], done: Mapping[Load, tuple[float, list[Actor]]]
) -> Replan | None:
    """`done` gives the share of each load that has been worked, and by whom."""
    if not past.day:
        return None
    windows = {x.id: Window(x.id, bar.first_day, bar.days) for x, bar in bars.items()}
    work = (
        entry for load in done for entry in _worked(load, *done[load], windows[load.task], past)
    )
    return Replan(past.day, Plan(tuple(windows.values()), tuple(work)))


def _worked(
    load: Load, share: float, people: list[Actor], window: Window, past: Past
) -> Iterator[Work]:
    """Evenly over its days and people: the file's hours for each day are not read."""
    days = range(window.start, min(window.finish, past.day))
    pace = sum(actor.theta[load.skill] for actor in people) * len(days)
    for actor in people if share else ():
        yield from (
            Work(actor.id, load.task, load.skill, x, share * load.hours / pace) for x in days
        )
