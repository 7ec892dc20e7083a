"""A genetic search over the order in which tasks are placed, for any way of placing them.

Each child is placed forwards, then backwards in time, then forwards again, which closes the gaps
that one pass leaves (Valls, Ballestín and Quintanilla, 2005).
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints, group_starts
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import helper, inner

_STRETCHES, _MUTATIONS = 4, 4  # weighed for each child; the most that it has
_LATE_DAY = 10.0  # what a day past a task's own date counts for, against a day of length


class Links(NamedTuple):
    """The network as a task sees it when its turn comes. There is one for each way in time."""

    into: Ints  # the links into event e are into[e] to into[e + 1]
    source: Ints
    lag: Ints
    first: Ints  # per event
    last: Ints
    shortest: Ints  # per task
    longest: Ints
    may_overrun: bool = True  # a task that cannot start by its last day is placed all the same


class Population(NamedTuple):
    keys: Ints  # per member and task: lower is placed sooner
    modes: Ints  # per member and task: how it is placed, from 0 up to its `choices`
    scores: Floats  # inf: not placed yet
    choices: Ints
    weight: Floats  # per task: how much of the scarce resources it takes
    apart: float  # days between two members' starts, on average, under which only one is kept


class Child(NamedTuple):
    keys: Ints
    modes: Ints
    order: Ints
    events: Ints
    scratch: Ints  # three rows as long as the tasks


def links_of(network: Network, back_from: int | None = None) -> Links:
    """Going back from a day, a task's finish is its start, and its deadline its first day."""
    events = np.arange(len(network.first))
    source, target = network.source, np.repeat(events, np.diff(network.into))
    first, last = network.first, network.last
    if back_from is not None:
        source, target, first = target ^ 1, source ^ 1, np.maximum(back_from - last[events ^ 1], 0)
    links = np.flatnonzero(source // 2 != target // 2)
    links = links[np.argsort(target[links], kind="stable")]
    into, lag = group_starts(target[links], len(events)), network.source_lag[links]
    return Links(into, source[links], lag, first, last, network.shortest, network.longest)


def new_child(keys: Ints, mode: int = 0) -> Child:
    tasks = len(keys)
    events, scratch = np.zeros(2 * tasks, np.int64), np.zeros((3, tasks), np.int64)
    return Child(keys.copy(), np.full(tasks, mode), np.arange(tasks), events, scratch)


@inner
def earliest(links: Links, events: Ints, event: int) -> int:
    day = links.first[event]
    for link in range(links.into[event], links.into[event + 1]):
        day = max(day, events[links.source[link]] + links.lag[link])
    return int(day)


@helper
def put_in_order(links: Links, child: Child) -> None:
    """By key, each task after those it waits for. Ties go in the reverse of the last order."""
    keys, order, tasks = child.keys, child.order, len(child.keys)
    by_key, placed, stack = child.scratch[0], child.scratch[1], child.scratch[2]
    low, high = keys[0], keys[0]
    for task in range(tasks):
        low, high, placed[task], stack[task] = min(low, keys[task]), max(high, keys[task]), 0, 0
    # Into buckets first, so that the insertion sort has next to nothing left to do.
    scale = (tasks - 1) / max(1, high - low)
    for task in range(tasks):
        stack[int((keys[task] - low) * scale)] += 1
    for bucket in range(1, tasks):
        stack[bucket] += stack[bucket - 1]
    for task in order:
        bucket = int((keys[task] - low) * scale)
        stack[bucket] -= 1
        by_key[stack[bucket]] = task
    for index in range(1, tasks):
        task, at = by_key[index], index
        while at and keys[by_key[at - 1]] > keys[task]:
            by_key[at] = by_key[at - 1]
            at -= 1
        by_key[at] = task
    count = 0
    for wanted in by_key:
        stack[0], size = wanted, 1 - placed[wanted]
        while size:
            task = stack[size - 1]
            for link in range(links.into[2 * task], links.into[2 * task + 2]):
                if not placed[links.source[link] // 2]:
                    stack[size] = links.source[link] // 2
                    size += 1
                    break
            else:
                placed[task], order[count] = 1, task
                size, count = size - 1, count + 1


@helper
def conceive(population: Population, child: Child) -> int:
    """Returns the member that the child may replace. One not placed yet is its own child."""
    scores, size, tasks = population.scores, len(population.scores), len(child.keys)
    worst = 0
    for member in range(size):
        worst = member if scores[member] > scores[worst] else worst
    renew = scores[worst] == np.inf
    mother = worst if renew else int(np.random.random() * size)
    father = worst if renew else int(np.random.random() * size)
    span = 1
    for day in population.keys[mother]:
        span = max(span, day)
    # A well filled stretch of the mother's days stays together; the father orders the rest.
    width, low, fullest = span * (0.1 + 0.5 * np.random.random()), 0.0, -1.0
    for _ in range(_STRETCHES):
        first, work = np.random.random() * (span - width / 2) - width / 4, 0.0
        for task in range(tasks):
            work += population.weight[task] * (
                first <= population.keys[mother, task] < first + width
            )
        if work > fullest:
            low, fullest = first, work
    high = low + width
    for task in range(tasks):
        day = population.keys[mother, task]
        parent = mother if low <= day < high else father
        child.keys[task] = population.keys[parent, task] + span * (
            int(day >= low) + int(day >= high)
        )
        child.modes[task] = population.modes[parent, task]
    for _ in range(0 if renew else int(np.random.random() * (_MUTATIONS + 1))):
        task = int(np.random.random() * tasks)
        child.keys[task] += int((np.random.random() - 0.5) * 2 * span * np.random.random())
        task = int(np.random.random() * tasks)
        child.modes[task] = int(np.random.random() * population.choices[task])
        other = int(np.random.random() * tasks)
        child.order[task], child.order[other] = child.order[other], child.order[task]
    return worst


@inner
def turn_round(child: Child) -> None:
    """For a pass the other way in time: what finished last goes first."""
    for task in range(len(child.keys)):
        child.keys[task] = -child.events[2 * task + 1]


@helper
def admit(links: Links, population: Population, child: Child, member: int, extra: float) -> float:
    """Put a placed child in the stead of its twin, or else of that member, if it is no worse.
    Returns its score: its length, its lateness and `extra`.
    """
    events, tasks, length, score = child.events, len(child.keys), 0, extra
    for start in range(0, 2 * tasks, 2):
        length, child.keys[start // 2] = max(length, events[start + 1]), events[start]
        late = max(events[start] - links.last[start], events[start + 1] - links.last[start + 1])
        score += _LATE_DAY * max(0, late)
    score += length
    scores = population.scores
    if score > scores[member]:
        return float(score)
    nearest = population.apart * tasks
    for other in range(len(scores) if scores[member] < np.inf else 0):
        distance = 0
        for task in range(tasks):
            distance += abs(population.keys[other, task] - child.keys[task])
        if distance <= population.apart * tasks and scores[other] < score:
            return float(score)
        if distance <= nearest:
            member, nearest = other, distance
    if score <= scores[member]:
        scores[member] = score
        for task in range(tasks):
            population.keys[member, task] = child.keys[task]
            population.modes[member, task] = child.modes[task]
    return float(score)
