"""The schedule as step variables: `reached(e, j)` is 1 once event e has come, by day j.

They express all four links and both duration bounds with no big-M.
"""

from typing import Any

import numpy as np

from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.network import Network, links_into
from flexdash.solver.model.programme import Programme, Term


class Steps:
    def __init__(self, programme: Programme, network: Network, shortest_length: int) -> None:
        self.programme, self.network = programme, network
        self.first, self.last = network.first.tolist(), network.last.tolist()
        # A task of fixed duration needs no steps of its own for its finish.
        self._fixed = {
            2 * task + 1: int(network.shortest[task])
            for task in np.flatnonzero(network.shortest == network.longest).tolist()
        }
        self._steps = [
            [
                programme.variable(
                    f"{'finished' if e % 2 else 'started'}_t{e // 2}_d{day}", 1, True
                )
                for day in range(self.first[e], self.last[e])
                if e not in self._fixed
            ]
            for e in range(len(self.first))
        ]
        for event in range(len(self.first)):
            self._order_rows(event)
        for task in np.flatnonzero(network.must_hurry):
            self._earliest_start_rows(int(task))
        over = [(self.reached(e, shortest_length - 1), 1.0) for e in range(1, len(self.first), 2)]
        if any(isinstance(step, int) and step == 0 for step, _ in over):
            return
        programme.row("length", over, "<=", len(over) - 1)

    def reached(self, event: int, day: int) -> Any:
        if event in self._fixed:
            return self.reached(event - 1, day - self._fixed[event])
        if day >= self.last[event]:
            return 1
        return 0 if day < self.first[event] else self._steps[event][day - self.first[event]]

    def running(self, task: int, day: int, factor: float) -> list[Term]:
        return [(self.reached(2 * task, day), factor), (self.reached(2 * task + 1, day), -factor)]

    def _order_rows(self, event: int) -> None:
        network = self.network
        arcs = [] if event in self._fixed else [("step", event, -1)]
        for arc in range(network.into[event], network.into[event + 1]):
            source = int(network.source[arc])
            rule = "duration" if source // 2 == event // 2 else "link"
            if rule == "link" or event | 1 not in self._fixed:
                arcs.append((rule, source, int(network.source_lag[arc])))
        for index, (rule, source, lag) in enumerate(arcs):
            for day in range(self.first[event], min(self.last[event], self.last[source] + lag)):
                terms = [(self.reached(event, day), 1.0), (self.reached(source, day - lag), -1.0)]
                self.programme.row(f"{rule}_e{event}_{index}_d{day}", terms, "<=", 0)

    def _earliest_start_rows(self, task: int) -> None:
        """[9]: the start comes as soon as its links allow, or else the finish does."""
        start, finish = 2 * task, 2 * task + 1
        held_by_finish = 0
        if links_into(self.network, finish):
            held_by_finish = self.programme.variable(f"held_by_finish_t{task}", 1, True)
        for event, sign in ((start, 1), (finish, -1)):
            links = links_into(self.network, event)
            if event == finish and not links:
                continue
            for day in range(self.first[event] - 1, self.last[event]):
                if event == start and day < self.network.release[task]:
                    continue
                terms = [(self.reached(source, day - lag), -1.0) for source, lag in links]
                terms += [(self.reached(event, day), 1.0), (held_by_finish, sign)]
                floor = (event == start) - len(links)
                self.programme.row(f"earliest_start_e{event}_{day + 1}", terms, ">=", floor)

    def events(self, values: Floats) -> Ints:
        waits = [sum(self.programme.value(s, values) < 0.5 for s in steps) for steps in self._steps]
        for finish in self._fixed:
            waits[finish] = waits[finish - 1]
        return self.network.first + np.array(waits, dtype=np.int64)

    def distance_from(self, events: Ints) -> list[Term]:
        """The days between each event and its place in `events`, but for a constant."""
        return [
            (self.reached(event, day), 1.0 if day < events[event] else -1.0)
            for event in range(len(events))
            for day in range(self.first[event], self.last[event])
        ]
