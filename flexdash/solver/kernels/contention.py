"""What scarce people imply about when tasks can run, each deduction with its reason.

A *group* is a set of pools with everyone who can serve them, or the places of a skill. Every rule
is written once, for time running forwards; on `side` 1 it runs backwards, and a task's finish is
its start.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexdash.solver.core.arrays import Flags, Floats, Ints
from flexdash.solver.kernels.compiler import helper, inner
from flexdash.solver.kernels.trail import REASONS_END, SHIFT, WORK, Trail, literal_of, tighten

UNLINKED = -(10**6)


class Groups(NamedTuple):
    views: Ints  # per side and event. The two ends of a task of fixed duration share their views,
    offset: Ints  # and the event falls this many days after its view's value
    members_of: Ints  # the members of group g are members_of[g] to members_of[g + 1]
    task: Ints  # per member
    work: Floats
    rate: Floats  # the least it takes on each day that it runs
    capacity: NDArray[np.float32]  # per group and two days, in either order: the most in between
    daily: Floats  # per group and day
    is_rigid: Flags  # per group: the rates are most of its work


class Scratch(NamedTuple):
    order: Ints  # per side: each group's members, by earliest start
    days: Ints  # rows as long as the longest of the members, the days and the views
    hours: Floats


@inner
def soonest(groups: Groups, trail: Trail, side: int, event: int) -> int:
    return int(trail.low[groups.views[side, event]] + groups.offset[side, event])


@inner
def latest(groups: Groups, trail: Trail, side: int, event: int) -> int:
    return trail.days - soonest(groups, trail, 1 - side, event ^ 1)


@inner
def not_before(groups: Groups, trail: Trail, side: int, event: int, day: int) -> int:
    return literal_of(trail, groups.views[side, event], day - groups.offset[side, event])


@inner
def not_after(groups: Groups, trail: Trail, side: int, event: int, day: int) -> int:
    return not_before(groups, trail, 1 - side, event ^ 1, trail.days - day)


@inner
def room(groups: Groups, group: int, side: int, first: int, stop: int) -> float:
    days = groups.capacity.shape[1] - 1
    if side:
        return float(groups.capacity[group, days - stop, days - first])
    return float(groups.capacity[group, stop, first])


@inner
def because(trail: Trail, literal: int) -> None:
    if trail.latest[literal >> SHIFT] >= 0:  # or else it has held from the outset
        trail.store[trail.counts[REASONS_END]] = literal
        trail.counts[REASONS_END] += 1


@inner
def has_space(groups: Groups, trail: Trail, group: int) -> bool:
    """For a reason. Without it a deduction is passed over, which is never wrong."""
    members = groups.members_of[group + 1] - groups.members_of[group]
    return bool(trail.counts[REASONS_END] + 2 * members < len(trail.store))


@helper
def leave_day(groups: Groups, trail: Trail, group: int, side: int, member: int, day: int) -> bool:
    """Others fill this day, so a task that is not over by then starts after it."""
    why, own = trail.counts[REASONS_END], 2 * groups.task[member]
    left = room(groups, group, side, day, day + 1) - groups.rate[member]
    because(trail, not_before(groups, trail, side, own + 1, day + 1))
    for other in range(groups.members_of[group], groups.members_of[group + 1]):
        start = 2 * groups.task[other]
        runs = latest(groups, trail, side, start) <= day < soonest(groups, trail, side, start + 1)
        if left >= 0 and runs and other != member:
            left -= groups.rate[other]
            because(trail, not_after(groups, trail, side, start, day))
            because(trail, not_before(groups, trail, side, start + 1, day + 1))
    later = not_before(groups, trail, side, own, day + 1)
    return left >= 0 or tighten(trail, later, why, trail.counts[REASONS_END] - why)


@helper
def by_day(groups: Groups, trail: Trail, scratch: Scratch, group: int) -> bool:
    """Time-tabling: sum the rates on the days when tasks are sure to run. False is a conflict."""
    free, days, least = scratch.hours[0], trail.days, np.inf
    first, stop = groups.members_of[group], groups.members_of[group + 1]
    for day in range(days):
        free[day] = groups.daily[group, day]
    for member in range(first, stop):
        start = 2 * groups.task[member]
        for day in range(latest(groups, trail, 0, start), soonest(groups, trail, 0, start + 1)):
            free[day] -= groups.rate[member]
            least = min(least, free[day])
    trail.counts[WORK] += days + 20 * (stop - first)
    for member in range(first, stop):
        start, rate = 2 * groups.task[member], groups.rate[member]
        if rate <= 0:  # the members are in falling order of rate
            break
        for side in range(2):
            begin, sure = soonest(groups, trail, side, start), latest(groups, trail, side, start)
            end = soonest(groups, trail, side, start + 1)
            for day in range((end if least < 0 else min(end, sure)) - 1, begin - 1, -1):
                if free[days - 1 - day if side else day] < (0.0 if day >= sure else rate):
                    if has_space(groups, trail, group) and not leave_day(
                        groups, trail, group, side, member, day
                    ):
                        return False
                    break
    return True


@inner
def sort_by_start(groups: Groups, trail: Trail, scratch: Scratch, group: int, side: int) -> int:
    """Also lists the members' earliest starts, latest finishes and work. Returns their number."""
    order = scratch.order[side, groups.members_of[group] : groups.members_of[group + 1]]
    begins, ends, work = scratch.days[0], scratch.days[1], scratch.hours[0]
    for index in range(len(order)):
        member, at = order[index], index
        begin = soonest(groups, trail, side, 2 * groups.task[member])
        while at and begins[at - 1] > begin:
            order[at], begins[at] = order[at - 1], begins[at - 1]
            at -= 1
        order[at], begins[at] = member, begin
    for index, member in enumerate(order):
        ends[index] = latest(groups, trail, side, 2 * groups.task[member] + 1)
        work[index] = groups.work[member]
    return len(order)


