"""Small changes to a schedule that keep it valid."""

from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.network import Network
from flexdash.solver.kernels.compiler import inner

LONGEST_MOVE = 12


@inner
def push(network: Network, events: Ints, event: int, day: int, moved: Ints) -> None:
    """Move one event to a day within its limits, and push along those linked to it. They are
    added to the list `moved`, whose last cell is its length."""
    later, done = day > events[event], moved[-1]
    events[event], moved[done], size = day, event, done + 1
    # A move of n days moves no event more than n times, so the list grows by n × events at most.
    while done < size:
        event, done = moved[done], done + 1
        if later:
            for arc in range(network.out_of[event], network.out_of[event + 1]):
                other, due = network.target[arc], events[event] + network.target_lag[arc]
                if events[other] < due:
                    events[other], moved[size] = due, other
                    size += 1
        else:
            for arc in range(network.into[event], network.into[event + 1]):
                other, due = network.source[arc], events[event] - network.source_lag[arc]
                if events[other] > due:
                    events[other], moved[size] = due, other
                    size += 1
    moved[-1] = size


@inner
def resize(network: Network, events: Ints, task: int, change: int) -> bool:
    """Change a duration under the "earliest" rule. False if that breaks a limit."""
    duration = events[2 * task + 1] - events[2 * task] + change
    valid = network.shortest[task] <= duration <= network.longest[task]
    events[2 * task + 1] += change
    for other in range(task, len(network.shortest)):
        start, finish = 2 * other, 2 * other + 1
        duration, due = events[finish] - events[start], network.release[other]
        for event in range(start, finish + 1):
            for arc in range(network.into[event], network.into[event + 1]):
                if network.source[arc] // 2 != other:
                    day = events[network.source[arc]] + network.source_lag[arc]
                    due = max(due, day - duration * (event - start))
        events[start], events[finish] = due, due + duration
        for event in range(start, finish + 1):
            valid &= network.first[event] <= events[event] <= network.last[event]
    return bool(valid)


@inner
def widen(network: Network, events: Ints, turn: int) -> None:
    """Open each window as far as it can go with no other event moving: never dearer.

    `turn` decides who is first to take the days between two linked tasks.
    """
    for index in range(len(events)):
        event = index if turn % 2 else len(events) - 1 - index
        if event % 2:
            day = network.last[event]
            for arc in range(network.out_of[event], network.out_of[event + 1]):
                day = min(day, events[network.target[arc]] - network.target_lag[arc])
        else:
            day = network.first[event]
            for arc in range(network.into[event], network.into[event + 1]):
                day = max(day, events[network.source[arc]] + network.source_lag[arc])
        events[event] = day


@inner
def move(
    network: Network, events: Ints, event: int, change: int, hurried: bool, moved: Ints
) -> bool:
    """Move an event by some days. Under the "earliest" rule a start moves by what comes before
    it, so there a start's move trades days with a predecessor. False leaves `events` spoilt."""
    if not hurried:
        day = events[event] + change
        if not network.first[event] <= day <= network.last[event]:
            return False
        push(network, events, event, day, moved)
        return True
    if event % 2:
        return resize(network, events, event // 2, change)
    for arc in range(network.into[event], network.into[event + 1]):
        source = network.source[arc]
        if source // 2 != event // 2 and events[source] + network.source_lag[arc] == events[event]:
            own = event // 2
            events[event + 1] -= change
            fits = (
                network.shortest[own] <= events[event + 1] - events[event] <= network.longest[own]
            )
            return bool(fits) and resize(network, events, source // 2, change)
    return False
