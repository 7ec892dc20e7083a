"""Anneal the windows against a smooth stand-in for cost.

Cost is convex in the daily load, so flat is cheap. Each load counts on a few rows (its skill,
the whole team), and a row's day costs curve × load² / 2 + slope × load.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import compiled, inner
from flexdash.solver.kernels.moves import LONGEST_MOVE, move


class Landscape(NamedTuple):
    loads_of: Ints  # the loads of task i are loads_of[i] to loads_of[i + 1]
    hours: Floats  # per load
    day_cap: Floats
    pool: Ints
    pool_cap: Floats  # per pool and day
    rows: Ints  # per pool: the rows it counts on
    curve: Floats  # per row and day
    pool_curve: Floats  # per pool and day: the sum over its rows
    penalty: float  # per hour that does not fit
    length: int  # plans that end sooner are penalised


class Levels(NamedTuple):
    events: Ints
    cover: Floats  # per load and day
    left_out: Floats  # per load
    price: Floats  # per row and day: slope + curve × load


@inner
def shift(land: Landscape, state: Levels, load: int, start: int, finish: int, sign: float) -> float:
    """Add a load's cover to the rows, or take it off. Returns the change in cost."""
    pool, change = land.pool[load], sign * land.penalty * state.left_out[load]
    for day in range(start, finish):
        hours = sign * state.cover[load, day]
        if hours != 0:
            for index in range(land.rows.shape[1]):
                row = land.rows[pool, index]
                rise = land.curve[row, day] * hours
                change += (state.price[row, day] + 0.5 * rise) * hours
                state.price[row, day] += rise
    return float(change)


@inner
def pour(land: Landscape, state: Levels, load: int, start: int, finish: int, price: Floats) -> None:
    """Spread a load so that its last hour costs the same on every day it uses."""
    pool, cover, left = land.pool[load], state.cover[load], land.hours[load]
    curve, caps, cap = land.pool_curve[pool], land.pool_cap[pool], land.day_cap[load]
    for day in range(start, finish):
        price[day], cover[day] = 0.0, -1.0  # -1: not settled yet
        for index in range(land.rows.shape[1]):
            price[day] += state.price[land.rows[pool, index], day]
    while True:
        width, level = 0.0, left
        for day in range(start, finish):
            if cover[day] < 0:
                width += 1 / curve[day]
                level += price[day] / curve[day]
        if width == 0:
            break
        level /= width
        under = over = 0.0
        for day in range(start, finish):
            if cover[day] < 0:
                hours = (level - price[day]) / curve[day]
                under += max(0.0, -hours)
                over += max(0.0, hours - min(cap, caps[day]))
        # The side that is further out stays at its bound (Bitran and Hax, 1981).
        for day in range(start, finish):
            if cover[day] < 0:
                hours, most = (level - price[day]) / curve[day], min(cap, caps[day])
                if under == over or (hours < 0 if under > over else hours > most):
                    cover[day] = min(max(hours, 0.0), most)
                    left -= cover[day]
    state.left_out[load] = max(0.0, left)


@compiled
def fill(land: Landscape, state: Levels) -> None:
    """Pour every load into an empty state."""
    scratch = np.empty(state.cover.shape[1])
    for task in range(len(land.loads_of) - 1):
        start, finish = state.events[2 * task], state.events[2 * task + 1]
        for load in range(land.loads_of[task], land.loads_of[task + 1]):
            pour(land, state, load, start, finish, scratch)
            shift(land, state, load, start, finish, 1.0)


@compiled
def anneal(
    network: Network,
    land: Landscape,
    state: Levels,
    hurried: bool,
    movable: Ints,
    moves: int,
    temperature: float,
    seed: int,
) -> None:
    np.random.seed(seed)
    events, tasks = state.events, len(network.shortest)
    trial, touched = events.copy(), np.empty(tasks, np.int64)
    moved, last_touch = np.empty(2 * LONGEST_MOVE * len(events) + 2, np.int64), np.zeros(tasks)
    scratch, old_left = np.empty(state.cover.shape[1]), np.empty(len(land.hours))
    old_cover, length = np.empty(state.cover.shape), 0
    for day in events:
        length = max(length, day)
    for turn in range(1, moves + 1):
        event, kind = movable[int(np.random.random() * len(movable))], np.random.random()
        days = 1 + int(np.random.random() ** 4 * min(LONGEST_MOVE, 2 + land.length // 8))
        days *= 1 if np.random.random() < 0.5 else -1
        moved[0], moved[-1] = event, 1
        valid = kind < 0.1 or move(network, trial, event, days, hurried, moved)
        if valid and kind > 0.65 and not hurried and trial[event ^ 1] == events[event ^ 1]:
            move(network, trial, event ^ 1, days, hurried, moved)
        count, new_length, held_the_end = 0, 0, False
        for index in range(tasks if hurried else moved[-1]):
            task = index if hurried else moved[index] // 2
            start, finish = 2 * task, 2 * task + 1
            same = trial[start] == events[start] and trial[finish] == events[finish]
            if last_touch[task] < turn and (task == event // 2 or not same):
                touched[count], last_touch[task], count = task, turn, count + 1
                new_length = max(new_length, trial[finish])
                held_the_end |= events[finish] == length
        if not held_the_end:
            new_length = max(new_length, length)
        for task in range(tasks if new_length < length else 0):
            new_length = max(new_length, trial[2 * task + 1])
        if valid and new_length >= length:
            change = -land.penalty * 1e6 * (new_length - length)
            for task in touched[:count]:
                start, finish = events[2 * task], events[2 * task + 1]
                for load in range(land.loads_of[task], land.loads_of[task + 1]):
                    change += shift(land, state, load, start, finish, -1.0)
                    old_left[load] = state.left_out[load]
                    for day in range(start, finish):
                        old_cover[load, day] = state.cover[load, day]
            for task in touched[:count]:
                start, finish = trial[2 * task], trial[2 * task + 1]
                for load in range(land.loads_of[task], land.loads_of[task + 1]):
                    pour(land, state, load, start, finish, scratch)
                    change += shift(land, state, load, start, finish, 1.0)
            if change < -temperature * np.log(np.random.random() + 1e-300):
                length = new_length
                for task in touched[:count]:
                    events[2 * task], events[2 * task + 1] = trial[2 * task], trial[2 * task + 1]
                continue
            for task in touched[:count]:
                start, finish = events[2 * task], events[2 * task + 1]
                for load in range(land.loads_of[task], land.loads_of[task + 1]):
                    shift(land, state, load, trial[2 * task], trial[2 * task + 1], -1.0)
                    state.left_out[load] = old_left[load]
                    for day in range(start, finish):
                        state.cover[load, day] = old_cover[load, day]
                    shift(land, state, load, start, finish, 1.0)
        for task in touched[:count]:
            trial[2 * task], trial[2 * task + 1] = events[2 * task], events[2 * task + 1]
