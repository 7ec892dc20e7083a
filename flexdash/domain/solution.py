"""What a solve gives: an audited plan with a bound, or the reasons there is none."""

import math
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from flexdash.domain.audit import Violation, audit
from flexdash.domain.costs import Evaluation, evaluate
from flexdash.domain.goals import day_weight, goal_cost, least_length
from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.workability import Workability, workability
from flexdash.text import Message

OPTIMAL_GAP = 1e-4

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class IllegalPlanError(ValueError):
    """A plan that fails the audit was offered as a solution."""

    def __init__(self, violations: list[Violation]) -> None:
        super().__init__(violations)
        self.violations = violations

    def __str__(self) -> str:
        return "; ".join(map(str, self.violations[:5]))


@dataclass(frozen=True)
class Fix:
    """A change to the data or the parameters, with a plan that shows it is enough."""

    advice: Message
    solution: "Solution"  # its project and scenario have the change applied


@dataclass(frozen=True)
class Solution:
    """Making one audits its plan, so no illegal plan can reach a page or a file."""

    project: Project
    scenario: Scenario
    plan: Plan | None
    # No plan of up to `horizon` days has a lower `value`. +inf proves that there is no plan.
    bound: float = -math.inf
    horizon: int = 0
    reasons: tuple[Message, ...] = ()  # why there is no plan
    fixes: tuple[Fix, ...] = ()
    before: Workability | None = None  # of the plan that this one was made workable from
    stays_close: bool = False  # it was chosen for being near another plan

    def __post_init__(self) -> None:
        violations = audit(self.project, self.scenario, self.plan) if self.plan else []
        if violations:
            raise IllegalPlanError(violations)

    def require_plan(self) -> Plan:
        if self.plan is None:
            raise ValueError(" ".join(map(str, (self.quality, *self.reasons))))
        return self.plan

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.project, self.scenario, self.require_plan())

    @property
    def objective(self) -> float:
        """F, or +inf with no plan."""
        return self.evaluation.costs.objective if self.plan else math.inf

    @cached_property
    def workability(self) -> Workability:
        return workability(self.project, self.scenario, self.require_plan())

    @cached_property
    def _day_weight(self) -> float:
        return day_weight(self.project, self.scenario)

    @property
    def cost(self) -> float:
        """F under the goal `score`, and else the real cost. +inf with no plan."""
        return goal_cost(self.scenario, self.evaluation.costs) if self.plan else math.inf

    @property
    def value(self) -> float:
        """What ranks the plans of one problem: `cost` and, under `time`, the length before it."""
        return self.cost + self._day_weight * self.plan.length if self.plan else math.inf

    @property
    def days_to_gain(self) -> int:
        """Under `time`, the most days by which a plan might be shorter."""
        if self.plan is None or not self._day_weight:
            return 0
        return max(0, self.plan.length - least_length(self.bound, self._day_weight))

    @property
    def cost_bound(self) -> float:
        """No plan has a lower `cost`. Under `time` it is known once the length is proven."""
        if self.days_to_gain or (self._day_weight and self.plan is None):
            return math.inf if self.bound == math.inf else -math.inf
        return self.bound - self._day_weight * (self.plan.length if self.plan else 0)

    @property
    def gap(self) -> float:
        """A share of the wages or, while a shorter plan may exist under `time`, of the length."""
        if self.plan is None or self.bound == -math.inf:
            return math.inf
        if self.days_to_gain:
            return self.days_to_gain / self.plan.length
        return max(0.0, self.value - self.bound) / max(1.0, self.evaluation.costs.wages)

    @property
    def leeway(self) -> float:
        """What this plan may cost over the best, for being workable or for staying close."""
        share = max(self.scenario.rota_allowance, self.scenario.near_allowance * self.stays_close)
        return share * self.evaluation.costs.wages if self.plan else 0.0

    @property
    def status(self) -> Status:
        if self.plan is None:
            return "infeasible" if self.bound == math.inf else "unknown"
        return "optimal" if self.gap <= OPTIMAL_GAP else "feasible"

    @property
    def ends_on_horizon(self) -> bool:
        """Whether a plan longer than any considered might be cheaper."""
        searched_to_end = self.plan is not None and 0 < self.horizon == self.plan.length
        return searched_to_end and self.scenario.max_days is None

    @property
    def quality(self) -> Message:
        """How good the answer is, in plain words."""
        if self.status == "infeasible":
            return Message("Proven impossible: no plan can meet these rules.")
        if self.status == "unknown":
            return Message("No plan was found in the time allowed. One may still exist.")
        if self.scenario.goal == "time":
            return self._quality_of_length
        if self.scenario.goal == "score" and self.scenario.flex_value:
            return self._quality_of_score
        if self.status == "optimal":
            return Message("Proven to be the cheapest possible plan.")
        if self.gap_rounded_up is None:
            return Message("A legal plan. How close it is to the cheapest is not known yet.")
        return Message(
            "At most {gap:percent} above the cheapest possible.", gap=self.gap_rounded_up
        )

    @property
    def _quality_of_score(self) -> Message:
        if self.status == "optimal":
            return Message("Proven to have the best possible score.")
        if self.gap_rounded_up is None:
            return Message("A legal plan. How close it is to the best score is not known yet.")
        return Message("At most {gap:percent} from the best score.", gap=self.gap_rounded_up)

    @property
    def _quality_of_length(self) -> Message:
        if self.gap_rounded_up is None:
            return Message("A legal plan. How close it is to the shortest is not known yet.")
        if self.days_to_gain:
            return Message(
                "At most {days:day|days} longer than the shortest possible.", days=self.days_to_gain
            )
        if self.status == "optimal":
            return Message("Proven to be the shortest plan, at the lowest cost for its length.")
        return Message(
            "Proven to be the shortest plan, at most {gap:percent} above the lowest cost for it.",
            gap=self.gap_rounded_up,
        )

    @property
    def gap_rounded_up(self) -> float | None:
        """So that "at most" stays true."""
        return math.ceil(self.gap * 1e4) / 1e4 if math.isfinite(self.gap) else None

    def with_bound(self, bound: float) -> "Solution":
        """A copy that is spared a second audit, since its plan is the same."""
        other = copy(self)
        object.__setattr__(other, "bound", float(bound))
        return other

    def for_equal(self, project: Project, scenario: Scenario) -> "Solution":
        """The same answer for an equal problem, whose project came with other parameters."""
        other = copy(self)
        object.__setattr__(other, "project", project)
        object.__setattr__(other, "scenario", scenario)
        fixes = tuple(
            replace(
                fix,
                solution=fix.solution.for_equal(
                    replace(fix.solution.project, scenario=project.scenario), fix.solution.scenario
                ),
            )
            for fix in self.fixes
        )
        object.__setattr__(other, "fixes", fixes)
        return other

    def adopt(self, plan: Plan) -> "Solution":
        """This solution with another plan, if that is legal here and better, or as good and
        shorter. A plan past the horizon is passed over: the bound says nothing of it."""
        if self.plan is not None and plan.length > self.horizon:
            return self
        try:
            other = replace(self, plan=plan, reasons=(), fixes=(), before=None)
        except IllegalPlanError:
            return self
        if plan.length > self.horizon:
            return replace(other, bound=-math.inf, horizon=plan.length)
        return other._with_best_of(self.bound) if other.beats(self) else self

    def updated_by(self, newer: "Solution") -> "Solution":
        """The better plan and the better bound of two answers to one problem."""
        if newer.plan is None:
            proof_lost = self.status == "infeasible" and newer.status == "unknown"
            return self if self.plan or proof_lost else newer
        if self.plan is None:
            return newer
        # A newer plan of equal cost, or within its leeway, is the tidier one.
        dearer = newer.value > self.value + 1e-6 * self.evaluation.costs.wages + newer.leeway
        best = self if dearer else newer
        return (
            best._with_best_of(self.bound, newer.bound) if self.horizon == newer.horizon else best
        )

    def _with_best_of(self, *bounds: float) -> "Solution":
        """A bound that this plan undercuts, as one from a file might be, counts for nothing."""
        highest = self.value + OPTIMAL_GAP * max(1.0, self.evaluation.costs.wages)
        bound = min(self.value, max((x for x in bounds if x <= highest), default=-math.inf))
        return self if bound == self.bound else self.with_bound(bound)

    def beats(self, other: "Solution") -> bool:
        if self.plan is None or other.plan is None:
            return self.plan is not None
        saving, noise = other.value - self.value, tie_margin(self.evaluation.costs.wages)
        if other.leeway:  # the other may have spent that much on purpose
            return saving > other.leeway + noise
        # When replanning, staying put counts for more than being short.
        shorter = self.plan.length < other.plan.length and self.project.replan is None
        return saving > noise or (saving >= -noise and shorter)


def tie_margin(wages: float) -> float:
    """Costs closer than this differ by rounding only."""
    return 1e-8 * max(100.0, wages)
