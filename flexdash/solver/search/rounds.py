"""Look for cheaper schedules: anneal or breed windows, staff them exactly, then descend."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.solver.board import Board
from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.network import Network, narrowed, settled, stretched, widened, within
from flexdash.solver.core.prices import prices
from flexdash.solver.core.turns import in_turns
from flexdash.solver.rota.legal_plan import staff
from flexdash.solver.search.descent import descend
from flexdash.solver.search.length_choice import likely_length, next_length
from flexdash.solver.search.levelling import level
from flexdash.solver.search.ordering import Orderer
from flexdash.solver.search.packing import Packer, is_rigid
from flexdash.solver.search.steepness import Steepness
from flexdash.solver.staffing.staffer import Staffer, Staffing

_REACH = 4  # days that a descent may move an event; its LP holds no other days
_FIRST_MOVES, _MOVES = 150, 1000  # annealing moves for each event
_SHAKEN_EVENTS = 50
_MOST_TRIALS = 600
_TRIALS_PER_STEP = 20
_NIBBLE = 0.005  # of the gap, in a step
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
        self._steepness = Steepness(self.instance)
        self._packed: set[bytes] = set()
        self._fruitless = 0  # rounds of breeding since the last that shortened the plan
        self.is_rigid = is_rigid(self.instance)
        self._can_breed = (
            len(self.instance.loads.hours) > 0 and not self.instance.network.must_hurry.any()
        )

    def begin(self, known: Sequence[Plan]) -> None:
        """The quickest ways to a good plan: repair the known ones, and one short annealing."""
        network, length = self.instance.network, likely_length(self.instance)
        for plan in known[:_MOST_REPAIRS]:
            self.try_schedule(settled(network, self.instance.events_of(plan)))
        if self.is_rigid and self._can_breed:
            self._pack()
            self.follow_lead()
        else:
            limited = within(network, length)
            start = middle_schedule(limited, length)
            if staffing := self.try_schedule(
                self._level(limited, start, length, _FIRST_MOVES, 1.0)
            ):
                self._steepness.learn(staffing)
        self.board.has_begun = True

    def rounds(self, follows_leads: bool) -> Iterator[None]:
        def has_lead() -> bool:
            return follows_leads and self.board.lead is not None

        return in_turns(
            self.budget,
            (self._breeding(), self._breeding_weight),
            (self._following(), lambda: 2.0 * has_lead()),
            # Lowering the cost of a length can wait while a shorter one is in hand.
            (self._visiting(), lambda: 0.0 if has_lead() else 0.3 if self.is_rigid else 1.0),
        )

    def _visiting(self) -> Iterator[None]:
        seen = 0
        while True:
            # Whatever descends from a crowded staffing is mostly crowded in the same way.
            for crowding in self.board.crowdings[seen:]:
                self.best_at.pop(crowding.length, None)
                self._steepness.avoid(crowding.days)
                seen += 1
            best = self.board.events
            if best is not None and self.board.runs_late and not self._visits[int(best.max())]:
                yield from self.visit(
                    int(best.max())
                )  # the builder's hours are dearer than the LP's
            yield from self.visit(next_length(self.board, self.best_at, self._visits))
            self.board.search_rounds += 1
            yield

    def follow_lead(self) -> None:
        if (events := self.board.lead) is not None:
            if staffing := staff(self.instance, events, self.budget):
                self.board.offer(staffing)
                self._keep(staffing)
            self.board.leads.pop(int(events.max()), None)

    def _following(self) -> Iterator[None]:
        while True:
            self.follow_lead()
            yield

    def _breeding_weight(self) -> float:
        board = self.board
        if self._can_breed and self.is_rigid:
            return 20.0 * board.runs_late
        if not self._can_breed or board.shortest_plan <= board.shortest_wanted:
            return 0.0
        # The builder keeps the headcount rule, so it matters where pooled hours fail on that.
        return max(0.15, 2 / (1 + self._fruitless / 4)) * min(10, 1 + board.crowded_in_a_row**2)

    def _breeding(self) -> Iterator[None]:
        while True:
            if self.is_rigid:
                self._pack()
            else:
                self._order()
            self._fruitless += 1
            self.board.search_rounds += self.is_rigid or self.board.best.plan is None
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
        self.board.offer_soon(staffing)

    @cached_property
    def _packer(self) -> Packer:
        return Packer(self.instance, self.rng)

    @cached_property
    def _orderer(self) -> Orderer:
        return Orderer(self.board.builder, self.rng)

    def _pack(self) -> None:
        events = self._packer.breed()
        if events is None or events.max() >= self.board.shortest_staffed:
            return
        if events.tobytes() not in self._packed:
            staffing = staff(self.instance, events, self.budget)
            if staffing and not staffing.complete:
                self._packer.learn(staffing)
            else:
                self._packed.add(events.tobytes())
                self.board.leads[int(events.max())] = events

    def _order(self) -> None:
        draft = self._orderer.breed()
        if draft and draft.events.max() <= self.board.shortest_plan:
            if draft.events.max() < self.board.shortest_plan:
                self._fruitless = 0
            self.board.offer_draft(draft)

    def _level(self, network: Network, events: Ints, length: int, moves: int, heat: float) -> Ints:
        jitter = 0.15 if self._visits[length] > 2 else 0.0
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
            steepness=self._steepness.factors,
        )

    def visit(self, length: int) -> Iterator[None]:
        """One attempt at a length: afresh, from another length's best, or shaking its own."""
        self._visits[length] += 1
        network, own = within(self.instance.network, length), self.best_at.get(length)
        visits, tried = self._visits[length], self._tried.setdefault(length, set())
        best = self.board.events
        if best is not None and best.max() == length and (not own or self.board.tied < own.cost):
            own = self.try_schedule(widened(network, best))
            yield
        small = len(network.first) <= _SHAKEN_EVENTS
        is_tight = self.board.shortest_staffed > likely_length(self.instance)
        if (
            own is None
            and best is not None
            and (small or (is_tight and best.max() <= 1.05 * length))
        ):
            start = self._level(network, stretched(network, best, length), length, _MOVES, 0.05)
        elif own and visits == 1 and (small or is_tight):
            start = own.events
        elif own is None or visits == 1 or self.rng.random() < min(0.4, 15 / len(network.first)):
            start = self._level(network, middle_schedule(network, length), length, _MOVES, 1.0)
            tried.clear()
        elif self.rng.random() < min(0.6, 30 * self.board.gap):
            heat = float(np.exp(self.rng.uniform(np.log(0.02), np.log(0.2))))
            start = self._level(network, own.events, length, _MOVES // 2, heat)
            tried.clear()
        else:
            network = self._around_a_time(network, own.events)
            heat = float(np.exp(self.rng.uniform(np.log(0.02), 0)))
            start = self._level(network, own.events, length, _MOVES // 4, heat)
            tried.clear()
        start = widened(within(network, int(start.max())), start)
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
        self._steepness.learn(current)
        if self.board.best.plan is None:
            self._keep(current)
        steps = descend(self.instance, network, staffer, current, self.rng, self.budget, tried)
        record, before = self.best_at.get(length, current).cost, current.cost
        try:
            for trial, current in zip(range(1, _MOST_TRIALS), steps, strict=False):
                if trial % _TRIALS_PER_STEP:
                    continue
                gain, before = before - current.cost, current.cost
                if trial % (3 * _TRIALS_PER_STEP) == 0:
                    self._keep(current)
                # Give up one that is not catching up, or that only nibbles at a wide gap.
                nibble = _NIBBLE * self.board.gap * self.board.wages
                if current.cost - 4 * gain > record or gain < nibble:
                    break
                yield
        finally:
            if not self.board.budget.spent:
                self._keep(current)
