"""Trace a conflict back along the trail to the nogood that explains it."""

from typing import NamedTuple

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.kernels import trail as t
from flexdash.solver.kernels.compiler import helper, inner
from flexdash.solver.kernels.contention import Scratch
from flexdash.solver.kernels.trail import Trail

KEPT_FOR = 3000  # conflicts for which an unused nogood is kept
_DECAY = 0.95


class Memory(NamedTuple):
    activity: Floats  # per unknown and day: of the question whether it is that day or later
    peak: Floats  # per unknown: its highest activity. The last is what a use adds to one.
    checked: Ints  # per group and rule: the entries that it has seen
    due: Ints  # the conflicts at which to restart, and to forget


@inner
def entry_of(trail: Trail, literal: int) -> int:
    """The one that made it hold, or -1 if it holds whatever is chosen."""
    entry = trail.latest[literal >> t.SHIFT]
    while entry >= 0 and trail.entries[entry, t.OLD] >= literal & t.MASK:
        entry = trail.entries[entry, t.PREVIOUS]
    return int(entry) if entry >= 0 and trail.entries[entry, t.LEVEL] else -1


@inner
def reason(trail: Trail, entry: int, index: int) -> int:
    """One of the literals that force as much of an entry as is needed."""
    entries = trail.entries
    if entries[entry, t.SIZE] == t.BY_LINK:
        value = entries[entry, t.NEEDED] - entries[entry, t.LAG]
        return t.literal_of(trail, entries[entry, t.WHY], value)
    return int(trail.store[entries[entry, t.WHY] + index])


@inner
def need(trail: Trail, memory: Memory, literal: int) -> None:
    entry, value, view = entry_of(trail, literal), literal & t.MASK, literal >> t.SHIFT
    if entry >= 0 and value > trail.entries[entry, t.NEEDED]:
        trail.levels[trail.entries[entry, t.LEVEL], 2] += trail.entries[entry, t.NEEDED] == 0
        trail.entries[entry, t.NEEDED] = value
        unknown, day = view // 2, trail.days + 1 - value if view % 2 else value
        memory.activity[unknown, day] += memory.peak[-1]
        memory.peak[unknown] = max(memory.peak[unknown], memory.activity[unknown, day])


@helper
def trace_back(trail: Trail, memory: Memory) -> int:
    """Replace the entries needed for a conflict by their reasons, until one is alone on the
    highest level. Returns it, or -1 if no choice is to blame."""
    entries, entry = trail.entries, trail.counts[t.ENTRIES] - 1
    failed = (entries[entry, t.VIEW] << t.SHIFT) | entries[entry, t.VALUE]
    need(trail, memory, failed)
    need(trail, memory, t.negated(trail, failed))
    while True:
        why, size = entries[entry, t.WHY], entries[entry, t.SIZE]
        if size > 0 and why < trail.reasons_at:
            use = why - 1 - t.LITERALS + t.LAST_USE
            trail.store[use] = max(trail.store[use], trail.counts[t.CONFLICTS])
        for index in range(abs(size)):
            need(trail, memory, reason(trail, entry, index))
        trail.levels[entries[entry, t.LEVEL], 2] -= 1
        entries[entry, t.NEEDED] = 0
        while entry >= 0 and not entries[entry, t.NEEDED]:
            entry -= 1
        if entry < 0 or trail.levels[entries[entry, t.LEVEL], 2] == 1:
            return int(entry)


@inner
def is_implied(trail: Trail, strongest: Ints, entry: int) -> bool:
    """By earlier entries of the nogood, which then does without it."""
    if trail.entries[entry, t.SIZE] == t.BY_CHOICE:
        return False
    for index in range(abs(trail.entries[entry, t.SIZE])):
        literal = reason(trail, entry, index)
        other = strongest[literal >> t.SHIFT]
        covered = 0 <= other < entry and trail.entries[other, t.NEEDED] >= literal & t.MASK
        if not covered and entry_of(trail, literal) >= 0:
            return False
    return True


@helper
def learn(trail: Trail, scratch: Scratch, last: int) -> None:
    """Keep the needed entries as a nogood, go back to where it first applies, and apply it."""
    entries, strongest, first = trail.entries, scratch.days[0], trail.counts[t.NOGOODS_END]
    strongest[: len(trail.low)] = -1
    chosen = range(last, trail.levels[1, 0] - 1, -1)
    for entry in chosen:
        if entries[entry, t.NEEDED] and strongest[entries[entry, t.VIEW]] < 0:
            strongest[entries[entry, t.VIEW]] = entry
    size = level = 0
    for entry in chosen:
        view = entries[entry, t.VIEW]
        if strongest[view] == entry and not (size and is_implied(trail, strongest, entry)):
            trail.store[first + t.LITERALS + size] = (view << t.SHIFT) | entries[entry, t.NEEDED]
            level = entries[entry, t.LEVEL] if size == 1 else level
            size += 1
        entries[entry, t.NEEDED] = trail.levels[entries[entry, t.LEVEL], 2] = 0
    t.go_back(trail, level)
    if size > 1:
        t.keep_nogood(trail, size, trail.counts[t.CONFLICTS] + 10 * KEPT_FOR // size)
    escape = t.negated(trail, trail.store[first + t.LITERALS])
    t.tighten(trail, escape, first + t.LITERALS + 1, size - 1)


@inner
def age(memory: Memory) -> None:
    memory.peak[-1] /= _DECAY
    if memory.peak[-1] > 1e100:
        for unknown in range(len(memory.peak)):
            memory.peak[unknown] *= 1e-100
        for unknown in range(len(memory.activity)):
            for day in range(memory.activity.shape[1]):
                memory.activity[unknown, day] *= 1e-100
