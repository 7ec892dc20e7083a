"""Changes worth a try: train someone, hire someone, or negotiate a day."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from flexdash.analysis.comparison import DIFFERENCE_IN, Comparison
from flexdash.analysis.figures import FIGURES
from flexdash.analysis.sweeps import Point
from flexdash.domain.edits import with_efficiency, with_newcomer
from flexdash.domain.solution import Solution
from flexdash.text import Message, Translator

_TRAININGS, _HIRES = 6, 4


def candidates(solution: Solution, level: float) -> list[Point]:
    """The scenario itself, then the moves that its plan makes look best. Only solving confirms.
    Training brings a person's efficiency up to `level`."""
    project, scenario = solution.project, solution.scenario
    paid = _prices_paid(solution)

    def saving(skill: str, rate: float, hours: float) -> float:
        """If the dearest hours of a skill were done at this rate instead."""
        total = 0.0
        for unit_price, covered in sorted(paid[skill], reverse=True):
            total += max(0.0, unit_price - rate) * min(covered, hours)
            hours = max(0.0, hours - covered)
        return total

    span = scenario.standard_week_hours * solution.evaluation.weeks
    done = {(work.actor, work.skill) for work in project.replan.done} if project.replan else set()
    trainings = sorted(
        (
            (
                saving(
                    skill,
                    a.rate(scenario) / level,
                    level * span * max(0.3, solution.evaluation.residual_flexibility[a.id]),
                ),
                a.id,
                skill,
            )
            for a in project.actors
            for skill in paid
            if a.theta.get(skill, 0.0) < level and (a.id, skill) not in done
        ),
        reverse=True,
    )
    points = [
        Point(project, scenario, (), Message("Current settings")),
        Point(
            project,
            scenario.replace(beta=scenario.beta + 1),
            (),
            Message("One more day of tolerance (β)"),
        ),
    ]
    for _, name, skill in trainings[:_TRAININGS]:
        title = Message(
            "Train {actor} to {level:percent} in {skill}", actor=name, level=level, skill=skill
        )
        points.append(Point(with_efficiency(project, name, skill, level), scenario, (), title))
    hires = []
    for skill in paid:
        larger = with_newcomer(project, skill, scenario)
        # A newcomer's idle time would count as flexibility gained, and fake a saving.
        newcomer = replace(larger.actors[-1], flex_weight=0.0)
        title = Message("Add a person skilled in {skill}", skill=skill)
        point = Point(replace(larger, actors=(*project.actors, newcomer)), scenario, (), title)
        hires.append((saving(skill, newcomer.rate(scenario), span), point))
    return points + [point for _, point in sorted(hires, key=lambda hire: -hire[0])[:_HIRES]]


def _prices_paid(solution: Solution) -> dict[str, list[tuple[float, float]]]:
    """Per skill: (the price of an hour of load, the hours covered at it), by actor."""
    covered: dict[tuple[str, str], float] = defaultdict(float)
    for name, _, skill, _, hours in solution.require_plan().work:
        covered[name, skill] += hours
    paid = defaultdict(list)
    for (name, skill), hours in covered.items():
        actor, evaluation = solution.project.actor[name], solution.evaluation
        added = sum(premium.pay(solution.scenario) for premium in evaluation.premiums[name])
        rate = actor.rate(solution.scenario) * (1 + added / sum(evaluation.weekly_hours[name]))
        paid[skill].append((rate / actor.theta[skill], hours * actor.theta[skill]))
    return dict(paid)


@dataclass(frozen=True)
class Appraisal:
    point: Point
    comparison: Comparison
    outlay: float | None  # paid once; None until the user gives it

    @property
    def saving(self) -> float:
        """In money, on this project."""
        before, after = self.comparison.baseline, self.comparison.other
        return round(before.evaluation.costs.real) - round(after.evaluation.costs.real)

    @property
    def net(self) -> float:
        return self.saving - (self.outlay or 0.0)

    @property
    def rank(self) -> tuple[int, bool, float]:
        """Lowest first: what it gains towards the goal, less its outlay."""
        goal = self.comparison.goal
        gain = round(-self.comparison.change) if goal == "score" else self.saving
        return self.comparison.days_longer * (goal == "time"), gain <= 0, (self.outlay or 0) - gain

    @property
    def payback(self) -> Message:
        if self.saving <= 0:
            return Message("never")
        if self.outlay is None:
            return Message("give its cost")
        if self.net >= 0:
            return Message("within this project")
        count = math.ceil(self.outlay / self.saving)
        return Message("after {count} projects like this", count=count)


def ranked(
    points: Sequence[Point],
    solutions: Sequence[Solution | None],
    training_cost: float | None,
    hiring_cost: float | None,
) -> list[Appraisal]:
    """The moves solved so far against the first point, the best for its goal first."""
    baseline, team = solutions[0], points[0].project.actors
    if baseline is None or baseline.plan is None:
        return []

    def outlay(point: Point) -> float | None:
        if len(point.project.actors) > len(team):
            return hiring_cost
        return 0.0 if point.project.actors == team else training_cost

    pairs = zip(points[1:], solutions[1:], strict=True)
    found = [Appraisal(p, Comparison(baseline, s), outlay(p)) for p, s in pairs if s and s.plan]
    return sorted(found, key=lambda move: move.rank)


def rows(moves: Sequence[Appraisal], say: Translator) -> list[list[str]]:
    """A row of headings, then one for each move."""
    goal = moves[0].comparison.goal if moves else "money"
    figures = [FIGURES[key] for key in (("length", "F") if goal == "score" else ("length",))]
    headings = [say("Move"), say("Saves"), say("Costs once"), say("Pays back")]
    return [
        [*headings, *(say(figure.label) for figure in figures), say(DIFFERENCE_IN[goal])],
        *(
            [
                say(move.point.label),
                say.money(move.saving),
                "?" if move.outlay is None else say.money(move.outlay),
                say(move.payback),
                *(
                    f.change(move.comparison.baseline, move.comparison.other, say) or "0"
                    for f in figures
                ),
                say(move.comparison.verdict),
            ]
            for move in moves
        ),
    ]
