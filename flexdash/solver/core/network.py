"""Tasks as a network of events: event 2i is the start of task i, event 2i + 1 its finish.

Links and duration bounds all read "this event comes at least so many days after that one".
A schedule is the array of the days of all events. Tasks are numbered predecessors first.
"""

from typing import NamedTuple

import numpy as np

from flexdash.solver.core.arrays import Flags, Ints, group_starts


class Network(NamedTuple):
    shortest: Ints  # per task
    longest: Ints
    first: Ints  # per event: the days it may fall on
    last: Ints
    release: Ints  # per task: its earliest start, links apart
    must_hurry: Flags  # per task: the "earliest" start rule decides its start
    into: Ints  # arcs into event e are into[e] to into[e + 1], with `source` and `source_lag`
    source: Ints
    source_lag: Ints
    out_of: Ints  # the same arcs, by the event they leave
    target: Ints
    target_lag: Ints


def make_network(
    links: list[tuple[int, int, int]],
    durations: tuple[Ints, Ints],
    days: tuple[Ints, Ints],
    must_hurry: Flags,
) -> Network:
    """`links` are (from event, to event, lag)."""
    (shortest, longest), (first, last) = durations, days
    starts = 2 * np.arange(len(shortest))
    arcs = np.concatenate(
        [
            np.array(links, dtype=np.int64).reshape(-1, 3),
            np.column_stack([starts, starts + 1, shortest]),
            np.column_stack([starts + 1, starts, -longest]),
        ]
    )
    by_target = arcs[np.argsort(arcs[:, 1], kind="stable")].T.copy()
    by_source = arcs[np.argsort(arcs[:, 0], kind="stable")].T.copy()
    network = Network(
        shortest,
        longest,
        first,
        last,
        first[::2].copy(),
        must_hurry,
        group_starts(by_target[1], len(first)),
        by_target[0],
        by_target[2],
        group_starts(by_source[0], len(first)),
        by_source[1],
        by_source[2],
    )
    network = network._replace(first=raised(network, first))
    if must_hurry.any():
        last = np.minimum(last, _latest_when_hurried(network))
    return network._replace(last=lowered(network, last))


def links_into(network: Network, event: int) -> list[tuple[int, int]]:
    """(event, lag) of the links into an event, its own task's duration apart."""
    arcs = range(network.into[event], network.into[event + 1])
    pairs = ((int(network.source[arc]), int(network.source_lag[arc])) for arc in arcs)
    return [(source, lag) for source, lag in pairs if source // 2 != event // 2]


def raised(network: Network, events: Ints) -> Ints:
    """The earliest schedule that keeps every arc and is nowhere before `events`."""
    days, into = events.tolist(), network.into.tolist()
    source, lag = network.source.tolist(), network.source_lag.tolist()
    for start in range(0, len(days), 2):
        for event in (start, start + 1, start):
            for arc in range(into[event], into[event + 1]):
                days[event] = max(days[event], days[source[arc]] + lag[arc])
    return np.array(days, dtype=np.int64)


def lowered(network: Network, events: Ints) -> Ints:
    """The latest schedule that keeps every arc and is nowhere after `events`."""
    days, out_of = events.tolist(), network.out_of.tolist()
    target, lag = network.target.tolist(), network.target_lag.tolist()
    for finish in range(len(days) - 1, 0, -2):
        for event in (finish, finish - 1, finish):
            for arc in range(out_of[event], out_of[event + 1]):
                days[event] = min(days[event], days[target[arc]] - lag[arc])
    return np.array(days, dtype=np.int64)


def _latest_when_hurried(network: Network) -> Ints:
    """A task that may not wait is never later than the longest durations make it."""
    last = network.last.copy()
    for task in map(int, np.flatnonzero(network.must_hurry)):
        start, finish = 2 * task, 2 * task + 1
        by_start = max(
            [network.release[task], *(last[e] + x for e, x in links_into(network, start))]
        )
        by_finish = max([0, *(last[e] + lag for e, lag in links_into(network, finish))])
        last[start] = min(last[start], max(by_start, by_finish - network.shortest[task]))
        last[finish] = min(last[finish], max(by_start + network.longest[task], by_finish))
    return last


def within(network: Network, length: int) -> Network:
    """The network when everything must be over after `length` days."""
    return network._replace(last=lowered(network, np.minimum(network.last, length)))


def narrowed(network: Network, first: Ints, last: Ints) -> Network:
    return network._replace(
        first=raised(network, np.maximum(network.first, first)),
        last=lowered(network, np.minimum(network.last, last)),
    )


def has_schedule(network: Network) -> bool:
    return bool(
        (network.shortest <= network.longest).all() and (network.first <= network.last).all()
    )


def hurried(network: Network, events: Ints) -> Ints:
    """The same durations, each task that may not wait moved to its earliest start [9]."""
    days = events.copy()
    for task in map(int, np.flatnonzero(network.must_hurry)):
        start, finish = 2 * task, 2 * task + 1
        duration = days[finish] - days[start]
        days[start] = max(
            [network.release[task]]
            + [days[event] + lag for event, lag in links_into(network, start)]
            + [days[event] + lag - duration for event, lag in links_into(network, finish)]
        )
        days[finish] = days[start] + duration
    return days


def is_schedule(network: Network, events: Ints) -> bool:
    targets = np.repeat(np.arange(len(events)), np.diff(network.into))
    return bool(
        (events[targets] >= events[network.source] + network.source_lag).all()
        and ((network.first <= events) & (events <= network.last)).all()
        and (hurried(network, events) == events).all()
    )


def settled(network: Network, wish: Ints) -> Ints:
    """A valid schedule close to `wish`."""
    events = hurried(network, raised(network, np.clip(wish, network.first, network.last)))
    return events if is_schedule(network, events) else network.first.copy()


def stretched(network: Network, events: Ints, length: int) -> Ints:
    """`events` scaled to end on `length`, as nearly as a network limited to it allows."""
    wish = np.rint(events * (length / max(1, events.max()))).astype(np.int64)
    can_end = np.flatnonzero(network.last == length)
    can_end = can_end[can_end % 2 == 1]
    if len(can_end):
        wish[can_end[np.argmax(wish[can_end])]] = length
    return settled(network, wish)


def widened(network: Network, events: Ints) -> Ints:
    """Each window opened as far as the others allow, finishes first. That is never dearer."""
    if network.must_hurry.any():
        return events
    is_finish = np.arange(len(events)) % 2 == 1
    events = lowered(network, np.where(is_finish, network.last, events))
    return raised(network, np.where(is_finish, events, network.first))
