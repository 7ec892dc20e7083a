"""Draw each window in around its work, where the rules allow and the cost does not rise."""

import numpy as np

from flexdash.domain.solution import tie_margin
from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.network import Network, hurried, is_schedule, lowered, raised
from flexdash.solver.core.prices import prices
from flexdash.solver.rota.timesheet import paid_and_worked


def trimmed(instance: Instance, events: Ints, sheet: Floats) -> Ints:
    network, tasks = instance.network, len(events) // 2
    task, day = instance.loads.task[sheet[:, 1].astype(np.int64)], sheet[:, 2].astype(np.int64)
    first_day, end = np.full(tasks, instance.horizon), np.zeros(tasks, dtype=np.int64)
    np.minimum.at(first_day, task, day)
    np.maximum.at(end, task, day + 1)
    earliest, latest = network.first.copy(), np.minimum(network.last, events.max())
    earliest[1::2] = np.maximum(earliest[1::2], end)
    latest[::2] = np.minimum(latest[::2], first_day)
    earliest = raised(network, earliest)

    if instance.project.replan:
        wish = instance.events_of(instance.project.replan.plan)
    else:
        wish = earliest.copy()
        wish[::2] = np.where(end > 0, first_day, earliest[::2])
    length = _cheapest_length(instance, sheet, int(earliest.max()), int(events.max()), wish)
    # Some task has to last until then; the least stretched is the one whose work ends last.
    latest = lowered(network, np.minimum(latest, length))
    can_hold = np.flatnonzero(latest[1::2] == length) * 2 + 1
    if not len(can_hold):
        return events
    earliest[can_hold[np.argmax(np.minimum(wish, length)[can_hold])]] = length
    earliest = raised(network, earliest)
    if network.must_hurry.any():
        return _shortened_durations(network, events, earliest, latest, wish)
    # Starts go as late as they can without dragging a finish along.
    finishes = raised(
        network, np.where(np.arange(len(wish)) % 2, np.clip(wish, earliest, latest), earliest)
    )
    return lowered(network, np.maximum(finishes, np.minimum(wish, latest)))


def _cheapest_length(instance: Instance, sheet: Floats, shortest: int, now: int, wish: Ints) -> int:
    """Ending sooner may bring storage costs, or lose a week of F4."""
    paid, worked = paid_and_worked(instance, sheet)
    costs = {n: prices(instance, n).of(paid, worked) for n in range(shortest, now + 1)}
    best = min(costs.values()) + tie_margin(float(worked @ instance.team.rate))
    return min((n for n in costs if costs[n] <= best), key=lambda n: abs(n - wish.max()))


def _shortened_durations(network: Network, events: Ints, low: Ints, high: Ints, wish: Ints) -> Ints:
    """Under the "earliest" rule only durations can change, and starts follow them."""
    worked_until, started_by = low[1::2], high[::2]
    for finish in range(len(events) - 1, 0, -2):
        while events[finish] > max(low[finish], wish[finish], events[finish - 1]):
            trial = events.copy()
            trial[finish] -= 1
            trial = hurried(network, trial)
            holds_work = (trial[1::2] >= worked_until).all() and (trial[::2] <= started_by).all()
            if not (holds_work and trial[finish] < events[finish] and is_schedule(network, trial)):
                break
            events = trial
    return events
