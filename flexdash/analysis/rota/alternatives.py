"""What a plan gives up: against the paper's model for a rota, and against money for the score."""

from collections.abc import Mapping

from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.text import Message
from flexdash.workspace.presets import PRESETS, preset_of


def alternatives(solution: Solution) -> dict[str, Scenario]:
    """The scenarios to solve beside this one."""
    scenario, found = solution.scenario, {}
    if solution.project.loads and preset_of(scenario) == "rota":
        found["paper"] = scenario.replace(**PRESETS["paper"])
    buys_spare_time = scenario.goal == "score" and scenario.flex_value and not solution.stays_close
    if solution.project.loads and buys_spare_time:
        found["money"] = scenario.replace(goal="money")
    return found


def alternative_notes(solution: Solution, solved: Mapping[str, Solution]) -> list[Message]:
    """`solved` has the answers so far, under the names that `alternatives` gave."""
    tellers = {"paper": _over_the_paper, "money": _passed_over}
    notes = (tellers[name](solution, other) for name, other in solved.items() if other.plan)
    return [note for note in notes if note]


def _extra_cost(solution: Solution, other: Solution) -> int:
    """Between the two amounts as they are shown."""
    return round(solution.evaluation.costs.real) - round(other.evaluation.costs.real)


def _over_the_paper(rota: Solution, paper: Solution) -> Message:
    extra = _extra_cost(rota, paper)
    values = {"amount": abs(extra), "share": abs(extra) / max(1.0, paper.evaluation.costs.real)}
    if extra > 0:
        return Message(
            "This rota costs {amount:money} ({share:percent}) more than the best plan found under "
            "the paper's model.",
            **values,
        )
    if extra < 0:
        return Message(
            "This rota costs {amount:money} ({share:percent}) less than the best plan found under "
            "the paper's model, which pays for spare time.",
            **values,
        )
    return Message("This rota costs the same as the best plan found under the paper's model.")


def _passed_over(chosen: Solution, cheap: Solution) -> Message | None:
    extra = _extra_cost(chosen, cheap)
    days = chosen.require_plan().length - cheap.require_plan().length
    # With a score as good, it was missed by the search, not passed over.
    if cheap.objective <= chosen.objective or extra < 0 or (not extra and days <= 0):
        return None
    if not extra:
        plan = Message("A plan that is {days:day|days} shorter at the same cost", days=days)
    elif days > 0:
        plan = Message(
            "A plan that costs {amount:money} less and is {days:day|days} shorter",
            amount=extra,
            days=days,
        )
    else:
        plan = Message("A plan that costs {amount:money} less", amount=extra)
    return Message("{plan} was passed over for spare time. The goal “money” takes it.", plan=plan)
