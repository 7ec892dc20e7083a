"""What someone who must say yes or no to a plan should know, in a few lines."""

from collections.abc import Mapping

from flexdash.analysis.comparison import some
from flexdash.analysis.figures import FIGURES, finish_text, gap_text
from flexdash.analysis.insights import binding_limits
from flexdash.domain.solution import Solution
from flexdash.domain.timing import critical_path
from flexdash.text import Message, Translator

_NAMED, _LIMITS = 3, 3  # so that the summary holds on one page


def watch_points(solution: Solution) -> list[Message]:
    project, found = solution.project, solution.evaluation
    critical = [project.task[x].label for x in critical_path(project, solution.require_plan())[0]]
    points = [
        Message(
            "These tasks cannot slip without delaying the end: {tasks}.",
            tasks=some(critical, _NAMED),
        )
    ]
    if found.total_overtime >= 0.5:
        actor, most = max(found.overtime_hours.items(), key=lambda pair: pair[1])
        points.append(
            Message(
                "It takes {hours:.0} h of overtime. {actor} works the most of it, {most:.0} h.",
                hours=found.total_overtime,
                actor=actor,
                most=most,
            )
        )
    return points + [
        Message("{limit}: reached by {names}.", limit=limit, names=some(names, _NAMED))
        for limit, names in list(binding_limits(solution).items())[:_LIMITS]
    ]


def option_rows(scenarios: Mapping[str, Solution], say: Translator) -> list[list[str]]:
    """A row of headings, then one for each scenario."""
    cost, *others = (FIGURES[name] for name in ("real", "overtime", "flexibility"))
    rows = [[say("Scenario"), say(cost.label), say("Finish"), *(say(f.label) for f in others)]]
    for name, s in scenarios.items():
        first, *rest = (f.text(f.of(s), say) if s.plan else "–" for f in (cost, *others))
        rows.append([name, first, finish_text(s, say) if s.plan else gap_text(s, say), *rest])
    return rows
