"""Look for cheaper schedules: anneal or breed windows, staff them exactly, then descend."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.solver.board import Board
from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.network import Network, narrowed, settled, stretched, within
from flexdash.solver.core.prices import prices
from flexdash.solver.rota.legal_plan import staff
from flexdash.solver.search.descent import descend
from flexdash.solver.search.length_choice import likely_length, next_length
from flexdash.solver.search.levelling import level
from flexdash.solver.search.packing import Packer, rigidity
from flexdash.solver.staffing import Staffer, Staffing

_REACH = 4  # days that a descent may move an event; its LP holds no other days
_FIRST_MOVES, _MOVES = 150, 1000  # annealing moves for each event
_SHAKEN_EVENTS = 50
_MOST_TRIALS = 600
_MOST_REPAIRS = 3


def middle_schedule(network: Network, length: int) -> Ints:
    return stretched(network, (network.first + network.last) // 2, length)


class Search:
    def __init__(self, board: Board, seed: Sequence[int], budget: Budget) -> None:
        self.board, self.budget = board, budget
        self.instance = board.instance.merged
        self.rng = np.random.default_rng(seed)
        self.best_at: dict[int, Staffing] = {}  # per length
        self._visits: Counter[int] = Counter()
        self._tried: dict[int, set[bytes]] = {}
        self._packer: Packer | None = None
        self._packed: set[bytes] = set()
        self._rigid = rigidity(self.instance)
        self.is_rigid = self._rigid > 0.5
        self._can_pack = (
            len(self.instance.loads.hours) > 0 and not self.instance.network.must_hurry.any()
        )

    def begin(self, known: Sequence[Plan]) -> None:
        """The quickest ways to a first plan: repair the known ones, and one short annealing."""
        network, length = self.instance.network, likely_length(self.instance)
        for plan in known[:_MOST_REPAIRS]:
            self.try_schedule(settled(network, self.instance.events_of(plan)))
        if self.is_rigid and self._can_pack:
            self.pack()
            return
        limited = within(network, length)
        start = middle_schedule(limited, length)
        self.try_schedule(self._level(limited, start, length, _FIRST_MOVES, 1.0))

    def rounds(self) -> Iterator[None]:
        while True:
            no_plan = self.board.best.plan is None
            if self._can_pack and self.rng.random() < max(0.9 * self._rigid, 0.4 * no_plan):
                self.pack()
            else:
                yield from self.visit(next_length(self.board, self.best_at, self._visits))
            self.board.search_rounds += 1
            yield

    def try_schedule(self, events: Ints) -> Staffing | None:
        staffing = staff(self.instance, events, self.budget)
        if staffing:
            self._keep(staffing)
        return staffing

    def _keep(self, staffing: Staffing) -> None:
        length = int(staffing.events.max())
        if length not in self.best_at or staffing.cost <= self.best_at[length].cost + 1e-6:
            self.best_at[length] = staffing
        self.board.offer(staffing)

    def pack(self) -> None:
        self._packer = self._packer or Packer(self.instance, self.rng)
        for _ in range(10):
            self.budget.check()
            events, best = self._packer.breed(), self.board.best.plan
            if events is None or (best and events.max() >= best.length):
                continue
            if events.tobytes() not in self._packed:
                staffing = self.try_schedule(events)
                if staffing and not staffing.complete:
                    self._packer.learn(staffing)
                else:
                    self._packed.add(events.tobytes())

    def _level(self, network: Network, events: Ints, length: int, moves: int, heat: float) -> Ints:
        jitter = 0.3 if self._visits[length] > 2 else 0.0
        return level(
            self.instance,
            network,
            events,
            length,
            moves_per_event=moves,
            heat=heat,
            rng=self.rng,
            budget=self.budget,
            jitter=jitter,
        )

    def visit(self, length: int) -> Iterator[None]:
        """One attempt at a length: afresh, from another length's best, or shaking its own."""
        self._visits[length] += 1
        network, own = within(self.instance.network, length), self.best_at.get(length)
        visits, tried = self._visits[length], self._tried.setdefault(length, set())
        best = self.board.events
        if best is not None and best.max() == length and (not own or self.board.tied < own.cost):
            own = self.try_schedule(best)
        small = len(network.first) <= _SHAKEN_EVENTS
        if own is None and best is not None and small:
            start = self._level(network, stretched(network, best, length), length, _MOVES, 0.05)
        elif own and visits == 1 and small:
            start = own.events
        elif own is None or visits == 1 or self.rng.random() < min(0.4, 15 / len(network.first)):
            start = self._level(network, middle_schedule(network, length), length, _MOVES, 1.0)
            tried.clear()
        else:
            network = self._around_a_time(network, own.events)
            heat = float(np.exp(self.rng.uniform(np.log(0.02), 0)))
            start = self._level(network, own.events, length, _MOVES // 4, heat)
            tried.clear()
        yield
        yield from self._descend(narrowed(network, start - _REACH, start + _REACH), start, tried)

    def _around_a_time(self, network: Network, events: Ints) -> Network:
        """Only the events nearest to a random day stay free."""
        centre = self.rng.uniform(0, events.max())
        nearness = np.abs(events - centre) + self.rng.random(len(events))
        free = np.argsort(np.argsort(nearness)) < self.rng.integers(10, _SHAKEN_EVENTS)
        if network.must_hurry.any():  # later events follow whatever moves
            free |= events > centre
        return narrowed(network, np.where(free, 0, events), np.where(free, network.last, events))

    def _descend(self, network: Network, start: Ints, tried: set[bytes]) -> Iterator[None]:
        length = int(start.max())
        network = within(network, length)
        staffer = Staffer(self.instance, prices(self.instance, length), network.first, network.last)
        current = staffer.staff(start, self.budget)
        if current is None:
            return
        if self.board.best.plan is None:
            self._keep(current)
        steps = descend(self.instance, network, staffer, current, self.rng, self.budget, tried)
        try:
            for trial, current in zip(range(1, _MOST_TRIALS), steps, strict=False):
                if trial % 50 == 0:
                    self._keep(current)
                    yield
        finally:
            if not self.board.budget.spent:
                self._keep(current)
