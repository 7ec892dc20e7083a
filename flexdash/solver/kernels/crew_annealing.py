"""Anneal a timesheet towards one a foreman would accept, by moves that never raise its cost.

A *swap* trades hours between two loads and leaves every person's day as it was. A *hand-over*
moves hours of one load to another day, or to a person who does them at the same price.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.kernels.compiler import compiled, inner

PERSON, SHARE = 3.0, 0.4  # for each person on a load; times the root of their hours on it
ENTRY, BREAK = 0.7, 0.35  # for each line of the timesheet; for joining or leaving a load
SLIVER, UNEVEN = 4.0, 0.025  # for a line under an hour, twice under half; per squared day's hours
HEADCOUNT, MOVED = 60.0, 10.0  # for each place too many; for each wished hour not kept


class Crews(NamedTuple):
    """Load l has a cell per member of its pool and day of its window, from offset[l] on."""

    offset: Ints
    start: Ints
    days: Ints
    pool: Ints
    skill: Ints
    rate_cap: Floats
    members: Ints  # per pool and rank: an actor
    size: Ints  # per pool
    rank: Ints  # per pool and actor, or -1
    theta: Floats  # per actor and pool
    price: Floats  # per actor: of a normal hour
    day_cap: Floats  # per actor and day
    week_cap: Floats  # per actor and week: up to here, more hours are legal and not overtime
    week_of: Ints
    places: Ints  # per skill
    running: Ints  # loads, grouped by pool and day
    running_at: Ints
    wished: Floats  # per cell


class Sheet(NamedTuple):
    hours: Floats  # per cell
    person_hours: Floats  # per load and rank
    cover: Floats  # per load and day
    day_hours: Floats
    week_hours: Floats
    filled: Ints  # places, per skill and day
    lines: Ints  # (load, rank, day) of every cell with hours; lines[-1, 0] is their number
    line_of: Ints  # per cell


@inner
def add(crews: Crews, sheet: Sheet, load: int, rank: int, day: int, hours: float) -> float:
    """Change one cell. Returns the change in untidiness."""
    pool, skill, index = crews.pool[load], crews.skill[load], day - crews.start[load]
    actor, cell = crews.members[pool, rank], crews.offset[load] + rank * crews.days[load] + index
    old, old_total = sheet.hours[cell], sheet.person_hours[load, rank]
    new = old + hours if old + hours > 1e-9 else 0.0
    total = old_total + hours if old_total + hours > 1e-8 else 0.0
    change = PERSON * (int(total > 0) - int(old_total > 0))
    change += SHARE * (np.sqrt(total) - np.sqrt(old_total))
    change += SLIVER * (
        int(0 < new < 0.5) + int(0 < new < 1) - int(0 < old < 0.5) - int(0 < old < 1)
    )
    change += UNEVEN * hours * (2 * sheet.day_hours[actor, day] + hours)
    change += MOVED * (min(old, crews.wished[cell]) - min(new, crews.wished[cell]))
    sheet.hours[cell], sheet.person_hours[load, rank] = new, total
    sheet.cover[load, day] += hours * crews.theta[actor, pool]
    sheet.day_hours[actor, day] += hours
    sheet.week_hours[actor, crews.week_of[day]] += hours
    sign = int(new > 0) - int(old > 0)
    if sign:
        beside = int(index > 0 and sheet.hours[cell - 1] > 0)
        beside += int(index + 1 < crews.days[load] and sheet.hours[cell + 1] > 0)
        change += sign * (ENTRY + BREAK * (2 - 2 * beside))
        if sheet.filled[skill, day] + max(sign, 0) > crews.places[skill]:
            change += sign * HEADCOUNT
        sheet.filled[skill, day] += sign
        lines, count = sheet.lines, sheet.lines[-1, 0]
        line = count
        if sign < 0:  # the last line takes the place of this one
            line = sheet.line_of[cell]
            load, rank, day = lines[count - 1, 0], lines[count - 1, 1], lines[count - 1, 2]
            cell = crews.offset[load] + rank * crews.days[load] + day - crews.start[load]
        lines[line, 0], lines[line, 1], lines[line, 2] = load, rank, day
        sheet.line_of[cell], lines[-1, 0] = line, count + sign
    return float(change)


@compiled
def enter(crews: Crews, sheet: Sheet, cells: Ints, hours: Floats) -> None:
    for line in range(len(hours)):
        add(crews, sheet, cells[line, 0], cells[line, 1], cells[line, 2], hours[line])


@inner
def pick(count: int) -> int:
    return int(np.random.random() * count)


@compiled
def tidy(crews: Crews, sheet: Sheet, moves: int, temperature: float, seed: int) -> None:
    np.random.seed(seed)
    cells, amounts = np.empty((4, 3), np.int64), np.empty(4)
    days = sheet.day_hours.shape[1]
    for _ in range(moves):
        line = pick(sheet.lines[-1, 0])
        load, rank, day = sheet.lines[line, 0], sheet.lines[line, 1], sheet.lines[line, 2]
        pool, start, length = crews.pool[load], crews.start[load], crews.days[load]
        actor, kind = crews.members[pool, rank], np.random.random()
        theta = crews.theta[actor, pool]
        most = sheet.hours[crews.offset[load] + rank * length + day - start]
        day2 = day if np.random.random() < 0.3 else start + pick(length)
        if day2 != day:
            most = min(most, (crews.rate_cap[load] - sheet.cover[load, day2]) / theta)
        rank2, size = rank, 2
        if kind < 0.3:  # hand-over
            if kind < 0.15:
                rank2 = pick(crews.size[pool])
            actor2 = crews.members[pool, rank2]
            ratio = theta / crews.theta[actor2, pool]
            if abs(crews.price[actor2] * ratio - crews.price[actor]) > 1e-10:
                continue
            most = min(most, (crews.day_cap[actor2, day2] - sheet.day_hours[actor2, day2]) / ratio)
            week = crews.week_of[day2]
            if actor2 != actor or week != crews.week_of[day]:
                most = min(
                    most, (crews.week_cap[actor2, week] - sheet.week_hours[actor2, week]) / ratio
                )
            if np.random.random() < 0.4:
                most = min(most, (sheet.day_hours[actor, day] - sheet.day_hours[actor2, day2]) / 2)
            if actor2 == actor and day2 == day:
                continue
        else:  # swap with another person in the pool, or with the same person's other work
            pool2 = pool if kind < 0.85 else pick(len(crews.size))
            group = pool2 * days + day2
            count = crews.running_at[group + 1] - crews.running_at[group]
            if count == 0 or crews.rank[pool2, actor] < 0:
                continue
            load2 = crews.running[crews.running_at[group] + pick(count)]
            start2, length2 = crews.start[load2], crews.days[load2]
            if load2 == load or not start2 <= day < start2 + length2:
                continue
            other, first = crews.rank[pool2, actor], crews.offset[load2] + day2 - start2
            if kind < 0.7:
                other = pick(crews.size[pool])
                for _step in range(crews.size[pool]):
                    if sheet.hours[first + other * length2] > 0:
                        break
                    other = other + 1 if other + 1 < crews.size[pool] else 0
                rank2 = other
            ratio = theta / crews.theta[crews.members[pool, rank2], pool]
            most = min(most, sheet.hours[first + other * length2] / ratio)
            if day2 != day:
                room = crews.rate_cap[load2] - sheet.cover[load2, day]
                most = min(most, room / crews.theta[actor, pool2])
            cells[2, 0], cells[2, 1], cells[2, 2] = load2, other, day2
            cells[3, 0], cells[3, 1], cells[3, 2] = load2, crews.rank[pool2, actor], day
            amounts[2], amounts[3], size = -most * ratio, most, 4
        if most < 1e-7:
            continue
        cells[0, 0], cells[0, 1], cells[0, 2] = load, rank, day
        cells[1, 0], cells[1, 1], cells[1, 2] = load, rank2, day2
        amounts[0], amounts[1] = -most, most * ratio
        change = 0.0
        for i in range(size):
            change += add(crews, sheet, cells[i, 0], cells[i, 1], cells[i, 2], amounts[i])
        if change > -temperature * np.log(np.random.random() + 1e-300):
            for i in range(size - 1, -1, -1):
                add(crews, sheet, cells[i, 0], cells[i, 1], cells[i, 2], -amounts[i])
