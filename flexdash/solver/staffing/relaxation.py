"""The staffing LP with every task free between its limits, which no schedule can beat."""

import math

import numpy as np

from flexdash.solver.core.arrays import Floats
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.highs import INFEASIBLE, Status, run_simplex
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import Network, has_schedule
from flexdash.solver.core.prices import Prices, no_prices
from flexdash.solver.staffing.hours_lp import HoursLp


def _free_windows(
    instance: Instance, prices: Prices, network: Network, daily: bool = False
) -> HoursLp:
    length = int(network.last.max())
    firsts = (
        np.arange(length) if daily else np.unique(instance.week_of[:length], return_index=True)[1]
    )
    return HoursLp(instance, prices, np.append(firsts, length), network.first, network.last)


def daily_columns(instance: Instance, network: Network) -> int:
    open_days = (network.last[1::2] - network.first[::2])[instance.loads.task].sum()
    hours = np.count_nonzero(instance.team.theta) * network.last.max()
    return int(open_days + hours)


def lower_bound(
    instance: Instance, prices: Prices, network: Network, budget: Budget, daily: bool
) -> float:
    """No schedule of this network is cheaper. +inf: none can be staffed.

    By day it is slower than by week, and sees the daily limits where few tasks can be running.
    """
    if not has_schedule(network):
        return math.inf
    lp = _free_windows(instance, prices, network, daily)
    lp.limit_shares(np.minimum(network.longest, network.last[1::2] - network.first[::2]))
    highs = lp.matrix.load(lp.constant)
    status = run_simplex(highs, budget)
    if status == Status.kOptimal:
        return float(highs.getObjectiveValue())
    return math.inf if status in INFEASIBLE else -math.inf


def weekly_shortfall(instance: Instance, network: Network, budget: Budget) -> Floats:
    """Uncovered hours per load, whose total no schedule of this network can go below."""
    lp = _free_windows(instance, no_prices(instance), network)
    short = lp.allow_shortfall(1.0)
    highs = lp.matrix.load(0.0)
    if run_simplex(highs, budget) != Status.kOptimal:
        return np.zeros(len(instance.loads.hours))  # nothing is proven
    shortfall: Floats = np.array(highs.getSolution().col_value)[short].sum(axis=0)
    return shortfall
