"""Weekly rest counts days, not hours, so the LPs leave it out. Closing days makes it a limit."""

from dataclasses import replace

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, Flags, Floats, Ints, sums_by_week
from flexdash.solver.core.team import Team


def overworked(team: Team, week_of: Ints, daily: Floats) -> Flags:
    """Per actor and week: whether these hours fall on too many days."""
    return sums_by_week(daily > NO_HOURS, week_of) > team.days_left


def resting(team: Team, week_of: Ints, daily: Floats | None = None) -> Team:
    """With so many days closed that no hours can break the rule: the lightest of `daily`, and
    among equally light ones another for each person."""
    if not team.must_rest:
        return team
    day_cap, people = team.day_cap.copy(), np.arange(len(team.rate))[:, None]
    hours = np.zeros(day_cap.shape) if daily is None else np.where(daily > NO_HOURS, daily, 0)
    for week in np.flatnonzero(overworked(team, week_of, day_cap).any(axis=0)):
        days = np.flatnonzero(week_of == week)
        turn = (np.arange(len(days)) + people) % len(days)
        order = np.lexsort((turn, -hours[:, days], day_cap[:, days] <= NO_HOURS))
        day_cap[:, days] *= np.argsort(order) < team.days_left[:, [week]]
    return replace(team, day_cap=day_cap, must_rest=False)
