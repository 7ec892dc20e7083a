"""From pooled hours to who works on what. A timesheet is rows of (actor, load, day, hours)."""

from collections import Counter, defaultdict
from dataclasses import astuple, replace

import numpy as np

from flexdash.domain.plan import Plan, Window, Work
from flexdash.solver.core.arrays import NO_HOURS, NO_ROWS, Flags, Floats, Ints
from flexdash.solver.core.instance import Instance, Loads
from flexdash.solver.core.prices import prices
from flexdash.solver.core.team import Team


def split(instance: Instance, pooled: Floats, cover: Floats, assigned: Floats = NO_ROWS) -> Floats:
    """Hand each pool's hours of a day to its loads, one actor and one load after another.

    `assigned` is the part of both that is settled already.
    """
    theta, pool_of = instance.team.theta.tolist(), instance.loads.pool.tolist()
    offers: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    for actor, pool, day, hours in pooled.tolist():
        offers[int(pool), int(day)][int(actor)] = hours
    cover, rows = cover.copy(), assigned[assigned[:, 3] > NO_HOURS].tolist()
    for *key, hours in rows:
        actor, load, day = map(int, key)
        cover[load, day] -= hours * theta[actor][pool_of[load]]
        offer = offers[pool_of[load], day]
        offer[actor] = offer.get(actor, 0.0) - hours
    for load, day in np.argwhere(cover > NO_HOURS).tolist():
        pool, wanted = pool_of[load], float(cover[load, day])
        offer = offers[pool, day]
        while offer and wanted > NO_HOURS:
            actor = next(iter(offer))
            hours = min(offer[actor], wanted / theta[actor][pool])
            if hours > NO_HOURS:
                rows.append([actor, load, day, hours])
                wanted -= hours * theta[actor][pool]
            offer[actor] -= hours
            if offer[actor] <= NO_HOURS:
                del offer[actor]
    return np.reshape(rows, (-1, 4)).astype(np.float64)


def crowded_days(instance: Instance, sheet: Floats) -> set[tuple[int, int]]:
    """The (skill, day) pairs that break the headcount rule [24]."""
    if not instance.scenario.headcount_rule:
        return set()
    skill_of = instance.pool_skill[instance.loads.pool].tolist()
    places = {tuple(key) for key in sheet[:, :3].astype(np.int64).tolist()}
    filled = Counter((skill_of[load], day) for _, load, day in places)
    return {key for key, count in filled.items() if count > instance.holders[key[0]]}


def day_totals(instance: Instance, rows: Floats) -> Floats:
    """New hours per actor and day, from pooled or assigned rows."""
    totals = np.zeros(instance.team.day_cap.shape)
    actor, _, day = rows[:, :3].astype(np.int64).T
    np.add.at(totals, (actor, day), rows[:, 3])
    return totals


def week_totals(instance: Instance, rows: Floats) -> Floats:
    """Hours per actor and week, booked ones included, from pooled or assigned rows."""
    totals = instance.team.booked.copy()
    actor, _, day = rows[:, :3].astype(np.int64).T
    np.add.at(totals, (actor, instance.week_of[day]), rows[:, 3])
    return totals


def _booking(instance: Instance, rows: Floats) -> Team:
    weekly, daily = week_totals(instance, rows), day_totals(instance, rows)
    return instance.team.booking(weekly, daily, instance.week_of)


def paid_and_worked(instance: Instance, rows: Floats) -> tuple[Floats, Floats]:
    """Per actor, as `Prices.of` takes them."""
    team = _booking(instance, rows)
    return team.full_pay(), team.booked.sum(axis=1)


def cost_of(instance: Instance, length: int, rows: Floats) -> float:
    return prices(instance, length).of(*paid_and_worked(instance, rows))


def part_within(
    instance: Instance, inside: Flags, others: Floats, hours: Floats
) -> tuple[Instance, Ints]:
    """These hours of each load, to be done by the actors on the days `inside`, with the rows
    `others` booked. Also returns which loads it has."""
    team = replace(_booking(instance, others), day_cap=instance.team.day_cap * inside)
    live = np.flatnonzero(hours > NO_HOURS)
    loads = Loads(*(values[live] for values in astuple(replace(instance.loads, hours=hours))))
    return replace(instance, team=team, loads=loads), live


def wished_rows(instance: Instance) -> Floats:
    """The hours of the plan to stay close to or, when replanning, of the chosen one."""
    replan = instance.project.replan
    plan = instance.near or (replan.plan if replan else None)
    return rows_of(instance, plan) if plan else NO_ROWS


def rows_of(instance: Instance, plan: Plan) -> Floats:
    """The hours that a plan still has ahead of it, as far as this instance knows their names."""
    today = instance.project.replan.day if instance.project.replan else 0
    actors = {actor.id: index for index, actor in enumerate(instance.project.actors)}
    loads = {instance.load_names(load): load for load in range(len(instance.loads.hours))}
    rows = [
        (actors[actor], loads[task, skill], day, hours)
        for actor, task, skill, day, hours in plan.work
        if today <= day < instance.horizon and actor in actors and (task, skill) in loads
    ]
    return np.reshape(rows, (-1, 4)).astype(np.float64)


def to_plan(instance: Instance, events: Ints, sheet: Floats) -> Plan:
    project, days = instance.project, events.tolist()
    position = {task.id: 2 * index for index, task in enumerate(project.ordered_tasks)}
    spans = ((t.id, days[position[t.id]], days[position[t.id] + 1]) for t in project.tasks)
    names = [instance.load_names(load) for load in range(len(instance.loads.hours))]
    merged: dict[tuple[int, int, int], float] = defaultdict(float)
    for actor, load, day, hours in sheet.tolist():
        merged[int(day), int(actor), int(load)] += hours
    work = tuple(
        Work(project.actors[actor].id, *names[load], day, round(hours, 9))
        for (day, actor, load), hours in sorted(merged.items())
    )
    done = project.replan.done if project.replan else ()
    return Plan(tuple(Window(name, start, end - start) for name, start, end in spans), done + work)
