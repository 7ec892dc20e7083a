"""Find windows under which the daily load is flat, by annealing."""

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints, group_starts
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import Network
from flexdash.solver.kernels import window_annealing

_HOT, _COLD = 10.0, 0.06  # in units of what moving a typical load's day costs
_TEAM_WEIGHT = 0.15  # of the whole team's row, against each skill's
_MOVES_PER_CALL = 20_000  # a few hundredths of a second, so that a stop is noticed


def steady_hours(instance: Instance, length: int, week_cap: Floats) -> Floats:
    """Per actor and day: an even share of a weekly allowance, as far as the day holds it."""
    team, week = instance.team, instance.week_of[:length]
    day_cap = team.day_cap[:, :length]
    allowance = np.maximum(week_cap[:, None] - team.booked, 0)
    share = np.minimum(1, allowance / np.maximum(instance.by_week(day_cap), 1e-9))
    for span, cap in zip(team.spans, team.span_cap.T, strict=True):
        if span.rule.premium is None and span.rule.counts == "all":
            share[cap <= 0, span.weeks] = 0
    steady: Floats = day_cap * share[:, week]
    return steady


def _rows(instance: Instance) -> tuple[Ints, Floats]:
    """The rows each pool counts on, and per row how much of each actor stands behind it."""
    theta, loads = instance.team.theta, instance.loads
    pools = theta.shape[1]
    demand = np.bincount(loads.pool, loads.hours, pools)
    # People mostly work at what they are best at, so a second skill counts for less.
    claim = theta**4 * demand / np.maximum((theta**4).sum(axis=0), 1e-9)
    share = theta * claim / np.maximum(claim.sum(axis=1, keepdims=True), 1e-9)
    skill = np.unique(instance.pool_skill, return_inverse=True)[1]
    by_skill = share @ np.eye(skill.max() + 1)[skill]
    rows = [np.zeros(pools, dtype=np.int64), 1 + skill]
    behind = [share.sum(axis=1, keepdims=True), by_skill]
    if by_skill.shape[1] < pools:
        rows.append(1 + by_skill.shape[1] + np.arange(pools))
        behind.append(theta)
    return np.column_stack(rows), np.hstack(behind).T


def _row_capacity(instance: Instance, length: int) -> tuple[Ints, Floats]:
    rows, behind = _rows(instance)
    usual = steady_hours(instance, length, instance.team.normal_week + 2)
    capacity = behind @ usual
    capacity = np.maximum(capacity, 0.05 * capacity.max(axis=1, keepdims=True) + 1e-6)
    return rows, capacity


def usual_capacity(instance: Instance, length: int) -> Floats:
    """Per pool and day: the hours against which its load is weighed."""
    rows, capacity = _row_capacity(instance, length)
    return capacity[rows[:, -1]]


def level(
    instance: Instance,
    network: Network,
    events: Ints,
    length: int,
    *,
    moves_per_event: int,
    heat: float,
    rng: np.random.Generator,
    budget: Budget,
    jitter: float = 0.0,
    steepness: Floats | None = None,
) -> Ints:
    """Anneal from `events`. `heat` 1 forgets them; 0.05 only shakes them.

    `steepness` scales each pool's own row, day by day.
    `jitter` weighs the skills at random, since the stand-in for cost is not the cost itself.
    """
    team, loads = instance.team, instance.loads
    movable = np.flatnonzero(network.first < network.last)
    if not len(loads.hours) or not len(movable):
        return events
    rows, capacity = _row_capacity(instance, length)
    weight = np.exp(rng.normal(0, jitter, len(capacity)))
    weight[0] *= _TEAM_WEIGHT
    curve = weight[:, None] / capacity
    if steepness is not None:
        curve[rows[:, -1]] *= steepness[:, :length]
    pool_curve = curve[rows].sum(axis=1)
    pace = 2 * loads.hours / (network.shortest + network.longest)[loads.task]
    typical = float(np.mean(pace**2 * np.median(pool_curve, axis=1)[loads.pool]))
    land = window_annealing.Landscape(
        loads_of=group_starts(loads.task, len(network.shortest)),
        # A part-day takes up a whole place in a skill with few holders.
        hours=np.maximum(
            loads.hours, 0.9 * loads.places * np.minimum(loads.place_cap, loads.day_cap)
        ),
        day_cap=loads.day_cap,
        pool=loads.pool,
        pool_cap=np.ascontiguousarray(team.theta.T @ team.day_cap[:, :length]),
        rows=np.ascontiguousarray(rows),
        curve=np.ascontiguousarray(curve),
        pool_curve=np.ascontiguousarray(pool_curve),
        penalty=100.0 * float((curve * capacity).max()),
        length=length,
    )
    cover = np.zeros((len(loads.hours), length))
    state = window_annealing.Levels(
        events.copy(), cover, np.zeros(len(cover)), np.zeros(curve.shape)
    )
    window_annealing.fill(land, state)
    moves = moves_per_event * len(movable)
    calls = max(20, moves // _MOVES_PER_CALL)
    hurried = bool(network.must_hurry.any())
    for temperature in typical * np.geomspace(heat * _HOT, _COLD, calls):
        budget.check()
        seed = int(rng.integers(2**31))
        window_annealing.anneal(
            network, land, state, hurried, movable, moves // calls, temperature, seed
        )
    return state.events