@helper
def finish_later(
    groups: Groups, trail: Trail, group: int, side: int, member: int, first: int, stop: int
) -> bool:
    """With the others that lie within these days, a task that starts in them overfills them.
    It cannot finish until there has been room for all."""
    members = range(groups.members_of[group], groups.members_of[group + 1])
    work, own, why = groups.work[member], 2 * groups.task[member], trail.counts[REASONS_END]
    for other in members:
        start = 2 * groups.task[other]
        inside = soonest(groups, trail, side, start) >= first and other != member
        work += groups.work[other] * (inside and latest(groups, trail, side, start + 1) <= stop)
    if work <= room(groups, group, side, first, stop):
        return True
    # The wider the days and the fewer the tasks, the more often the reason will hold again.
    wide_first, wide_stop = first, stop
    last = latest(groups, trail, side, own + 1)
    while wide_stop < last and room(groups, group, side, first, wide_stop + 1) < work:
        wide_stop += 1
    while wide_first and room(groups, group, side, wide_first - 1, wide_stop) < work:
        wide_first -= 1
    surplus = work - room(groups, group, side, wide_first, wide_stop)
    because(trail, not_before(groups, trail, side, own, wide_first))
    for other in members:
        start = 2 * groups.task[other]
        inside = soonest(groups, trail, side, start) >= first and other != member
        if inside and latest(groups, trail, side, start + 1) <= stop:
            if groups.work[other] < surplus - 1e-6:
                surplus -= groups.work[other]
                continue
            because(trail, not_before(groups, trail, side, start, wide_first))
            because(trail, not_after(groups, trail, side, start + 1, wide_stop))
    later = not_before(groups, trail, side, own + 1, wide_stop + 1)
    return tighten(trail, later, why, trail.counts[REASONS_END] - why)


@helper
def by_interval(groups: Groups, trail: Trail, scratch: Scratch, group: int, side: int) -> bool:
    """Edge-finding for hours that may fall anywhere in a window (Baptiste, Le Pape and Nuijten,
    1999): weigh the work that lies within each run of days. False is a conflict."""
    count = sort_by_start(groups, trail, scratch, group, side)
    begins, ends, seen = scratch.days[0], scratch.days[1], scratch.days[2]
    work, slack, order = scratch.hours[0], scratch.hours[1], scratch.order[side]
    largest = 0.0
    for index in range(count):
        seen[ends[index]], largest = 0, max(largest, work[index])
    for stop in ends[:count]:
        if seen[stop]:
            continue
        seen[stop], inside, least, before = 1, 0.0, np.inf, count
        while before and begins[before - 1] >= stop:
            before -= 1
        for index in range(before - 1, -1, -1):
            inside += work[index] * (ends[index] <= stop)
            slack[index] = room(groups, group, side, begins[index], stop) - inside
            least = min(least, slack[index])
        trail.counts[WORK] += 10 + 2 * before
        tightest = 0
        for index in range(before if least < largest else 0):
            tightest = index if slack[index] <= slack[tightest] else tightest
            left = slack[tightest] - work[index] * (ends[index] > stop)
            if left >= 0:
                continue
            member, first = order[groups.members_of[group] + index], begins[tightest]
            end = max(stop, soonest(groups, trail, side, 2 * groups.task[member] + 1))
            left += room(groups, group, side, first, end) - room(groups, group, side, first, stop)
            if left < 0 and has_space(groups, trail, group):
                trail.counts[WORK] += 10 * count
                if not finish_later(groups, trail, group, side, member, first, stop):
                    return False
    return True


@helper
def after_all_before(
    groups: Groups, trail: Trail, scratch: Scratch, gaps: Ints, side: int, event: int
) -> int:
    """The first day that an event can fall on, given the work that its links put before it.

    gaps[a, b] is the least number of days from event a to event b, or UNLINKED.
    """
    day = soonest(groups, trail, side, event)
    begins, lags, work = scratch.days[0], scratch.days[1], scratch.hours[0]
    for group in range(len(groups.is_rigid)):
        count = 0
        for member in range(groups.members_of[group], groups.members_of[group + 1]):
            start, at = 2 * groups.task[member], count
            lag = gaps[event ^ 1, start] if side else gaps[start + 1, event]
            if lag == UNLINKED:
                continue
            begin, count = soonest(groups, trail, side, start), count + 1
            while at and begins[at - 1] < begin:
                begins[at], lags[at], work[at] = begins[at - 1], lags[at - 1], work[at - 1]
                at -= 1
            begins[at], lags[at], work[at] = begin, lag, groups.work[member]
        for lag in lags[:count]:
            inside = 0.0
            for index in range(count):
                if lags[index] >= lag:
                    inside += work[index]
                    stop = max(day - lag, begins[index])
                    while (
                        stop <= trail.days
                        and room(groups, group, side, begins[index], stop) < inside
                    ):
                        stop += 1
                        day = stop + lag
    return day
