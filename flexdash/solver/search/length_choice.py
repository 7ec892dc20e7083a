"""Which project length the search should try next."""

import math
from collections import Counter
from collections.abc import Mapping

import numpy as np

from flexdash.solver.board import Board
from flexdash.solver.core.instance import Instance
from flexdash.solver.staffing.staffer import Staffing


def likely_length(instance: Instance) -> int:
    """The end of the free zone, where there is the most time and no penalty yet."""
    network = instance.network
    zone_end = instance.contract + instance.scenario.beta
    return int(np.clip(zone_end, network.first.max(), network.last.max()))


def next_length(board: Board, best_at: Mapping[int, Staffing], visits: Counter[int]) -> int:
    """Mostly the one that looks cheapest; now and then one that has had few visits."""
    instance, lengths, plan = board.instance, board.lengths, board.best.plan
    open_ranges = lengths.below(board.worthwhile)
    if plan is None:  # ever longer, then start over
        possible = min((part.shortest for part in open_ranges), default=0)
        wish = max(possible, likely_length(instance)) * 1.15 ** (visits.total() % 10)
        return min(int(instance.network.last.max()), math.ceil(wish))
    if not open_ranges:
        return plan.length

    def floor(length: int) -> float:
        """The bound of its range, plus the lateness that this bound leaves out."""
        part = lengths.range_of(length)
        late = length - max(part.shortest, instance.contract + instance.scenario.beta)
        return part.bound + max(0, late) * instance.scenario.penalty_rate * board.wages

    # Under one set of prices, the longest length leaves the most room.
    choices = {part.longest for part in open_ranges}
    for part in (part for part in open_ranges if not part.settled):
        choices |= set(np.linspace(part.shortest, part.longest, 8).round().astype(int).tolist())
    choices |= {
        n for n in (plan.length, board.shortest_staffed) if lengths.range_of(n) in open_ranges
    }
    best = board.best.value
    found = {n: staffing.cost for n, staffing in best_at.items()} | {plan.length: best}
    excess = {n: max(0.0, cost - floor(n)) for n, cost in sorted(found.items())}

    def doubt(length: int) -> float:
        typical = float(np.interp(length, list(excess), list(excess.values())))
        # What one visit found is mostly luck; what many found is the length's own doing.
        trust = visits[length] / (visits[length] + 2) if length in found else 0.2
        expected = floor(length) + trust * typical + (1 - trust) * min(excess.values())
        failed = [n for n in best_at if n >= length and not best_at[n].complete]
        behind = min(3.5, max(-1.0, 1000 * (expected - best) / board.wages))
        return (1 + visits[length] + 3 * sum(visits[n] for n in failed)) * math.exp(behind)

    # Among equals, halve the way to the best length.
    short = [n for n in best_at if n < plan.length and not best_at[n].complete]
    aim = (max(short) + plan.length) / 2 if short else min(choices, key=floor)
    return min(choices, key=lambda length: (doubt(length), abs(length - aim), length))
