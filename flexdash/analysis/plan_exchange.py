"""Try every plan under every scenario, so that luck in the search never passes for an effect."""

from collections.abc import Sequence
from dataclasses import replace

from flexdash.domain.audit import audit
from flexdash.domain.calendar import Calendar
from flexdash.domain.costs import hour_totals, price
from flexdash.domain.goals import day_weight, goal_cost
from flexdash.domain.hours import weekly_hours
from flexdash.domain.plan import Plan
from flexdash.domain.premiums import premiums
from flexdash.domain.project import Project
from flexdash.domain.scenario import PARAMETERS, Scenario
from flexdash.domain.solution import Solution, tie_margin
from flexdash.domain.timing import contract_days
from flexdash.workspace.study_file import fingerprint

_PRICES_RESET = {name: p.default for name, p in PARAMETERS.items() if p.prices_only}


def carried_over(plan: Plan, source: Project, target: Project) -> Plan:
    """The same cover of each load: someone who has become more efficient needs fewer hours."""
    if source.actors == target.actors:
        return plan
    today, work = target.replan.day if target.replan else 0, []
    for line in plan.work:
        before = source.actor[line.actor].theta.get(line.skill, 0.0)
        after = (
            target.actor[line.actor].theta.get(line.skill) if line.actor in target.actor else None
        )
        work.append(
            line._replace(hours=line.hours * before / after)
            if after and line.day >= today
            else line
        )
    return replace(plan, work=tuple(work))


class _Rules:
    """The plans on offer to scenarios that differ in prices alone. Each is summed once, and is
    audited only when it would win."""

    def __init__(self, project: Project, scenario: Scenario, offers: Sequence[Solution]) -> None:
        self.project, self.scenario = project, scenario
        calendar = Calendar.of(scenario)
        self.plans = []
        for offer in offers:
            assert offer.plan
            if all(line.actor in project.actor for line in offer.plan.work):
                plan = carried_over(offer.plan, offer.project, project)
                weekly = weekly_hours(project, calendar, plan)
                totals = hour_totals(weekly, premiums(project, scenario, plan, weekly))
                self.plans.append((plan, totals, calendar.weeks_spanned(plan.length)))
        self._legal: dict[int, bool] = {}

    def best_for(self, solution: Solution) -> Solution:
        project, scenario = solution.project, solution.scenario
        contract, weight = contract_days(project, scenario), day_weight(project, scenario)
        ceiling = solution.value + (
            tie_margin(solution.evaluation.costs.wages) if solution.plan else 0
        )
        priced = [
            (
                goal_cost(scenario, price(project, scenario, totals, plan.length, weeks, contract))
                + weight * plan.length,
                index,
            )
            for index, (plan, totals, weeks) in enumerate(self.plans)
        ]
        for cost, index in sorted(priced):
            plan = self.plans[index][0]
            if cost > min(ceiling, solution.value + 1e-3):
                break
            if (
                solution.plan
                and cost > solution.value - 1e-6
                and plan.length >= solution.plan.length
            ):
                continue
            if index not in self._legal:
                self._legal[index] = not audit(project, scenario, plan)
            if self._legal[index]:
                solution = solution.adopt(plan)
        return solution


def adopting(solution: Solution, offers: Sequence[Solution]) -> Solution:
    """The solution, with the best plan on offer if that is legal here and better."""
    return _Rules(solution.project, solution.scenario, offers).best_for(solution)


def exchanged(solutions: Sequence[Solution]) -> list[Solution]:
    """Each solution, with the best plan among them all that is legal under its scenario."""
    offers = list({s.plan: s for s in solutions if s.plan}.values())
    groups: dict[str, list[int]] = {}
    for index, solution in enumerate(solutions):
        rules = fingerprint(solution.project, solution.scenario.replace(**_PRICES_RESET))
        groups.setdefault(rules, []).append(index)
    improved = list(solutions)
    for members in groups.values():
        first = solutions[members[0]]
        rules_in_common = _Rules(first.project, first.scenario, offers)
        for index in members:
            improved[index] = rules_in_common.best_for(solutions[index])
    return improved
