"""Decide whether any schedule ends by a deadline without overfilling a group."""

import numpy as np

from flexdash.solver.bounds.groups import Contention
from flexdash.solver.core.arrays import Ints
from flexdash.solver.core.network import Network, has_schedule, within
from flexdash.solver.kernels import learning
from flexdash.solver.kernels import trail as t
from flexdash.solver.kernels.conflicts import Memory
from flexdash.solver.kernels.contention import Scratch

_NOGOOD_CELLS, _REASON_CELLS = 3_000_000, 1_000_000
_NARROWING_PASSES = 2


class Refuter:
    """What it learns stays true as the deadline is brought forward. Once `refuted`, it is done."""

    def __init__(self, contention: Contention, deadline: int) -> None:
        self.contention, self.deadline = contention, deadline
        self._groups = groups = contention.groups
        network, days = within(contention.instance.network, deadline), contention.days
        views = int(groups.views.max()) + 1
        low = np.zeros(views, dtype=np.int64)
        low[groups.views[0]] = network.first - groups.offset[0]
        low[groups.views[0] + 1] = days - network.last + groups.offset[0]
        entries, heads = views // 2 * (days + 1) + 2, views * (days + 2)
        counts = np.zeros(8, dtype=np.int64)
        counts[[t.NOGOODS_END, t.REASONS_END]] = heads, heads + _NOGOOD_CELLS
        self._trail = t.Trail(
            days=days,
            low=low,
            latest=np.full(views, -1),
            entries=np.zeros((entries, 9), dtype=np.int32),
            levels=np.zeros((entries, 3), dtype=np.int32),
            store=np.zeros(heads + _NOGOOD_CELLS + _REASON_CELLS, dtype=np.int32),
            nogoods_at=heads,
            reasons_at=heads + _NOGOOD_CELLS,
            counts=counts,
        )
        peak = np.append(np.zeros(views // 2), 1.0)
        due = np.array([0, 1000])
        self._memory = Memory(
            np.zeros((views // 2, days + 2)), peak, np.zeros((0, 2), np.int64), due
        )
        self._take_groups()
        self.refuted = not has_schedule(network)
        self._narrow()

    def _take_groups(self) -> None:
        self._groups = groups = self.contention.groups
        width = max(len(self._trail.low), self._trail.days + 2)
        order = np.tile(np.arange(len(groups.task)), (2, 1))
        self._scratch = Scratch(order, np.zeros((3, width), dtype=np.int64), np.zeros((2, width)))
        self._memory = self._memory._replace(checked=np.full((len(groups.is_rigid), 2), -1))

    def _run(self, guide: Ints, work: int) -> int:
        if self.refuted:
            return learning.REFUTED
        if self._groups is not self.contention.groups:
            self.restart()
            self._take_groups()
        state = self._groups, self._trail, self._scratch, self._memory
        outcome = learning.search(self.contention.arcs, *state, guide, work)
        self.refuted = outcome == learning.REFUTED
        return outcome

    def _narrow(self) -> None:
        """All that follows without making a choice."""
        trail, gaps, before = self._trail, self.contention.gaps, -1
        for _ in range(_NARROWING_PASSES):
            self._run(trail.low, 0)
            if self.refuted or before == trail.counts[t.ENTRIES]:
                return
            before = trail.counts[t.ENTRIES]
            state = self.contention.arcs, self._groups, trail, self._scratch
            self.refuted = not all(learning.wait_for_work(*state, gaps, side) for side in (0, 1))
        self._run(trail.low, 0)

    def _days(self) -> tuple[Ints, Ints]:
        low, view, offset = self._trail.low, self._groups.views[0], self._groups.offset[0]
        return low[view] + offset, self._trail.days - low[view + 1] + offset

    @property
    def network(self) -> Network:
        """Before any search: limits that every plan within the deadline keeps."""
        first, last = self._days()
        return self.contention.instance.network._replace(first=first, last=last)

    def search(self, guide: Ints, work: int) -> Ints | None:
        """A schedule, as like `guide` as it can be, if this much more work finds one."""
        days = np.zeros(len(self._trail.low) // 2, dtype=np.int64)
        days[self._groups.views[0] // 2] = guide - self._groups.offset[0]
        return self._days()[0] if self._run(days, work) == learning.FOUND else None

    def _forbid(self, views: Ints, values: Ints) -> None:
        literals = (views << t.SHIFT) | np.clip(values, 0, self._trail.days + 1)
        self.refuted = self.refuted or not learning.forbid(self._trail, self._memory, literals)

    def restart(self) -> None:
        self._forbid(np.array([0]), np.array([self._trail.days + 1]))

    def forbid(self, first: Ints, last: Ints) -> None:
        """No schedule may have every task's window inside these days."""
        view, offset = self._groups.views, self._groups.offset
        values = np.concatenate([first, self._trail.days - last]) - offset[:, ::2].ravel()
        self._forbid(view[:, ::2].ravel(), values)

    def bring_forward(self, deadline: int) -> None:
        self.deadline = min(self.deadline, deadline)
        for view, offset in zip(
            self._groups.views[0, 1::2], self._groups.offset[0, 1::2], strict=True
        ):
            self._forbid(np.array([view]), np.array([deadline + 1 - offset]))
        self._narrow()
