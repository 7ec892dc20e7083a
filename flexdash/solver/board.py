"""What the solver's two threads share: the best plan and the bounds."""

import math
from contextlib import suppress
from dataclasses import replace
from threading import Lock

import numpy as np

from flexdash.domain.plan import Plan
from flexdash.domain.solution import OPTIMAL_GAP, IllegalPlanError, Solution, tie_margin
from flexdash.solver.bounds.length_ranges import Lengths
from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.budget import Budget, OutOfTime
from flexdash.solver.core.instance import Instance
from flexdash.solver.rota.legal_plan import finished_plan, realise, timesheet_of
from flexdash.solver.staffing import Staffing

_EXACT_GAP = 1e-6  # where the whole MILP is in reach, go on well past "optimal"


class Board:
    def __init__(self, instance: Instance, horizon: int, seed: int, budget: Budget) -> None:
        """`budget` outlasts the search's, so that its last find can still become a plan."""
        self.instance, self.seed, self.budget = instance, seed, budget
        self.lengths = Lengths(instance.merged)
        self.best = Solution(instance.project, instance.scenario, None, horizon=horizon)
        self.draft: tuple[Ints, Floats] | None = None  # the best plan's windows before trimming
        self.events: Ints | None = None  # the same, also for a plan that came from elsewhere
        self.known_bound = -math.inf
        self.search_rounds = 0
        self.exact = False
        replan = instance.project.replan
        self.anchor = instance.events_of(replan.plan) if replan else None
        self._offered: set[bytes] = set()
        self._lock = Lock()

    @property
    def bound(self) -> float:
        return min(max(self.lengths.bound, self.known_bound), self.best.objective)

    @property
    def wages(self) -> float:
        return max(1.0, self.best.evaluation.costs.wages) if self.best.plan else 1.0

    @property
    def worthwhile(self) -> float:
        """Only costs under this are worth looking for."""
        return self.best.objective - self.wages * (_EXACT_GAP if self.exact else 0.99 * OPTIMAL_GAP)

    @property
    def tied(self) -> float:
        """Costs under this are no dearer than the best."""
        return self.best.objective + tie_margin(self.wages)

    @property
    def is_decided(self) -> bool:
        return self.bound >= self.worthwhile

    def distance(self, events: Ints) -> int:
        """What ranks equally cheap schedules: days moved when replanning, and else length."""
        return int(events.max() if self.anchor is None else np.abs(events - self.anchor).sum())

    def _wins(self, cost: float, events: Ints) -> bool:
        best = self.best
        if best.plan is None or cost < best.objective - tie_margin(self.wages):
            return True
        nearer = self.distance(events) < self.distance(self.instance.events_of(best.plan))
        return cost <= self.tied and nearer

    def offer(self, staffing: Staffing) -> None:
        """Make a plan of a pooled staffing, if it would be the best."""
        key = staffing.events.tobytes()
        if not staffing.complete or key in self._offered:
            return
        if not self._wins(staffing.cost, staffing.events):
            return
        self._offered.add(key)
        if (sheet := timesheet_of(self.instance, staffing, self.budget)) is not None:
            self.offer_sheet(staffing.events, sheet)

    def offer_sheet(self, events: Ints, sheet: Floats) -> None:
        budget = self.budget.share(0.2 if self.best.plan else 0.5)
        try:
            legal = realise(self.instance, events, sheet, self.tied, self.seed, budget)
        except OutOfTime:
            self.budget.check()
            return
        if legal is not None:
            self.offer_plan(finished_plan(self.instance, events, legal), (events, legal))

    def offer_known(self, plan: Plan) -> None:
        """A plan from elsewhere, which may well be illegal here."""
        if plan.length <= self.best.horizon:
            with suppress(IllegalPlanError):
                self.offer_plan(plan, None)

    def offer_plan(
        self, plan: Plan, draft: tuple[Ints, Floats] | None, tidier: bool = False
    ) -> None:
        """A plan that fails the audit raises: from the solver, that is a bug."""
        solution = replace(self.best, plan=plan)
        with self._lock:
            as_good = tidier and solution.objective <= self.tied
            if as_good or self._wins(solution.objective, self.instance.events_of(plan)):
                self.best, self.draft = solution, draft
                self.events = draft[0] if draft else self.instance.events_of(plan)
