"""Place tasks one by one with real people, each on the first days where every rule can be kept.

A task's loads are filled from the start of its window, in up to three passes: its own people in
normal hours, the same with overtime, then anyone who holds the skill. Its *haste* is the pass
that it begins with.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.kernels.allowances import Allowances, book, hours_free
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
from flexdash.solver.kernels.compiler import compiled, helper, inner

PASSES = 3
_NOTHING = 1e-6  # hours
_WHOLE_DAY = 0.8  # of a person's longest: less makes poor use of a place


class Workforce(NamedTuple):
    loads_of: Ints  # the loads of task i are loads_of[i] to loads_of[i + 1]
    hours: Floats  # per load
    rate_cap: Floats
    pool: Ints
    cells: Ints  # per load: where its (day of the window, rank) cells begin, within its task's
    skill: Ints  # per pool
    members: Ints  # per pool and rank: an actor, the most suitable first
    sizes: Ints  # per pool: how many are equally the most suitable, are its own, and are in it
    theta: Floats  # per actor and pool
    rate: Floats  # per actor
    premium: Floats
    longest_day: Floats
    places: Ints  # per skill; 0 if they are not counted
    allowed: Allowances


class Ledger(NamedTuple):
    left: Allowances
    filled: Ints  # places, per skill and day
    lines: Floats  # (actor, load, day, hours, whether it took a place)
    counts: Ints  # of lines, of attempts, and of the attempts at this task
    wages: Floats  # one number
    wanted: Floats  # per load
    has_place: Ints  # per cell: the last attempt that gave it one
    covered: Floats  # per cell of rank 0: the load's cover on that day
    turn: Ints  # per pool: equals take turns, so that none runs out of hours long before the rest


@inner
def fill_day(
    force: Workforce, ledger: Ledger, load: int, day: int, cell: int, sweep: int, fussy: bool
) -> None:
    pool, left, count = force.pool[load], ledger.left, ledger.counts
    skill, equals = force.skill[pool], force.sizes[pool, 0]
    for index in range(force.sizes[pool, 2 if sweep == PASSES - 1 else 1]):
        wanted = min(ledger.wanted[load], force.rate_cap[load] - ledger.covered[cell])
        if wanted < _NOTHING or count[0] == len(ledger.lines):
            return
        rank = index
        if index < equals:
            rank += ledger.turn[pool] - (equals if index + ledger.turn[pool] >= equals else 0)
        actor = force.members[pool, rank]
        if left.day[actor, day] < _NOTHING:
            continue
        new_place = force.places[skill] > 0 and ledger.has_place[cell + rank] != count[1]
        if new_place and ledger.filled[skill, day] >= force.places[skill]:
            continue
        needed = wanted / force.theta[actor, pool]
        hours = min(needed, hours_free(left, actor, day, sweep > 0))
        enough = min(needed, _WHOLE_DAY * force.longest_day[actor]) if fussy and new_place else 0.0
        if hours < max(enough, _NOTHING):
            continue
        overtime = book(left, actor, day, hours)
        ledger.wages[0] += force.rate[actor] * (hours + overtime * force.premium[actor])
        ledger.wanted[load] -= hours * force.theta[actor, pool]
        ledger.covered[cell] += hours * force.theta[actor, pool]
        ledger.filled[skill, day] += new_place
        ledger.has_place[cell + rank] = count[1]
        lines, line = ledger.lines, count[0]
        lines[line, 0], lines[line, 1], lines[line, 2] = actor, load, day
        lines[line, 3], lines[line, 4], count[0] = hours, new_place, line + 1


@helper
def staff(force: Workforce, ledger: Ledger, task: int, start: int, stop: int, haste: int) -> int:
    """Book a task's loads within these days. Returns 0 or, with nothing booked, the days that
    it is worth waiting."""
    first, loads = force.loads_of[task], force.loads_of[task + 1] - force.loads_of[task]
    lines_before, wages_before, wait = ledger.counts[0], ledger.wages[0], 0
    ledger.counts[1] += 1
    for load in range(first, first + loads):
        ledger.wanted[load] = force.hours[load]
        for day in range(stop - start):
            ledger.covered[force.cells[load] + day * force.sizes[force.pool[load], 2]] = 0.0
    for sweep in range(haste, PASSES):
        for index in range(loads):
            load = first + (index + ledger.counts[2]) % loads  # each attempt, another picks first
            pool = force.pool[load]
            size, places = force.sizes[pool, 2], force.places[force.skill[pool]]
            if sweep == PASSES - 1 and haste < sweep and force.sizes[pool, 1] == size:
                continue
            for day in range(start, stop):
                if ledger.wanted[load] < _NOTHING:
                    break
                cell = force.cells[load] + (day - start) * size
                for fussy in range(int(places > 1), -1, -1):
                    fill_day(force, ledger, load, day, cell, sweep, fussy == 1)
    for load in range(first, first + loads):
        if ledger.wanted[load] >= _NOTHING:
            wait = max(wait, 1, int(ledger.wanted[load] / max(force.rate_cap[load], 1.0)))
    if wait:
        lines = ledger.lines
        for line in range(lines_before, ledger.counts[0]):
            actor, load, day = int(lines[line, 0]), int(lines[line, 1]), int(lines[line, 2])
            book(ledger.left, actor, day, -lines[line, 3])
            ledger.filled[force.skill[force.pool[load]], day] -= int(lines[line, 4])
        ledger.counts[0], ledger.wages[0] = lines_before, wages_before
    return wait


@inner
def copy_into(target: Floats, source: Floats) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@compiled
def construct(links: Links, force: Workforce, ledger: Ledger, child: Child) -> bool:
    """Fill the child's events and the ledger's lines. False: some task found no days."""
    left, allowed, events = ledger.left, force.allowed, child.events
    copy_into(left.day, allowed.day)
    copy_into(left.week, allowed.week)
    copy_into(left.normal, allowed.normal)
    copy_into(left.span, allowed.span)
    ledger.filled.fill(0)
    ledger.turn.fill(0)
    ledger.counts[0], ledger.wages[0], days = 0, 0.0, len(left.week_of)
    put_in_order(links, child)
    for task in child.order:
        finish, longest = earliest(links, events, 2 * task + 1), links.longest[task]
        start = max(earliest(links, events, 2 * task), finish - longest)
        lines_before, ledger.counts[2] = ledger.counts[0], 0
        while True:
            too_late = start > links.last[2 * task] and not links.may_overrun
            if too_late or start + links.shortest[task] > days:
                return False
            wait = staff(force, ledger, task, start, min(days, start + longest), child.modes[task])
            if not wait:
                break
            start, ledger.counts[2] = start + wait, ledger.counts[2] + 1
        for line in range(lines_before, ledger.counts[0]):
            finish = max(finish, int(ledger.lines[line, 2]) + 1)
        events[2 * task], events[2 * task + 1] = start, max(finish, start + links.shortest[task])
        for load in range(force.loads_of[task], force.loads_of[task + 1]):
            pool = force.pool[load]
            crew = 1 + int(force.hours[load] / (8 * max(1, finish - start)))
            ledger.turn[pool] = (ledger.turn[pool] + crew) % force.sizes[pool, 0]
    return True


@compiled
def evolve(
    forward: Links,
    backward: Links,
    force: Workforce,
    ledger: Ledger,
    population: Population,
    child: Child,
    best: Child,
    days_per_wage: float,
    births: int,
    seed: int,
) -> None:
    """Breed plans, shorter and cheaper ones replacing the others. `best` is kept such that
    constructing it gives the best one again."""
    np.random.seed(seed)
    record = np.inf
    for score in population.scores:
        record = min(record, score)
    for _ in range(births):
        member = conceive(population, child)
        for turn in range(3):
            if turn:
                turn_round(child)
            if not construct(backward if turn == 1 else forward, force, ledger, child):
                population.scores[member] = min(population.scores[member], 1e9)
                break
            if turn == 1:
                continue
            score = admit(forward, population, child, member, days_per_wage * ledger.wages[0])
            if score < record:
                record = score
                for index, task in enumerate(child.order):
                    best.keys[task], best.modes[task] = index, child.modes[task]
