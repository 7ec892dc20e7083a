"""Close in on the shortest length that can be staffed, from above and from below.

A refuter proposes a schedule that overfills no group. If the staffing LP cannot cover it, the
LP's prices say which windows are to blame, and the refuter never proposes their like again.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flexdash.solver.board import Board
from flexdash.solver.bounds.groups import Contention, is_within_reach
from flexdash.solver.bounds.refuter import Refuter
from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.network import widened, within
from flexdash.solver.core.prices import no_prices
from flexdash.solver.staffing.relaxation import daily_columns
from flexdash.solver.staffing.staffer import Staffer

_WORK_PER_STEP = 8_000_000  # a few hundredths of a second
_MOST_CHECKED_COLUMNS = 60_000
_STEPS_PER_STRIDE = 4
_STEPS_BEFORE_STUCK, _MISSES_BEFORE_STUCK = 100, 3


@dataclass
class _Attempt:
    refuter: Refuter
    guide: Ints
    steps: int = 0


class ShortestLength:
    def __init__(
        self,
        board: Board,
        rng: np.random.Generator,
        budget: Budget,
    ) -> None:
        self.board, self.instance = board, board.instance.merged
        self._rng, self._budget = rng, budget
        self._checker: Staffer | None = None
        self._checks_up_to = 0
        self._steps = self._misses = 0
        self._led: set[bytes] = set()
        self._may_search = not self.instance.network.must_hurry.any()

    @property
    def is_useful(self) -> bool:
        worth_it = self.board.has_begun and self.board.runs_late
        has_work = self._may_search or not self._steps
        return worth_it and has_work and is_within_reach(self.instance, self.board.shortest_plan)

    @property
    def is_stuck(self) -> bool:
        """Then the MILP should have its turn: it alone sees the whole of the headcount rule."""
        return self._steps > _STEPS_BEFORE_STUCK or self._misses >= _MISSES_BEFORE_STUCK

    @property
    def _highest(self) -> int:
        return min(self.board.shortest_staffed - 1, int(self.instance.network.last.max()))

    @property
    def _lowest(self) -> int:
        return min(self._highest, self.board.shortest_wanted)

    def steps(self) -> Iterator[None]:
        contention = self.board.lengths.contention(self.board.shortest_plan)
        self._bisect(contention)
        self._steps = 1
        yield
        above, below, stride = self._attempt(contention, self._highest), None, 1
        while True:
            highest = self._highest  # read once: the other lane changes it
            if above.refuter.deadline > highest:
                above.refuter.bring_forward(highest)
                above.guide = self._guide()
            elif above.refuter.deadline < highest:  # its lead came to nothing
                above = self._attempt(contention, highest)
                self._look_elsewhere(above)
            self._advance(above)
            yield
            # Lengths far too short are refuted at once, so the stride grows while that lasts.
            if below and below.refuter.refuted:
                stride, below = 2 * stride if below.steps == 1 else stride, None
            elif below and stride > 1 and below.steps >= _STEPS_PER_STRIDE:
                stride, below = stride // 2, None
            deadline = min(self._lowest + stride - 1, (self._lowest + self._highest) // 2)
            if below is None or not self._lowest <= below.refuter.deadline < self._highest:
                below = self._attempt(contention, deadline) if deadline < self._highest else None
            if below:
                self._advance(below)
                yield

    def _bisect(self, contention: Contention) -> None:
        """Rule out the lengths that fail before any choice is made."""
        low, high = self._lowest, self._highest
        deadline = low
        while low <= high:
            self._budget.check()
            if Refuter(contention, deadline).refuted:
                self.board.lengths.rule_out(deadline)
                low = deadline + 1
            else:
                high = deadline - 1
            deadline = (low + high) // 2

    def _guide(self) -> Ints:
        known = (self.board.lead, self.board.events, self.instance.network.first)
        return next(events for events in known if events is not None)

    def _attempt(self, contention: Contention, deadline: int) -> _Attempt:
        return _Attempt(Refuter(contention, deadline), self._guide())

    def _advance(self, attempt: _Attempt) -> None:
        self._budget.check()
        self._steps, attempt.steps = self._steps + 1, attempt.steps + 1
        events = attempt.refuter.search(attempt.guide, _WORK_PER_STEP)
        if events is not None:
            self._judge(attempt, events)
        if attempt.refuter.refuted:
            self.board.lengths.rule_out(attempt.refuter.deadline)

    def _judge(self, attempt: _Attempt, found: Ints) -> None:
        refuter, attempt.guide = attempt.refuter, found
        checker = self._checker if refuter.deadline <= self._checks_up_to else None
        events = widened(within(self.instance.network, refuter.deadline), found)
        if checker:
            staffing = checker.staff(events, self._budget)
        else:
            free = no_prices(self.instance)
            staffing = Staffer(self.instance, free, events, events).staff(events, self._budget)
        if staffing and staffing.complete and events.tobytes() not in self._led:
            self._led.add(events.tobytes())
            self.board.leads[int(events.max())] = events
            return
        if staffing and not staffing.complete:
            refuter.contention.learn(events, staffing.day_price)
            if checker and (blamed := list(checker.windows_to_blame(staffing))):
                for windows in blamed:
                    refuter.forbid(*windows)
                return
            if not checker and self._make_checker(refuter.deadline):
                return
        self._look_elsewhere(attempt)

    def _look_elsewhere(self, attempt: _Attempt) -> None:
        """For when a schedule has failed for a reason that no nogood can state."""
        self._misses += 1
        shaken = self._rng.random(len(attempt.guide) // 2) < 0.2
        shift = np.rint(shaken * self._rng.normal(0, 1 + self._highest / 10, len(shaken)))
        attempt.guide = attempt.guide + np.repeat(shift, 2).astype(np.int64)
        attempt.refuter.restart()

    def _make_checker(self, deadline: int) -> bool:
        """An LP with a column for every day that a load could use, all at no price."""
        network = within(self.instance.network, max(deadline, self._highest))
        if daily_columns(self.instance, network) <= _MOST_CHECKED_COLUMNS:
            free = no_prices(self.instance)
            self._checker = Staffer(self.instance, free, network.first, network.last)
            self._checks_up_to = int(network.last.max())
        return deadline <= self._checks_up_to
