"""Anneal a timesheet by short chains of transfers.

A *transfer* takes hours off one cell, and gives another cell of the same load as many steps as
the load then lacks. The next in a chain relieves whoever has just been given more.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import compiled, inner
from flexdash.solver.kernels.shifts.tally import (
    BREACH,
    COST,
    NOISE,
    STRAIN,
    WASTE,
    Grid,
    Limits,
    Strains,
    Tally,
    book,
    day_breach,
    load_breach,
    slot_breach,
)
from flexdash.solver.kernels.shifts.windows import push

_LONGEST_CHAIN, _MOST_PUSHED = 6, 64
_SOURCE, _TARGET = range(2)


class Weights(NamedTuple):
    """Of each total, against the strain."""

    cost: float
    waste: float
    breach: float
    ceiling: float  # of the cost: only mending a breach may pass it
    temperature: float


@inner
def pick(count: int) -> int:
    return int(np.random.random() * count)


@inner
def actor_of(grid: Grid, cell: int) -> int:
    return int(grid.members[grid.pool[grid.cell[cell, 0]], grid.cell[cell, 1]])


@inner
def cell_at(grid: Grid, load: int, rank: int, day: int) -> int:
    index = day - grid.first[load]
    if rank < 0 or not 0 <= index < grid.days[load]:
        return -1
    return int(grid.offset[load] + rank * grid.days[load] + index)


@inner
def in_trouble(grid: Grid, limits: Limits, tally: Tally, cell: int) -> bool:
    load, day, actor = grid.cell[cell, 0], grid.cell[cell, 2], actor_of(grid, cell)
    week, skill = grid.week_of[day], grid.skill[load]
    breach = load_breach(limits, load, tally.useful[load])
    breach += day_breach(limits, tally.day_hours[actor, day], limits.day_cap[actor, day])
    breach += slot_breach(limits, tally, load, grid.slots[load] + day - grid.first[load])
    is_over = tally.week_hours[actor, week] > limits.week_cap[actor] + NOISE
    is_crowded = tally.filled[skill, day] > limits.places[skill]
    return bool(breach > 0 or is_over or is_crowded or tally.days_left[actor, week] < 0)


@inner
def some_day(events: Ints, task: int) -> int:
    """In the window, or just outside it."""
    start, finish = events[2 * task], events[2 * task + 1]
    return int(start - 1 + pick(finish - start + 2))


@inner
def some_target(grid: Grid, tally: Tally, events: Ints, cell: int) -> int:
    load, rank, day = grid.cell[cell, 0], grid.cell[cell, 1], grid.cell[cell, 2]
    chance = np.random.random()
    if chance < 0.55:  # someone else, and most often someone who is on the load already
        for _ in range(1 if chance < 0.2 else 4):
            rank = pick(grid.size[grid.pool[load]])
            if tally.person_hours[load, rank] > NOISE and rank != grid.cell[cell, 1]:
                break
    if chance >= 0.55 or np.random.random() < 0.5:
        day = some_day(events, grid.task[load])
    return cell_at(grid, load, rank, day)


@inner
def some_line(grid: Grid, tally: Tally, load: int, but: int) -> int:
    first, count = grid.offset[load], grid.offset[load + 1] - grid.offset[load]
    index = pick(count)
    for _ in range(count):
        if tally.hours[first + index] > 0 and first + index != but:
            return int(first + index)
        index = index + 1 if index + 1 < count else 0
    return -1


@inner
def other_line(grid: Grid, tally: Tally, actor: int, day: int, load: int) -> int:
    """One of a person's lines of a day, on another load."""
    found, seen, cell = -1, 0, tally.head[actor, day]
    while cell >= 0:
        if grid.cell[cell, 0] != load:
            seen += 1
            if seen == 1 or pick(seen) == 0:
                found = cell
        cell = tally.after[cell]
    return found


@inner
def some_hours(grid: Grid, limits: Limits, tally: Tally, source: int, target: int) -> float:
    """How much to move: all, a little, or just what fills or relieves a day or a week."""
    load, chance = grid.cell[source, 0], np.random.random()
    giver, day = actor_of(grid, source), grid.cell[source, 2]
    taker, day2 = actor_of(grid, target), grid.cell[target, 2]
    ratio = grid.theta[taker, grid.pool[load]] / grid.theta[giver, grid.pool[load]]
    if grid.wished[target] > tally.hours[target] + NOISE and np.random.random() < 0.4:
        return float(ratio * (grid.wished[target] - tally.hours[target]))
    if 0 < grid.wished[source] < tally.hours[source] - NOISE and np.random.random() < 0.4:
        return float(tally.hours[source] - grid.wished[source])
    if chance < 0.3:
        return float(tally.hours[source])
    if chance < 0.45:
        return max(limits.step, 0.25) * (1 + pick(2))
    if chance < 0.55:
        return max(limits.step, 1.0) * (1 + pick(int(tally.hours[source]) + 1))
    band = min(1, limits.band_start.shape[1] - 1)
    if chance < 0.65:
        hours = (tally.day_hours[giver, day] - tally.day_hours[taker, day2]) / 2
    elif chance < 0.75:
        full = min(limits.day_cap[taker, day2], 8.0 + pick(4))
        hours = ratio * (full - tally.day_hours[taker, day2])
    elif chance < 0.83:
        hours = tally.day_hours[giver, day] - min(limits.day_cap[giver, day], 8.0 + pick(4))
    elif chance < 0.89:
        week = grid.week_of[day2]
        hours = ratio * (limits.band_start[taker, band] - tally.week_hours[taker, week])
    elif chance < 0.94:
        hours = tally.week_hours[giver, grid.week_of[day]] - limits.band_start[giver, band]
    else:
        room = limits.rate[load] - tally.cover[grid.slots[load] + day2 - grid.first[load]]
        hours = room / grid.theta[giver, grid.pool[load]]
    return float(hours)


