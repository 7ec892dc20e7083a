"""How hard a plan is to work, before and after it was evened out."""

from collections.abc import Callable

from flexdash.domain.solution import Solution
from flexdash.domain.workability import LONG_DAY, Workability
from flexdash.text import Translator


def workability_rows(
    solution: Solution, paper: Solution | None, say: Translator
) -> list[list[str]]:
    """A row of headings, then one for each measure."""
    offered = {
        say("Paper's model"): paper.workability if paper and paper.plan else None,
        say("Before evening out"): solution.before,
        say("This plan"): solution.workability,
    }
    columns = {heading: found for heading, found in offered.items() if found}

    def out_of(count: int, total: int) -> str:
        return say("{count} of {total}", count=count, total=total)

    measures: dict[str, Callable[[Workability], str]] = {
        say("Days of {hours} h or more", hours=LONG_DAY): lambda x: out_of(
            x.long_days, x.worked_days
        ),
        say("Idle days inside tasks"): lambda x: out_of(x.idle_days, x.task_days),
        say("Changes of task, per person and week"): lambda x: say.number(
            x.changes_per_person_week, 1
        ),
        say("Overtime, most less least"): lambda x: say("{hours:.0} h", hours=x.overtime_spread),
        say("Real cost"): lambda x: say.money(x.real_cost),
    }
    rows = [[label, *map(text, columns.values())] for label, text in measures.items()]
    return [[say("Figure"), *columns], *rows]
