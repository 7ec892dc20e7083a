"""What a solve gives: an audited plan with a bound, or the reasons there is none."""

import math
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from flexdash.domain.audit import Violation, audit
from flexdash.domain.costs import Evaluation, evaluate
from flexdash.domain.plan import Plan
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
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
    # No plan of up to `horizon` days is cheaper. +inf proves that there is no plan at all.
    bound: float = -math.inf
    horizon: int = 0
    reasons: tuple[Message, ...] = ()  # why there is no plan
    fixes: tuple[Fix, ...] = ()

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

    @property
    def gap(self) -> float:
        if self.plan is None:
            return math.inf
        return max(0.0, self.objective - self.bound) / max(1.0, self.evaluation.costs.wages)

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
        if self.status == "optimal":
            return Message("Proven to be the cheapest possible plan.")
        if self.gap_rounded_up is None:
            return Message("A legal plan. How close it is to the cheapest is not known yet.")
        return Message(
            "At most {gap:percent} above the cheapest possible.", gap=self.gap_rounded_up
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
        """This solution with another plan, if that is legal here and cheaper, or as cheap and
        shorter. A plan past the horizon is passed over: the bound says nothing of it."""
        if self.plan is not None and plan.length > self.horizon:
            return self
        try:
            other = replace(self, plan=plan, reasons=(), fixes=())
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
        # A newer plan of equal cost is the tidier one.
        dearer = newer.objective > self.objective + 1e-6 * self.evaluation.costs.wages
        best = self if dearer else newer
        return (
            best._with_best_of(self.bound, newer.bound) if self.horizon == newer.horizon else best
        )

    def _with_best_of(self, *bounds: float) -> "Solution":
        """A bound that this plan undercuts, as one from a file might be, counts for nothing."""
        highest = self.objective + OPTIMAL_GAP * max(1.0, self.evaluation.costs.wages)
        bound = min(self.objective, max((x for x in bounds if x <= highest), default=-math.inf))
        return self if bound == self.bound else self.with_bound(bound)

    def beats(self, other: "Solution") -> bool:
        if self.plan is None or other.plan is None:
            return self.plan is not None
        saving, noise = other.objective - self.objective, tie_margin(self.evaluation.costs.wages)
        # When replanning, staying put counts for more than being short.
        shorter = self.plan.length < other.plan.length and self.project.replan is None
        return saving > noise or (saving >= -noise and shorter)


def tie_margin(wages: float) -> float:
    """Costs closer than this differ by rounding only."""
    return 1e-8 * max(100.0, wages)