@inner
def plan_chain(
    grid: Grid, limits: Limits, tally: Tally, events: Ints, chain: Ints, source: int
) -> int:
    """Fill in the transfers that begin at a line. Returns their number."""
    target, count, length = some_target(grid, tally, events, source), 0, 1 + pick(5) // 2 + pick(2)
    first_actor, first_day = actor_of(grid, source), grid.cell[source, 2]
    while target >= 0 and target != source:
        actor, day = actor_of(grid, target), grid.cell[target, 2]
        if limits.day_cap[actor, day] <= 0:
            break
        chain[count, _SOURCE], chain[count, _TARGET] = source, target
        count += 1
        if count == min(length, 3):
            break
        if actor != first_actor and np.random.random() < 0.3:  # relieve the week, not the day
            first_day = day = min(max(day - 4 + pick(9), 0), tally.head.shape[1] - 1)
        source = other_line(grid, tally, actor, day, grid.cell[target, 0])
        if source < 0:
            break
        load = grid.cell[source, 0]
        target = cell_at(grid, load, grid.rank[grid.pool[load], first_actor], first_day)
        if target < 0 or count + 1 < min(length, 3) or np.random.random() < 0.25:
            target = some_target(grid, tally, events, source)
    return count


@inner
def plan_crew_move(grid: Grid, tally: Tally, events: Ints, chain: Ints, cell: int) -> int:
    """Everyone on a load goes from one day to another."""
    load, day, count = grid.cell[cell, 0], grid.cell[cell, 2], 0
    day2 = some_day(events, grid.task[load])
    if day2 == day or cell_at(grid, load, 0, day2) < 0:
        return 0
    for rank in range(grid.size[grid.pool[load]]):
        source = cell_at(grid, load, rank, day)
        if tally.hours[source] > 0 and count < len(chain):
            chain[count, _SOURCE], chain[count, _TARGET] = source, source + day2 - day
            count += 1
    return count


@inner
def plan_top_up(grid: Grid, limits: Limits, tally: Tally, chain: Ints, cell: int) -> float:
    """Bring a line, or a companion's, up to a shift. Returns the least hours to give it."""
    load, day = grid.cell[cell, 0], grid.cell[cell, 2]
    if np.random.random() < 0.5:
        cell = cell_at(grid, load, pick(grid.size[grid.pool[load]]), day)
    source = some_line(grid, tally, load, cell) if np.random.random() < 0.8 else -1
    chain[0, _SOURCE], chain[0, _TARGET] = source, cell
    least = max(limits.shift - tally.day_hours[actor_of(grid, cell), day], 0.0)
    if limits.supervised_below > 0 or limits.crew[load, 0] > 1:
        least = max(least, limits.presence - tally.hours[cell])
    return float(least)


@inner
def plan_fill(grid: Grid, limits: Limits, tally: Tally, events: Ints, chain: Ints) -> int:
    """Give hours to a load that lacks some, and may have no line at all."""
    load = pick(len(limits.hours))
    for _ in range(min(len(limits.hours), 40)):
        if tally.useful[load] < limits.hours[load] - NOISE and grid.size[grid.pool[load]]:
            rank, day = pick(grid.size[grid.pool[load]]), some_day(events, grid.task[load])
            chain[0, _SOURCE], chain[0, _TARGET] = -1, cell_at(grid, load, rank, day)
            return int(chain[0, _TARGET] >= 0)
        load = load + 1 if load + 1 < len(limits.hours) else 0
    return 0


@inner
def hours_to_give(
    grid: Grid, limits: Limits, tally: Tally, cell: int, least: float, most: float
) -> float:
    """What its load lacks, as far as the person's day holds it."""
    load, day, actor = grid.cell[cell, 0], grid.cell[cell, 2], actor_of(grid, cell)
    hours = (limits.hours[load] - tally.useful[load]) / grid.theta[actor, grid.pool[load]]
    hours = max(min(hours, limits.day_cap[actor, day] - tally.hours[cell], most), least)
    if hours <= NOISE:
        return 0.0
    return float(limits.step * np.ceil((hours - NOISE) / limits.step) if limits.step else hours)


