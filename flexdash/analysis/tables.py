"""A plan as tables, for the page, the exports and Python alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from flexdash.analysis.subtotals import Spent, spent_by_task, subtotal
from flexdash.domain.calendar import Calendar
from flexdash.domain.phases import Phase, depth_of, outline
from flexdash.domain.plan import Window
from flexdash.domain.scenario import PARAMETERS
from flexdash.domain.solution import Solution
from flexdash.domain.timing import contract_days, slack_days
from flexdash.text import Message, Translator

if TYPE_CHECKING:
    import pandas as pd

HEADINGS = {
    "task": Message("Task"),
    "name": Message("Name"),
    "task_name": Message("Description"),
    "start": Message("Start"),
    "duration": Message("Duration"),
    "phase": Message("Phase"),
    "wages": Message("Wages"),
    "fixed_cost": Message("Fixed cost"),
    "total": Message("Total"),
    "slack": Message("Can slip (days)"),
    "first_date": Message("First date"),
    "last_date": Message("Last date"),
    "actor": Message("Actor"),
    "skill": Message("Skill"),
    "day": Message("Day"),
    "date": Message("Date"),
    "hours": Message("Hours"),
    "week": Message("Week"),
    "monday": Message("Monday"),
    "overtime": Message("Overtime (h)"),
    "occupation": Message("Occupation"),
    "residual_flexibility": Message("Residual flexibility"),
    "load": Message("Load (h)"),
    "ER": Message("People (ER)"),
    "EE": Message("Equivalent people (EE)"),
    "skill_duration": Message("Days, d(i,k)"),
    "parameter": Message("Parameter"),
    "value": Message("Value"),
    "unit": Message("Unit"),
}
_DATES = ("first_date", "last_date", "date", "monday")
SHARES = ("occupation", "residual_flexibility")
MONEY = ("wages", "fixed_cost", "total")


class Level(NamedTuple):
    """A row's place in an outline."""

    depth: int
    is_sum: bool


@dataclass(frozen=True)
class PlanTable:
    title: Message
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]
    levels: Sequence[Level] = ()  # of each row, if they form an outline

    def headings(self, say: Translator) -> list[str]:
        return [say(HEADINGS[column]) for column in self.columns]

    def shown_rows(self, say: Translator) -> list[list[object]]:
        """People count weeks from 1, and programs from 0."""

        def shown(column: str, value: object) -> object:
            if column == "week" and isinstance(value, int):
                return value + 1
            return say(value) if isinstance(value, Message) else value

        return [list(map(shown, self.columns, row)) for row in self.rows]

    def text_rows(self, say: Translator) -> list[list[str]]:
        def text(column: str, value: object) -> str:
            return say.value(value, "money" if column in MONEY else ".1" * (column == "hours"))

        return [list(map(text, self.columns, row)) for row in self.shown_rows(say)]

    def frame(self, say: Translator | None = None) -> "pd.DataFrame":
        """With `say`, headed for people; without, for programs."""
        import pandas as pd

        if say:
            return pd.DataFrame(self.shown_rows(say), columns=self.headings(say))
        return pd.DataFrame(list(self.rows), columns=list(self.columns))


def _table(
    title: Message, columns: str, rows: Sequence[Sequence[object]], calendar: Calendar
) -> PlanTable:
    names = columns.split()
    kept = [i for i, name in enumerate(names) if calendar.has_dates or name not in _DATES]
    return PlanTable(title, [names[i] for i in kept], [[row[i] for i in kept] for row in rows])


def schedule(solution: Solution) -> PlanTable:
    plan, project = solution.require_plan(), solution.project
    calendar, slack = Calendar.of(solution.scenario), slack_days(project, plan)
    rows = [
        (
            w.task,
            project.task[w.task].name,
            w.start,
            w.duration,
            *map(calendar.when, w.first_and_last_day),
            slack[w.task],
            project.task[w.task].phase,
        )
        for w in plan.windows
    ]
    columns = "task name start duration first_date last_date slack"
    has_phases = any(task.phase for task in project.tasks)
    return _table(Message("Schedule"), columns + " phase" * has_phases, rows, calendar)


