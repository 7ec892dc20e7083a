"""What the solver's two threads share: the best plan and the bounds."""

import math
import time
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from threading import Lock
from typing import NamedTuple

import numpy as np

from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.plan import Plan
from flexdash.domain.solution import OPTIMAL_GAP, IllegalPlanError, Solution, tie_margin
from flexdash.solver.bounds.length_ranges import Lengths
from flexdash.solver.core.arrays import Floats, Ints
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import Instance
from flexdash.solver.core.rest import resting
from flexdash.solver.rota.builder import Builder, Draft
from flexdash.solver.rota.legal_plan import finished_plan, realise, timesheet_of
from flexdash.solver.rota.rest_days import rested
from flexdash.solver.rota.timesheet import cost_of, crowded_days, day_totals
from flexdash.solver.staffing.staffer import Staffing

_REST = 1.5  # times as long as the last plan took to make
_TYPICAL_GAP = 0.02
_EXACT_GAP = 1e-6  # where the whole MILP is in reach, go on well past "optimal"


class Crowding(NamedTuple):
    """A staffing that the headcount rule kept from being a plan."""

    length: int
    days: set[tuple[int, int]]  # (skill, day)


class Board:
    def __init__(self, instance: Instance, horizon: int, seed: int, budget: Budget) -> None:
        """`budget` outlasts the search's, so that its last find can still become a plan."""
        self.instance, self.seed, self.budget = instance, seed, budget
        self.lengths = Lengths(instance.merged)
        self.best = Solution(instance.project, instance.scenario, None, horizon=horizon)
        self.draft: Draft | None = None  # the best plan's windows before trimming
        self.events: Ints | None = None  # the same, also for a plan that came from elsewhere
        self.known_bound = -math.inf
        self.search_rounds = 0
        self.crowdings: list[Crowding] = []
        self.crowded_in_a_row = 0
        self.has_begun = False  # the quickest ways to a good plan have been tried
        self.leads: dict[int, Ints] = {}  # per length: a schedule whose hours can be found
        self.shortest_plan = horizon + 1  # it counts a staffing that was too dear to be made one
        self.exact = False
        replan = instance.project.replan
        self.anchor = instance.events_of(replan.plan) if replan else None
        self._waiting: Staffing | None = None
        self._rested = 0.0  # when the next waiting staffing may be taken up
        self._offered: set[bytes] = set()
        self._lock = Lock()

    @cached_property
    def builder(self) -> Builder:
        return Builder(self.instance)

    @property
    def bound(self) -> float:
        return min(max(self.lengths.bound, self.known_bound), self.best.value)

    @property
    def gap(self) -> float:
        gap = (self.best.value - self.bound) / self.wages if self.best.plan else 0.0
        # The weight of a day says nothing of how much money is left to save.
        return min(gap, _TYPICAL_GAP) if self.instance.day_weight else gap

    @property
    def wages(self) -> float:
        return max(1.0, self.best.evaluation.costs.wages) if self.best.plan else 1.0

    @property
    def worthwhile(self) -> float:
        """Only costs under this are worth looking for."""
        return self.best.value - self.wages * (_EXACT_GAP if self.exact else 0.99 * OPTIMAL_GAP)

    @property
    def tied(self) -> float:
        """Costs under this are no dearer than the best."""
        return self.best.value + tie_margin(self.wages)

    @property
    def is_decided(self) -> bool:
        return self.bound >= self.worthwhile

    @property
    def shortest_staffed(self) -> int:
        """It rises again if a lead cannot be made a plan."""
        return min(self.shortest_plan, *self.leads.copy(), MAX_DAYS + 1)

    @property
    def lead(self) -> Ints | None:
        """The shortest, if it is shorter than any plan. A lead takes far less time to find than
        to make a plan of, so most are overtaken before their turn comes."""
        leads = self.leads.copy()
        return leads[min(leads)] if leads and min(leads) < self.shortest_plan else None

    @property
    def shortest_wanted(self) -> int:
        """No length under this is both possible and cheaper for being shorter."""
        scenario, network = self.instance.scenario, self.instance.network
        possible = min((x.shortest for x in self.lengths.below(self.worthwhile)), default=MAX_DAYS)
        if scenario.storage_cost < 0 or scenario.goal == "time":
            return possible
        in_time = self.instance.contract + scenario.beta if scenario.penalty_rate else MAX_DAYS
        return max(possible, min(in_time, int(network.last.max())))

    @property
    def runs_late(self) -> bool:
        """Whether what is lacking is a shorter plan, more than a cheaper use of the same days."""
        return self.shortest_staffed > self.shortest_wanted

    def distance(self, events: Ints) -> int:
        """What ranks equally cheap schedules: days moved when replanning, and else length."""
        return int(events.max() if self.anchor is None else np.abs(events - self.anchor).sum())

    def _wins(self, cost: float, events: Ints) -> bool:
        best = self.best
        if best.plan is None or cost < best.value - tie_margin(self.wages):
            return True
        nearer = self.distance(events) < self.distance(self.instance.events_of(best.plan))
        return cost <= self.tied and nearer

    def offer_soon(self, staffing: Staffing) -> None:
        """Making a plan can take longer than finding a better staffing. So it gets only a share
        of the time, and whichever staffing is then the cheapest."""
        with self._lock:
            if staffing.complete and (self._waiting is None or staffing.cost <= self._waiting.cost):
                self._waiting = staffing
        self.catch_up()

    def catch_up(self, now: bool = False) -> None:
        began = time.monotonic()
        with self._lock:
            if self._waiting is None or not (
                now or self.budget.repeatable or began >= self._rested
            ):
                return
            staffing, self._waiting, self._rested = self._waiting, None, math.inf
        try:
            self.offer(staffing)
        finally:
            seconds = time.monotonic() - began
            self._rested = began + seconds + min(_REST * seconds, self.budget.seconds_left / 3)

    def offer(self, staffing: Staffing) -> None:
        """Make a plan of a pooled staffing, if it would be the best."""
        key = staffing.events.tobytes()
        if not staffing.complete or key in self._offered:
            return
        events, length = staffing.events, int(staffing.events.max())
        if not self._wins(staffing.cost, events):
            self.shortest_plan = min(self.shortest_plan, length)
            return
        self._offered.add(key)
        # Among equal people the builder often matches the LP, and it keeps the headcount rule.
        if self.instance.merged is not self.instance and self.anchor is None:
            built = self.builder.timesheet(events)
            if built is not None:
                self.offer_draft(Draft(events, built))
                if cost_of(self.instance, length, built) <= staffing.cost + tie_margin(self.wages):
                    return
        if (sheet := timesheet_of(self.instance, staffing, self.budget)) is not None:
            self.offer_sheet(events, sheet)

    def offer_draft(self, draft: Draft) -> None:
        """One that keeps every rule."""
        length = int(draft.events.max())
        if self._wins(cost_of(self.instance, length, draft.sheet), draft.events):
            self.offer_plan(finished_plan(self.instance, *draft), draft)
        self.shortest_plan = min(self.shortest_plan, length)

    def offer_sheet(self, events: Ints, sheet: Floats) -> None:
        instance = self.instance
        if instance.team.must_rest:
            if (with_rest := rested(instance, events, sheet, self.budget.share(0.7))) is None:
                self.crowded_in_a_row += 1
                return
            team = resting(instance.team, instance.week_of, day_totals(instance, with_rest))
            instance, sheet = replace(instance, team=team), with_rest
        sheet = realise(instance, events, sheet, self.seed, self.budget.share(0.7))
        if crowded := crowded_days(self.instance, sheet):
            self.crowded_in_a_row += 1
            self.crowdings.append(Crowding(int(events.max()), crowded))
        else:
            self.crowded_in_a_row = 0
            self.offer_draft(Draft(events, sheet))

    def offer_known(self, plan: Plan) -> None:
        """A plan from elsewhere, which may well be illegal here."""
        if plan.length <= self.best.horizon:
            with suppress(IllegalPlanError):
                self.offer_plan(plan, None)

    def offer_plan(self, plan: Plan, draft: Draft | None, tidier: bool = False) -> None:
        """A plan that fails the audit raises: from the solver, that is a bug."""
        solution = replace(self.best, plan=plan)
        with self._lock:
            self.shortest_plan = min(self.shortest_plan, plan.length)
            as_good = tidier and solution.value <= self.tied
            if as_good or self._wins(solution.value, self.instance.events_of(plan)):
                self.best, self.draft = solution, draft
                self.events = draft.events if draft else self.instance.events_of(plan)
