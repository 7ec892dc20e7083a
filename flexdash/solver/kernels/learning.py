"""Search for a schedule that no group's capacity forbids, learning a nogood from each failure.

This is the known strong method for proofs on scarce resources (Schutt, Feydy, Stuckey and
Wallace, 2011). It chooses the bounds that recent failures were about, on the side of a guide.
"""

from typing import NamedTuple

from flexdash.solver.core.arrays import Ints
from flexdash.solver.kernels import trail as t
from flexdash.solver.kernels.compiler import compiled, helper, inner
from flexdash.solver.kernels.conflicts import KEPT_FOR, Memory, age, learn, trace_back
from flexdash.solver.kernels.contention import (
    Groups,
    Scratch,
    after_all_before,
    by_day,
    by_interval,
    not_before,
)
from flexdash.solver.kernels.trail import Trail

FOUND, REFUTED, UNDECIDED = range(3)
FOR_EVER = 2**31 - 1  # as the last use of a nogood that is never to be forgotten
_RESTART = 60  # conflicts, times Luby's sequence


class Arcs(NamedTuple):
    out_of: Ints  # the arcs from view v are out_of[v] to out_of[v + 1]
    target: Ints
    lag: Ints


@helper
def follow_links(arcs: Arcs, trail: Trail) -> bool:
    counts, entries = trail.counts, trail.entries
    while counts[t.FOLLOWED] < counts[t.ENTRIES]:
        entry = counts[t.FOLLOWED]
        counts[t.FOLLOWED] += 1
        counts[t.WORK] += 20
        view, value = entries[entry, t.VIEW], entries[entry, t.VALUE]
        for arc in range(arcs.out_of[view], arcs.out_of[view + 1]):
            if trail.low[view] == value and value + arcs.lag[arc] > trail.low[arcs.target[arc]]:
                entries[counts[t.ENTRIES], t.LAG] = arcs.lag[arc]
                literal = t.literal_of(trail, arcs.target[arc], value + arcs.lag[arc])
                if not t.tighten(trail, literal, view, t.BY_LINK):
                    return False
        for passed in range(entries[entry, t.OLD] + 1, value + 1):
            if not t.wake_nogoods(trail, (view << t.SHIFT) | passed):
                return False
    return True


@inner
def has_news(groups: Groups, trail: Trail, group: int, seen: int) -> bool:
    for member in range(groups.members_of[group], groups.members_of[group + 1]):
        for event in range(2 * groups.task[member], 2 * groups.task[member] + 2):
            view = groups.views[0, event]
            if max(trail.latest[view], trail.latest[view ^ 1]) >= seen:
                return True
    return False


@helper
def deduce(arcs: Arcs, groups: Groups, trail: Trail, scratch: Scratch, memory: Memory) -> bool:
    """Apply every rule, the cheapest first, until none has more to say. False is a conflict."""
    counts, count, step = trail.counts, len(groups.is_rigid), 0
    while follow_links(arcs, trail):
        while counts[t.FOLLOWED] == counts[t.ENTRIES]:
            if step == 2 * count:
                return True
            rule, group, step = step // count, step % count, step + 1
            if rule == 0 and groups.rate[groups.members_of[group]] <= 0:
                continue
            if rule == 1 and groups.is_rigid[group] and counts[t.DEPTH]:
                continue
            seen, memory.checked[group, rule] = memory.checked[group, rule], counts[t.ENTRIES]
            if seen == counts[t.ENTRIES] or not has_news(groups, trail, group, seen):
                continue
            if rule == 0 and not by_day(groups, trail, scratch, group):
                return False
            for side in range(2 * rule):
                if not by_interval(groups, trail, scratch, group, side):
                    return False
        step = 0
    return False


@helper
def choose(trail: Trail, memory: Memory, guide: Ints) -> int:
    """The next literal to try, or -1 if every day is known."""
    choice, day, most, soonest = -1, 0, 0.0, -1
    for unknown in range(len(guide)):
        low, high = trail.low[2 * unknown], trail.days - trail.low[2 * unknown + 1]
        if low < high and (soonest < 0 or guide[unknown] < guide[soonest]):
            soonest = unknown
        for other in range(low + 1, high + 1 if memory.peak[unknown] > most else 0):
            if memory.activity[unknown, other] > most:
                choice, day, most = unknown, other, memory.activity[unknown, other]
    if soonest < 0:
        return -1
    if choice < 0:
        low, high = trail.low[2 * soonest], trail.days - trail.low[2 * soonest + 1]
        choice, day = soonest, min(max(guide[soonest], low + 1), high)
    literal = t.literal_of(trail, 2 * choice, day)
    return literal if guide[choice] >= day else t.negated(trail, literal)


