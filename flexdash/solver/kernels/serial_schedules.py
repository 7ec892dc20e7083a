"""Serial schedule generation with forward-backward improvement, inside a genetic search.

This is the known strong method when tasks are rigid and capacity is tight (Valls, Ballestín and
Quintanilla, 2005). Each task draws on the resources at a flat rate.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import compiled


class Resources(NamedTuple):
    work: Floats  # per task and resource
    peak: Floats  # per resource: no task draws more in a day
    capacity: Floats  # per day and resource


@compiled
def place(
    network: Network, resources: Resources, priority: Floats, events: Ints, end: int, free: Floats
) -> None:
    """Give each task, lowest priority first, the first days with room, at the duration it has in
    `events`. With `end` above 0, work backwards from that day instead."""
    tasks, kinds = resources.work.shape
    days = len(free)
    backward = end > 0
    arcs, others = (network.out_of, network.target) if backward else (network.into, network.source)
    next_arcs, nexts = (
        (network.into, network.source) if backward else (network.out_of, network.target)
    )
    lags = network.target_lag if backward else network.source_lag
    waiting, need, ready = np.zeros(tasks, np.int64), np.empty(kinds), 0
    for task in range(tasks):
        for arc in range(arcs[2 * task], arcs[2 * task + 2]):
            waiting[task] += others[arc] // 2 != task
    for _ in range(tasks):
        task = -1
        for other in range(tasks):
            if waiting[other] == 0 and (task < 0 or priority[other] < priority[task]):
                task = other
        first, duration = 2 * task, events[2 * task + 1] - events[2 * task]
        if backward:
            start = min(end - duration, max(network.last[first], events[first]))
        else:
            start = max(network.first[first], network.first[first + 1] - duration)
        for side in range(2):
            for arc in range(arcs[first + side], arcs[first + side + 1]):
                if others[arc] // 2 != task:
                    if backward:
                        start = min(start, events[others[arc]] - lags[arc] - side * duration)
                    else:
                        start = max(start, events[others[arc]] + lags[arc] - side * duration)
        for kind in range(kinds):
            need[kind] = min(resources.work[task, kind] / max(1, duration), resources.peak[kind])
        checked = 0
        while checked < duration and start >= 0 and start + duration <= days:
            day, short = start + (checked if backward else duration - 1 - checked), False
            while ready <= day:  # capacity is copied only as far as the schedule reaches
                for kind in range(kinds):
                    free[ready, kind] = resources.capacity[ready, kind] + 1e-7
                ready += 1
            for kind in range(kinds):
                short |= need[kind] > free[day, kind]
            checked += 1
            if short:
                start, checked = (day - duration if backward else day + 1), 0
        if checked == duration:
            for day in range(start, start + duration):
                for kind in range(kinds):
                    free[day, kind] -= need[kind]
        events[first], events[first + 1], waiting[task] = start, start + duration, -1
        for arc in range(next_arcs[first], next_arcs[first + 2]):
            waiting[nexts[arc] // 2] -= nexts[arc] // 2 != task


@compiled
def evolve(
    network: Network, resources: Resources, population: Ints, scores: Floats, births: int, seed: int
) -> None:
    """Breed schedules, shorter ones replacing longer. One with an infinite score is rebuilt."""
    np.random.seed(seed)
    size, tasks = len(population), len(network.shortest)
    child, priority = np.empty(2 * tasks, np.int64), np.empty(tasks)
    free = np.empty(resources.capacity.shape)
    for _ in range(births):
        worst = 0
        for index in range(size):
            worst = index if scores[index] > scores[worst] else worst
        renew = scores[worst] == np.inf
        mother = population[worst if renew else int(np.random.random() * size)]
        father = mother if renew else population[int(np.random.random() * size)]
        span = 1
        for day in mother:
            span = max(span, day)
        # A stretch of the mother's days stays together; the father orders the rest.
        low = np.random.random() * span
        high = low + np.random.random() * span * 0.6
        shake = 0.0 if renew else 2.0 / tasks
        for task in range(tasks):
            day, own = mother[2 * task], low <= mother[2 * task] < high
            parent = mother if own else father
            duration = parent[2 * task + 1] - parent[2 * task]
            priority[task] = parent[2 * task] + np.random.random()
            priority[task] += span * ((day >= low) + (day >= high))
            if np.random.random() < shake:
                priority[task] += (np.random.random() - 0.5) * 2 * span
            if np.random.random() < shake:
                spread = network.longest[task] - network.shortest[task] + 1
                duration = network.shortest[task] + int(np.random.random() * spread)
            child[2 * task], child[2 * task + 1] = 0, duration
        score, length = 0.0, 0
        for turn in range(3):
            place(network, resources, priority, child, length if turn == 1 else 0, free)
            score, length = 0.0, 1
            for task in range(tasks):
                start, finish = child[2 * task], child[2 * task + 1]
                priority[task] = (start if turn else -finish) + np.random.random()
                length = max(length, finish)
                score += 10 * max(
                    0, start - network.last[2 * task], finish - network.last[2 * task + 1]
                )
        score += length
        twin = False
        for index in range(size):
            if scores[index] == score and not renew:
                differences = 0
                for event in range(0, 2 * tasks, 2):
                    differences += population[index, event] != child[event]
                twin |= differences <= tasks // 8
        if score <= scores[worst] and not twin:
            scores[worst] = score
            for event in range(2 * tasks):
                population[worst, event] = child[event]
