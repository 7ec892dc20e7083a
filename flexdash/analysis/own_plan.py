"""Judge a plan that the user made."""

from dataclasses import dataclass, replace

from flexdash.domain.audit import Violation, audit, can_be_priced
from flexdash.domain.costs import Evaluation, evaluate
from flexdash.domain.edits import with_tasks
from flexdash.domain.plan import Plan
from flexdash.domain.project import Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import contract_days
from flexdash.text import Message


@dataclass(frozen=True)
class Verdict:
    violations: list[Violation]
    evaluation: Evaluation | None  # None if the plan is too malformed to price

    @property
    def summary(self) -> Message:
        if not self.violations:
            return Message("The plan keeps every rule.")
        return Message("The plan has {count:violation|violations}.", count=len(self.violations))

    def saving(self, best: Solution) -> Message:
        assert self.evaluation
        amount = self.evaluation.costs.real - best.evaluation.costs.real
        if amount >= 0.5:
            return Message("The optimised plan saves {amount:money}.", amount=amount)
        if amount > -0.5:
            return Message("The optimised plan costs the same.")
        if self.violations:
            return Message(
                "The optimised plan costs {amount:money} more, but is legal.", amount=-amount
            )
        if best.scenario.goal == "time":
            return Message(
                "The optimised plan costs {amount:money} more, but is shorter.", amount=-amount
            )
        if best.scenario.goal == "money" or best.leeway:
            return Message("The optimised plan costs {amount:money} more.", amount=-amount)
        return Message(
            "The optimised plan costs {amount:money} more, but keeps more spare time.",
            amount=-amount,
        )


def judge(project: Project, scenario: Scenario, plan: Plan) -> Verdict:
    """The user's plan stands alone: it need not share the past of a replanned one."""
    project = replace(project, replan=None)
    violations = audit(project, scenario, plan)
    return Verdict(
        violations, evaluate(project, scenario, plan) if can_be_priced(violations) else None
    )


def needs_staffing(project: Project, scenario: Scenario, plan: Plan) -> bool:
    """A schedule with no hours is judged with the cheapest hours that fit it."""
    return bool(project.loads) and not plan.work and can_be_priced(audit(project, scenario, plan))


def pinned(project: Project, scenario: Scenario, plan: Plan) -> tuple[Project, Scenario]:
    """The problem of staffing exactly these windows, even if they break links or dates."""

    def pin(task: Task) -> Task:
        _, start, days = plan.window_of[task.id]
        return Task(
            task.id, days, days, days, fixed_start=start, forbidden_actors=task.forbidden_actors
        )

    fixed = scenario.replace(contract_days=contract_days(project, scenario), max_days=plan.length)
    return with_tasks(replace(project, replan=None), pin), fixed
