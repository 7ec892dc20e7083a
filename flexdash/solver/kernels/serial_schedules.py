"""Place rigid tasks one by one, each drawing on the resources at a flat rate.

Four resources share a 64-bit word, with a guard bit above each. One subtraction then tests all
four: a guard that is gone has been borrowed from.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Ints
from flexdash.solver.kernels.breeding import (
    Child,
    Links,
    Population,
    admit,
    conceive,
    earliest,
    put_in_order,
    turn_round,
)
from flexdash.solver.kernels.compiler import compiled, helper

PER_WORD, BITS = 4, 15
FULL = (1 << (BITS - 1)) - 1  # the amount that stands for a resource's highest capacity
GUARDS = sum((FULL + 1) << (BITS * index) for index in range(PER_WORD))


class Resources(NamedTuple):
    duration: Ints  # per task and mode
    need: Ints  # per task, mode and word
    capacity: Ints  # per word and day, with the guards set


@helper
def place(links: Links, resources: Resources, child: Child, free: Ints, used: int) -> int:
    """Give each task the first days with room. `free` is as the capacity from day `used` on;
    returns the same for the next call."""
    words, days = free.shape
    for word in range(words):
        for day in range(min(used, days)):
            free[word, day] = resources.capacity[word, day]
    put_in_order(links, child)
    events, need, length = child.events, resources.need, 0
    for task in child.order:
        mode = child.modes[task]
        duration = resources.duration[task, mode]
        start = max(
            earliest(links, events, 2 * task), earliest(links, events, 2 * task + 1) - duration
        )
        word = fitting = 0
        while fitting < words and start + duration <= days:
            wanted, day, clear, was = need[task, mode, word], start + duration - 1, start, start
            while day >= clear:
                if (free[word, day] - wanted) & GUARDS == GUARDS:
                    day -= 1
                    continue
                clear, start = start + duration, day + 1
                day = start + duration - 1
                if day >= days:
                    break
            fitting, word = (
                (fitting + 1 if start == was else 1),
                (word + 1 if word + 1 < words else 0),
            )
        for word in range(words if start + duration <= days else 0):
            for day in range(start, start + duration):
                free[word, day] -= need[task, mode, word]
        events[2 * task], events[2 * task + 1] = start, start + duration
        length = max(length, start + duration)
    return length


@compiled
def evolve(
    forward: Links,
    backward: Links,
    resources: Resources,
    population: Population,
    child: Child,
    best: Ints,
    births: int,
    seed: int,
) -> None:
    """Breed schedules, shorter ones replacing longer. `best` is kept as the best one's events."""
    np.random.seed(seed)
    free = np.empty(resources.capacity.shape, np.int64)
    used, record = len(resources.capacity[0]), np.inf
    for score in population.scores:
        record = min(record, score)
    for _ in range(births):
        member = conceive(population, child)
        for turn in range(3):
            if turn:
                turn_round(child)
            used = place(backward if turn == 1 else forward, resources, child, free, used)
        score = admit(forward, population, child, member, 0.0)
        if score < record:
            record = score
            for event in range(len(best)):
                best[event] = child.events[event]
