"""Improve a schedule one move at a time, each move priced exactly by the staffing LP."""

from collections.abc import Iterator

import numpy as np

from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.proposals import Market, propose
from flexdash.solver.staffing.staffer import Staffer, Staffing

_TRIALS_AT_ONCE = 200


def descend(
    instance: Instance,
    network: Network,
    staffer: Staffer,
    current: Staffing,
    rng: np.random.Generator,
    budget: Budget,
    tried: set[bytes],
) -> Iterator[Staffing]:
    """Yield the best staffing so far after each trial, until no new move improves it.

    Moves in `tried` are passed over: one that has failed mostly fails again after a change
    elsewhere in the schedule.
    """
    loads, events = instance.loads, np.arange(len(current.events))
    hurried, length = bool(network.must_hurry.any()), current.events.max()
    outward = np.where(events % 2, 1, -1)
    # With free starts, only a wider window can save anything.
    steps = (1, -1, 2, -2) if hurried else (1, 2, 3)
    moved, changes = np.tile(events, len(steps)), np.concatenate([n * outward for n in steps])
    trials = np.empty((_TRIALS_AT_ONCE, len(events)), dtype=np.int64)
    promise, displaced = np.empty(len(trials)), np.empty(len(trials))
    while True:
        market = Market(
            loads.task,
            loads.pool,
            loads.hours,
            loads.day_cap,
            current.cover,
            current.day_price,
            staffer.penalty,
        )
        order = rng.permutation(len(moved))
        count = propose(
            network,
            market,
            current.events,
            hurried,
            moved[order],
            changes[order],
            trials,
            promise,
            displaced,
        )
        # Savings that need few hours to move are the ones that most often hold.
        for index in np.argsort(-promise[:count] / (5 + displaced[:count]) ** 2):
            change = trials[index] != current.events
            key = np.flatnonzero(change).tobytes() + trials[index][change].tobytes()
            if key in tried or trials[index].max() < length:
                continue
            better = staffer.staff(trials[index], budget, below=current.cost - 1e-3)
            yield better or current
            if better:
                current = better
                break
            tried.add(key)
        else:
            return