@inner
def hours_to_take(limits: Limits, wanted: float, there: float) -> float:
    if limits.step:
        wanted = limits.step * np.floor(wanted / limits.step + np.random.random() * 0.999 + 1e-6)
    return there if wanted > there - 1e-3 else wanted if wanted > 1e-3 else 0.0


@inner
def fits(grid: Grid, network: Network, tally: Tally, events: Ints, log: Ints, cell: int) -> bool:
    start, day = 2 * grid.task[grid.cell[cell, 0]], grid.cell[cell, 2]
    if tally.hours[cell] == 0 or events[start] <= day < events[start + 1]:
        return True
    is_after = int(day >= events[start])
    return push(network, tally.worked, events, log, start + is_after, day + is_after)


@compiled
def enter(
    grid: Grid, limits: Limits, strains: Strains, tally: Tally, cells: Ints, hours: Floats
) -> None:
    for line in range(len(cells)):
        book(grid, limits, strains, tally, cells[line], hours[line])


@compiled
def anneal(
    grid: Grid,
    limits: Limits,
    strains: Strains,
    tally: Tally,
    network: Network,
    events: Ints,
    weights: Weights,
    moves: int,
    seed: int,
) -> None:
    np.random.seed(seed)
    chain, log = np.empty((_LONGEST_CHAIN, 2), np.int64), np.empty((_MOST_PUSHED, 2), np.int64)
    booked, totals = np.empty((_LONGEST_CHAIN, 2)), tally.totals
    for _ in range(moves):
        cost, waste, breach, strain = totals[COST], totals[WASTE], totals[BREACH], totals[STRAIN]
        chance, least, most, wanted = np.random.random(), 0.0, np.inf, np.inf
        cell = tally.lines[pick(tally.lines[-1])]
        if breach > 0.1 and tally.lines[-1] and np.random.random() < 0.3:
            for _try in range(20):
                if in_trouble(grid, limits, tally, cell):
                    break
                cell = tally.lines[pick(tally.lines[-1])]
        if not tally.lines[-1] or (breach > 0.1 and chance < 0.05):
            count = plan_fill(grid, limits, tally, events, chain)
        elif chance < 0.13:
            count, least = 1, plan_top_up(grid, limits, tally, chain, cell)
            wanted = least if least and np.random.random() < 0.7 else np.inf
        elif chance < 0.18:
            count = plan_crew_move(grid, tally, events, chain, cell)
        else:
            count = plan_chain(grid, limits, tally, events, chain, cell)
            if count:
                wanted = some_hours(grid, limits, tally, cell, chain[0, _TARGET])
                if count > 1 and np.random.random() < 0.6:
                    wanted = min(wanted, tally.hours[chain[1, _SOURCE]])
        if not count or wanted <= 0:
            continue
        if chain[0, _SOURCE] < 0 and not least and np.random.random() < 0.7:
            target = chain[0, _TARGET]  # fill only what the person's day has room for
            actor, day = actor_of(grid, target), grid.cell[target, 2]
            most = min(limits.day_cap[actor, day], 8.0 + pick(4)) - tally.day_hours[actor, day]
        for index in range(2 * count):
            link, side = index // 2, index % 2
            cell, hours = chain[link, side], 0.0
            if side == _TARGET:
                hours = hours_to_give(grid, limits, tally, cell, least, most)
                wanted = hours if chance >= 0.18 else wanted
            elif cell >= 0:
                hours = -hours_to_take(limits, wanted, tally.hours[cell])
            booked[link, side] = hours
            if hours:
                book(grid, limits, strains, tally, cell, hours)
        rise = weights.cost * (totals[COST] - cost) + weights.waste * (totals[WASTE] - waste)
        rise += weights.breach * (totals[BREACH] - breach) + totals[STRAIN] - strain
        is_kept = rise <= -weights.temperature * np.log(np.random.random() + 1e-300)
        if totals[COST] > max(weights.ceiling, cost + 1e-9) and totals[BREACH] > breach - NOISE:
            is_kept = False
        log[-1, 0] = 0
        for link in range(count):
            is_kept = is_kept and fits(grid, network, tally, events, log, chain[link, _TARGET])
        if is_kept:
            continue
        for index in range(log[-1, 0] - 1, -1, -1):
            events[log[index, 0]] = log[index, 1]
        for index in range(2 * count - 1, -1, -1):
            link, side = index // 2, index % 2
            if booked[link, side]:
                book(grid, limits, strains, tally, chain[link, side], -booked[link, side])
        totals[COST], totals[WASTE], totals[BREACH], totals[STRAIN] = cost, waste, breach, strain