@inner
def luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4 and so on, from index 1."""
    while True:
        size = 1
        while size < index:
            size = 2 * size + 1
        if size == index:
            return (size + 1) // 2
        index -= size // 2


@inner
def unsee(memory: Memory, entries: int) -> None:
    for group in range(len(memory.checked)):
        for rule in range(2):
            memory.checked[group, rule] = min(memory.checked[group, rule], entries)


@compiled
def search(
    arcs: Arcs,
    groups: Groups,
    trail: Trail,
    scratch: Scratch,
    memory: Memory,
    guide: Ints,
    work: int,
) -> int:
    """Go on for about this much work. If a schedule is FOUND, it is the trail's bounds."""
    counts = trail.counts
    counts[t.WORK] = 0
    while True:
        if not deduce(arcs, groups, trail, scratch, memory):
            last = trace_back(trail, memory) if counts[t.DEPTH] else -1
            if last < 0:
                return REFUTED
            learn(trail, scratch, last)
            unsee(memory, counts[t.ENTRIES] - 1)
            age(memory)
            counts[t.CONFLICTS] += 1
            if counts[t.NOGOODS_END] + 2 * (t.LITERALS + len(trail.low)) < trail.reasons_at:
                continue
            memory.due[0] = memory.due[1] = 0
        elif counts[t.WORK] >= work:
            return UNDECIDED
        if counts[t.DEPTH] and counts[t.CONFLICTS] >= memory.due[0]:
            t.go_back(trail, 0)
            unsee(memory, counts[t.ENTRIES])
        if counts[t.FOLLOWED] < counts[t.ENTRIES]:
            continue
        if counts[t.CONFLICTS] >= memory.due[0]:
            counts[t.RESTARTS] += 1
            memory.due[0] = counts[t.CONFLICTS] + _RESTART * luby(counts[t.RESTARTS])
        if not counts[t.DEPTH] and counts[t.CONFLICTS] >= memory.due[1]:
            full = 2 * counts[t.NOGOODS_END] > trail.nogoods_at + trail.reasons_at
            t.forget(trail, FOR_EVER if full else counts[t.CONFLICTS] - KEPT_FOR)
            memory.due[1] = counts[t.CONFLICTS] + KEPT_FOR // 2
        literal = choose(trail, memory, guide)
        if literal < 0:
            return FOUND
        if not counts[t.DEPTH]:  # nobody asks why a thing holds at level 0
            counts[t.REASONS_END] = trail.reasons_at
        counts[t.DEPTH] += 1
        level = trail.levels[counts[t.DEPTH]]
        level[0], level[1], level[2] = counts[t.ENTRIES], counts[t.REASONS_END], 0
        t.tighten(trail, literal, 0, t.BY_CHOICE)


@compiled
def forbid(trail: Trail, memory: Memory, literals: Ints) -> bool:
    """Go back to level 0, and add a nogood for good. False: nothing is left."""
    t.go_back(trail, 0)
    unsee(memory, trail.counts[t.ENTRIES])
    first, size = trail.counts[t.NOGOODS_END] + t.LITERALS, 0
    if 4 * (first - trail.nogoods_at) > 3 * (trail.reasons_at - trail.nogoods_at):
        t.forget(trail, FOR_EVER)
        first = trail.counts[t.NOGOODS_END] + t.LITERALS
    for literal in literals:
        if t.holds(trail, t.negated(trail, literal)):
            return True
        if not t.holds(trail, literal):
            trail.store[first + size] = literal
            size += 1
    if size > 1:
        t.keep_nogood(trail, size, FOR_EVER)
        return True
    return size == 1 and t.tighten(trail, t.negated(trail, trail.store[first]), 0, 0)


@compiled
def wait_for_work(
    arcs: Arcs, groups: Groups, trail: Trail, scratch: Scratch, gaps: Ints, side: int
) -> bool:
    """At level 0: put each event after the work that comes before it. False is a conflict."""
    events = len(gaps)
    for index in range(events):
        event = (events - 1 - index) ^ 1 if side else index
        day = after_all_before(groups, trail, scratch, gaps, side, event)
        if not t.tighten(trail, not_before(groups, trail, side, event, day), 0, 0):
            return False
        if not follow_links(arcs, trail):
            return False
    return True
