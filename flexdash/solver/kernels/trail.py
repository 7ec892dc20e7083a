"""The state of a search that learns from its failures (Ohrimenko, Stuckey and Codish, 2009).

Each unknown day x has two *views*: 2x counts from day 0, and 2x + 1 back from the last day. So
every bound is a lower one. A *literal* says that a view is at least some value. The trail lists
each raised bound with the literals that forced it, and a *nogood* is literals that cannot all hold.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexdash.solver.core.arrays import Ints
from flexdash.solver.kernels.compiler import helper, inner

SHIFT = 13  # a literal is its view, then this many bits for its value
MASK = (1 << SHIFT) - 1
# The columns of an entry. Its reason is SIZE literals from WHY on in the store, or one of these:
VIEW, VALUE, OLD, PREVIOUS, LEVEL, WHY, SIZE, LAG, NEEDED = range(9)
BY_LINK, BY_CHOICE = -1, -2  # by link: view WHY, plus LAG
# The counts.
ENTRIES, FOLLOWED, DEPTH, NOGOODS_END, REASONS_END, CONFLICTS, WORK, RESTARTS = range(8)
# A nogood in the store: its size, its last use, the next ones on its two watches, its literals.
LAST_USE, NEXT, LITERALS = 1, 2, 4


class Trail(NamedTuple):
    days: int
    low: Ints  # per view
    latest: Ints  # per view: its last entry, or -1
    entries: NDArray[np.int32]
    levels: NDArray[np.int32]  # per level: its first entry, its first reason, its entries needed
    store: NDArray[np.int32]  # the first nogood watching each literal; then nogoods; then reasons
    nogoods_at: int
    reasons_at: int
    counts: Ints


@inner
def literal_of(trail: Trail, view: int, value: int) -> int:
    return (view << SHIFT) | min(max(value, 0), trail.days + 1)


@inner
def negated(trail: Trail, literal: int) -> int:
    return (((literal >> SHIFT) ^ 1) << SHIFT) | (trail.days + 1 - (literal & MASK))


@inner
def holds(trail: Trail, literal: int) -> bool:
    return bool(trail.low[literal >> SHIFT] >= literal & MASK)


@inner
def tighten(trail: Trail, literal: int, why: int, size: int) -> bool:
    """Make a literal hold. False is a conflict, and the last entry is the one that failed."""
    view, value, entries = literal >> SHIFT, literal & MASK, trail.entries
    if value <= trail.low[view]:
        return True
    entry = trail.counts[ENTRIES]
    entries[entry, VIEW], entries[entry, VALUE], entries[entry, OLD] = view, value, trail.low[view]
    entries[entry, PREVIOUS], entries[entry, LEVEL] = trail.latest[view], trail.counts[DEPTH]
    entries[entry, WHY], entries[entry, SIZE], entries[entry, NEEDED] = why, size, 0
    trail.low[view], trail.latest[view], trail.counts[ENTRIES] = value, entry, entry + 1
    return bool(value + trail.low[view ^ 1] <= trail.days)


@helper
def go_back(trail: Trail, level: int) -> None:
    counts, entries = trail.counts, trail.entries
    if level < counts[DEPTH]:
        first = trail.levels[level + 1, 0]
        for entry in range(counts[ENTRIES] - 1, first - 1, -1):
            view = entries[entry, VIEW]
            trail.low[view], trail.latest[view] = entries[entry, OLD], entries[entry, PREVIOUS]
        counts[ENTRIES], counts[FOLLOWED] = first, min(first, counts[FOLLOWED])
        counts[DEPTH], counts[REASONS_END] = level, trail.levels[level + 1, 1]


@inner
def watchers(trail: Trail, literal: int) -> int:
    return (literal >> SHIFT) * (trail.days + 2) + (literal & MASK)


@inner
def keep_nogood(trail: Trail, size: int, last_use: int) -> None:
    """Its literals are in place at the end of the nogoods, the two to watch first."""
    store, nogood = trail.store, trail.counts[NOGOODS_END]
    store[nogood], store[nogood + LAST_USE] = size, last_use
    for side in range(2):
        head = watchers(trail, store[nogood + LITERALS + side])
        store[nogood + NEXT + side], store[head] = store[head], nogood
    trail.counts[NOGOODS_END] += LITERALS + size


@inner
def wake_nogoods(trail: Trail, literal: int) -> bool:
    """This literal has come to hold. Each nogood that watches it finds another to watch, or
    forbids the only one it has left."""
    store, link = trail.store, watchers(trail, literal)
    while store[link]:
        nogood = store[link]
        first, after, size = nogood + LITERALS, nogood + NEXT, store[nogood]
        trail.counts[WORK] += 8
        if store[first] == literal:
            store[first], store[first + 1] = store[first + 1], store[first]
            store[after], store[after + 1] = store[after + 1], store[after]
        escape = negated(trail, store[first])
        if not holds(trail, escape):
            other = first + 2
            while other < first + size and holds(trail, store[other]):
                other += 1
            if other < first + size:
                head = watchers(trail, store[other])
                store[first + 1], store[other] = store[other], literal
                store[link], store[after + 1], store[head] = store[after + 1], store[head], nogood
                continue
            if not tighten(trail, escape, first + 1, size - 1):
                return False
        link = after + 1
    return True


@helper
def forget(trail: Trail, unused_since: int) -> None:
    """At level 0, with nothing left to follow: drop old nogoods, and shorten the others."""
    store, nogood, end = trail.store, trail.nogoods_at, trail.counts[NOGOODS_END]
    for head in range(trail.nogoods_at):
        store[head] = 0
    trail.counts[NOGOODS_END] = trail.nogoods_at
    while nogood < end:
        size, last_use, kept = store[nogood], store[nogood + LAST_USE], 0
        useful, target = last_use >= unused_since, trail.counts[NOGOODS_END] + LITERALS
        for index in range(nogood + LITERALS, nogood + LITERALS + size):
            literal = store[index]
            useful &= not holds(trail, negated(trail, literal))
            if not holds(trail, literal):
                store[target + kept] = literal
                kept += 1
        if useful and kept >= 2:
            keep_nogood(trail, kept, last_use)
        nogood += LITERALS + size
