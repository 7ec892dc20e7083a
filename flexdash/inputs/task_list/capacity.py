"""Where a file asks more of its people than they have, and the room that a plan then needs."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from flexdash.domain.calendar import WEEKS_PER_YEAR
from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.problems import Problem
from flexdash.domain.project import Actor, Load
from flexdash.domain.scenario import Scenario
from flexdash.inputs.findings import listed
from flexdash.inputs.task_list.bars import Bar
from flexdash.inputs.task_list.clock import Clock, ceil
from flexdash.text import Message

_OVERLOADS_TOLD = 5
_ROUNDING = 1.02


def daily_hours(work: Sequence[tuple[Bar, float]]) -> NDArray[np.float64]:
    """For each working day, with each bar's hours spread evenly along it."""
    hours = np.zeros(min(MAX_DAYS, max((bar.end_day for bar, _ in work), default=0)) + 1)
    for bar, total in work:
        days = np.arange(bar.first_day, min(bar.end_day, MAX_DAYS))
        inside = np.minimum(days + 1, bar.finish) - np.maximum(days, bar.start)
        hours[days] += total * inside / (bar.length or 1)
    return hours


def _legal_hours(actor: Actor, days: int, scenario: Scenario) -> float:
    """The most that someone with nothing else to do can surely work in so many days in a row."""
    per_week = len(scenario.weekdays_worked)
    weeks, odd_days = divmod(days, per_week)
    week = min(actor.week_limit(scenario), per_week * actor.day_limit(scenario))
    years = max(1, days / per_week / WEEKS_PER_YEAR)
    return min(
        weeks * week + min(week, odd_days * actor.day_limit(scenario)),
        max(12, days / per_week) * scenario.max_12week_average,
        days / per_week * scenario.modulation_hours + years * scenario.annual_overtime_hours,
        years * actor.hours_budget(scenario, 0),
    )


def days_needed(
    load: Load, people: Sequence[Actor], days: int, day_hours: float, scenario: Scenario
) -> int:
    """`days` if the load legally fits in them. If not, enough to do it at the file's own pace."""

    def fits(days: int) -> bool:
        hours = (x.theta[load.skill] * _legal_hours(x, days, scenario) for x in people)
        return sum(hours) >= load.hours - 1e-6

    if fits(days) or not fits(MAX_DAYS):
        return days
    pace = sum(x.theta[load.skill] * min(day_hours, x.day_limit(scenario)) for x in people)
    legal = bisect_left(range(MAX_DAYS), True, key=fits)
    return min(MAX_DAYS, max(legal, ceil(load.hours / pace)))


def overloads(
    crews: Mapping[Load, Sequence[Actor]],
    bars: Mapping[str, Bar],
    clock: Clock,
    today: int,
    file: str,
) -> Iterator[Problem]:
    """Who the file's own schedule books for more than their day, the worst first."""
    shared: dict[tuple[str, tuple[str, ...]], list[Load]] = defaultdict(list)
    for load in crews:
        shared[load.skill, load.only_actors].append(load)
    found = []
    for (skill, only), loads in shared.items():
        people = crews[loads[0]]
        room = sum(x.theta[skill] * min(clock.day_hours, x.max_day_hours or 24) for x in people)
        booked = daily_hours([(bars[load.task], load.hours) for load in loads])
        booked[:today] = 0
        over = np.flatnonzero(booked > _ROUNDING * room)
        if over.size:
            worst = int(booked.argmax())
            tasks = [
                x.task for x in loads if bars[x.task].first_day <= worst < bars[x.task].end_day
            ]
            what = Message(
                "The file overloads {who} on {days:day|days} from {first} to {last}. The worst is "
                "{worst}, with {hours:.0} h booked for {room:.0} h available, on {tasks}.",
                who=listed(only) if only else skill, days=int(over.size),
                first=clock.label(int(over[0])),
                last=clock.label(int(over[-1])), worst=clock.label(worst),
                hours=float(booked[worst]),
                room=room, tasks=listed(tasks),
            )  # fmt: skip
            found.append((float((booked[over] - room).sum()) / max(room, 1), what))
    found.sort(key=lambda pair: -pair[0])
    yield from (Problem(what, file=file) for _, what in found[:_OVERLOADS_TOLD])
    if found:
        what = Message(
            "The plan keeps everyone within legal hours, so with {count:resource|resources} "
            "overloaded it may need overtime, or end later than the file.",
            count=len(found),
        )
        yield Problem(what, Message("Add people, or give others these skills."), file)
