"""Pick the moves that the prices of the staffing LP say could save money."""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import compiled, inner
from flexdash.solver.kernels.moves import LONGEST_MOVE, move, widen


class Market(NamedTuple):
    task: Ints  # per load
    pool: Ints
    hours: Floats
    day_cap: Floats
    cover: Floats  # per load and day
    day_price: Floats  # per pool and day
    penalty: float  # per uncovered hour


@inner
def cheapest_fill(market: Market, load: int, start: int, finish: int) -> float:
    """What a load costs in the cheapest days of a window, if their prices held."""
    prices, hours = market.day_price[market.pool[load]], market.hours[load]
    cost, floor = 0.0, -np.inf
    while hours > 1e-9:
        price, days = market.penalty, 0
        for day in range(start, finish):
            if floor < prices[day] < price:
                price, days = prices[day], 1
            elif prices[day] == price:
                days += 1
        taken = hours if price == market.penalty else min(hours, days * market.day_cap[load])
        cost, hours, floor = cost + taken * price, hours - taken, price
    return cost


@compiled
def propose(
    network: Network,
    market: Market,
    events: Ints,
    hurried: bool,
    order: Ints,
    changes: Ints,
    trials: Ints,
    promise: Floats,
    displaced: Floats,
) -> int:
    """Try event order[i] by changes[i]; fill `trials` with those that promise a saving.

    The promise is the saving if no price reacted. By duality the true saving is never more.
    `displaced` is the hours that would have to move. Returns the number of trials.
    """
    moved = np.empty(LONGEST_MOVE * len(events) + 1, np.int64)
    count = 0
    for index in range(len(order)):
        trial, moved[-1] = trials[count], 0
        for event in range(len(events)):
            trial[event] = events[event]
        if not move(network, trial, order[index], changes[index], hurried, moved):
            continue
        if not hurried:
            widen(network, trial, index)
        promise[count] = displaced[count] = 0.0
        for load in range(len(market.task)):
            start, finish = 2 * market.task[load], 2 * market.task[load] + 1
            if events[start] != trial[start] or events[finish] != trial[finish]:
                promise[count] += cheapest_fill(market, load, events[start], events[finish])
                promise[count] -= cheapest_fill(market, load, trial[start], trial[finish])
                for day in range(events[start], events[finish]):
                    if not trial[start] <= day < trial[finish]:
                        displaced[count] += market.cover[load, day]
        if promise[count] > 1e-3:
            count += 1
            if count == len(trials):
                break
    return count