def task_costs(solution: Solution) -> PlanTable:
    """Each phase has a row of subtotals above its tasks, and the project one at the foot."""
    plan, project = solution.require_plan(), solution.project
    calendar, spent = Calendar.of(solution.scenario), spent_by_task(solution)

    def row(name: object, window: Window, sums: Spent) -> tuple[object, ...]:
        days = map(calendar.when, window.first_and_last_day)
        return name, *days, window.duration, *sums, sums.wages + sums.fixed_cost

    lines = outline(project.tasks)
    rows = [
        row(x.name, x.window(plan), subtotal(x.tasks, spent))
        if isinstance(x, Phase)
        else row(x.label, plan.window_of[x.id], spent[x.id])
        for x in lines
    ]
    rows.append(row(Message("Total"), Window("", 0, plan.length), subtotal(project.tasks, spent)))
    columns = "task first_date last_date duration hours wages"
    columns += " fixed_cost total" * any(task.fixed_cost for task in project.tasks)
    levels = [*(Level(depth_of(x), isinstance(x, Phase)) for x in lines), Level(0, True)]
    return replace(_table(Message("Costs by task"), columns, rows, calendar), levels=levels)


def task_cost_notes(solution: Solution) -> list[Message]:
    """What a reader needs to get from that table to the real cost."""
    costs = solution.evaluation.costs
    overtime = Message("Wages include overtime, shared among the tasks of its week.")
    timing = Message(
        "The late or early charge, {amount:money}, belongs to no task.", amount=costs.timing
    )
    return [overtime] * bool(round(costs.overtime)) + [timing] * bool(round(costs.timing))


def timesheet(solution: Solution) -> PlanTable:
    calendar = Calendar.of(solution.scenario)
    order = {name: place for place, name in enumerate(solution.project.actor)}
    lines = sorted(solution.require_plan().work, key=lambda w: (order[w.actor], w.day))
    names = {task.id: task.name for task in solution.project.tasks}
    rows = [(*w[:4], calendar.when(w.day), w.hours, names[w.task]) for w in lines]
    return _table(Message("Timesheet"), "actor task skill day date hours task_name", rows, calendar)


def weekly_hours(solution: Solution) -> PlanTable:
    scenario, calendar = solution.scenario, Calendar.of(solution.scenario)
    rows = [
        (
            actor,
            week,
            calendar.monday(week),
            hours,
            round(overtime, 6),
            hours / scenario.standard_week_hours,
        )
        for actor, weeks in solution.evaluation.weekly_hours.items()
        for week, (hours, overtime) in enumerate(
            zip(weeks, solution.evaluation.weekly_overtime(actor), strict=True)
        )
    ]
    return _table(
        Message("Weekly hours"), "actor week monday hours overtime occupation", rows, calendar
    )


def people(solution: Solution) -> PlanTable:
    found = solution.evaluation
    rows = [
        (name, sum(weeks), round(found.overtime_hours[name], 6), found.residual_flexibility[name])
        for name, weeks in found.weekly_hours.items()
    ]
    return PlanTable(
        Message("People"), ("actor", "hours", "overtime", "residual_flexibility"), rows
    )


def crews(solution: Solution) -> PlanTable:
    found = solution.evaluation.crews
    rows = [
        (*key, load.hours, crew.hours, len(crew.actors), crew.equivalent, crew.duration)
        for key, load in solution.project.load.items()
        if (crew := found.get(key))
    ]
    return PlanTable(
        Message("Crews"), ("task", "skill", "load", "hours", "ER", "EE", "skill_duration"), rows
    )


def parameters(solution: Solution, say: Translator) -> PlanTable:
    values = {name: p.shown(getattr(solution.scenario, name)) for name, p in PARAMETERS.items()}
    values["contract_days"] = contract_days(solution.project, solution.scenario)
    rows = [
        (
            say(p.title),
            x if type(x := values[name]) in (int, float) else say.value(x),
            say(p.unit or ""),
        )
        for name, p in PARAMETERS.items()
    ]
    return PlanTable(Message("Parameters"), ("parameter", "value", "unit"), rows)


PLAN_TABLES: tuple[Callable[[Solution], PlanTable], ...] = (
    schedule,
    timesheet,
    weekly_hours,
    people,
    crews,
)
