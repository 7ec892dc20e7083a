"""Keep a schedule around a timesheet, by pushing events over days that hold no work."""

from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import helper
from flexdash.solver.kernels.shifts.tally import BUSY, FIRST, LAST


@helper
def push(network: Network, worked: Ints, events: Ints, log: Ints, event: int, day: int) -> bool:
    """Move an event, and those that it drags along. Each is entered in `log` with its old day,
    and log[-1, 0] counts the entries. False: a date, or some work, is in the way."""
    later, head = day > events[event], log[-1, 0]
    if head + 1 >= len(log):
        return False
    log[head, 0], log[head, 1], events[event] = event, events[event], day
    log[-1, 0] += 1
    while head < log[-1, 0]:
        event, head = log[head, 0], head + 1
        day, task = events[event], event // 2
        if not network.first[event] <= day <= network.last[event]:
            return False
        cuts = day <= worked[task, LAST] if event % 2 else day > worked[task, FIRST]
        if worked[task, BUSY] and cuts and later != bool(event % 2):
            return False
        arcs = network.out_of if later else network.into
        for arc in range(arcs[event], arcs[event + 1]):
            other = network.target[arc] if later else network.source[arc]
            needed = day + network.target_lag[arc] if later else day - network.source_lag[arc]
            if events[other] < needed if later else events[other] > needed:
                count = log[-1, 0]
                if count + 1 >= len(log):
                    return False
                log[count, 0], log[count, 1], events[other] = other, events[other], needed
                log[-1, 0] += 1
    return True
