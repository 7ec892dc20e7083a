"""Share a merged actor's hours among the identical people it stands for, with no LP.

If they all work the same hours in each week, every limit and premium falls as it did on their
sum. The days of a week are laid end to end round a circle of the people, at a height that makes
them go round a whole number of times (after McNaughton, 1959).
"""

import math

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, NO_ROWS, Floats, Ints
from flexdash.solver.core.instance import Instance


def _equal_weeks(hours: Floats, people: int, longest_day: float) -> Floats:
    """Per person and day of one week."""
    shares, left = np.zeros((people, len(hours))), hours.copy()
    while left.sum() > NO_HOURS:
        rounds = math.ceil(left.sum() / (people * max(longest_day, NO_HOURS)) - 1e-9)
        height, day = left.sum() / (people * max(1, rounds)), np.argmax(left)
        if left[day] <= people * height:
            turns, rest = np.divmod(np.cumsum(np.pad(left, (1, 0))) / height, people)
            passed = turns + np.clip(rest - np.arange(people)[:, None], 0, 1)
            shares += height * np.diff(passed, axis=1)
            break
        shares[:, day], left[day] = left[day] / people, 0.0
    return shares


def _daily_shares(instance: Instance, people: Ints, hours: Floats, thrifty: bool) -> Floats:
    """Per person and day. If `thrifty`, a light week calls on only some, who take turns."""
    team, one = instance.team, people[0]
    # A premium from a day's first hour is the same whoever works it.
    thresholds = np.where(team.day_threshold[one] > 0, team.day_threshold[one], np.inf)
    plain_day = np.minimum(team.day_cap[one], thresholds.min(axis=0, initial=np.inf))
    plain_week = np.maximum(team.normal_week[one] - team.booked[one], NO_HOURS)
    shares, worked = np.zeros((len(people), len(hours))), np.zeros(len(people))
    for week in np.unique(instance.week_of[hours > 0]):
        days = np.flatnonzero((instance.week_of == week) & (hours > 0))
        longest = max(float(plain_day[days].min()), NO_HOURS)
        needed = max(hours[days].max() / longest, hours[days].sum() / plain_week[week])
        count = min(len(people), math.ceil(needed)) if thrifty else len(people)
        crew = np.sort(np.argsort(worked // (4 * plain_week[week]), kind="stable")[:count])
        shares[np.ix_(crew, days)] = own = _equal_weeks(hours[days], count, longest)
        worked[crew] += own.sum(axis=1)
    return shares


def shared_out(instance: Instance, pooled: Floats) -> Floats:
    """Rows (actor, pool, day, hours) of the merged team, as rows of the real one."""
    team, found = instance.team, [NO_ROWS]
    for merged, people in enumerate(team.equals()):
        rows = pooled[pooled[:, 0] == merged]
        rows = rows[np.lexsort((rows[:, 1], rows[:, 2]))]
        if not len(rows):
            continue
        hours = np.bincount(rows[:, 2].astype(np.int64), rows[:, 3], instance.horizon)
        shares = _daily_shares(instance, people, hours.astype(np.float64), thrifty=True)
        weekly = team.booked.copy()
        weekly[people] += instance.by_week(shares)
        if team.overfills_a_span(weekly)[people].any():
            shares = _daily_shares(instance, people, hours.astype(np.float64), thrifty=False)
        # Both lists run through the same hours day by day, one by person and one by pool.
        day, person = np.nonzero(shares.T)
        by_person, by_pool = np.cumsum(shares[person, day]), np.cumsum(rows[:, 3])
        cuts = np.union1d(np.append(by_person, 0), by_pool)
        middle, length = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts)
        middle, length = middle[length > NO_HOURS], length[length > NO_HOURS]
        line = np.minimum(np.searchsorted(by_person, middle), len(day) - 1)
        row = np.minimum(np.searchsorted(by_pool, middle), len(rows) - 1)
        found.append(np.column_stack([people[person[line]], rows[row, 1], day[line], length]))
    return np.vstack(found)
