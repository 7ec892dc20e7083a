"""A plan as JSON or CSV, and the model as an LP or MPS file."""

import json
import math
from collections.abc import Sequence
from typing import Any

from flexdash.analysis import tables
from flexdash.analysis.subtotals import spent_by_task, subtotal
from flexdash.analysis.sweeps import Point
from flexdash.domain.calendar import Calendar
from flexdash.domain.phases import Phase, outline
from flexdash.domain.solution import Solution
from flexdash.domain.timing import contract_days
from flexdash.inputs import csv_bytes
from flexdash.inputs.plan.plan_json import PLAN_FORMAT
from flexdash.solver.core.budget import Budget


def _figures(solution: Solution) -> dict[str, Any]:
    return {
        "objective": solution.objective,
        "bound": solution.cost_bound if math.isfinite(solution.cost_bound) else None,
        "gap": solution.gap if math.isfinite(solution.gap) else None,
        "duration": solution.require_plan().length,
        "costs": solution.evaluation.costs.by_symbol(),
    }


def _beside_the_plan(solution: Solution) -> dict[str, Any]:
    """Only what the project has, so that other plans read as they always did."""
    project, plan = solution.project, solution.require_plan()
    phases = [line for line in outline(project.tasks) if isinstance(line, Phase)]
    spent = spent_by_task(solution) if phases else {}
    found = {
        "currency": project.currency,
        "fixed_cost": project.fixed_cost,
        "total_cost": project.fixed_cost and project.fixed_cost + solution.evaluation.costs.real,
        "phases": [
            {"phase": x.path, "start": (w := x.window(plan)).start, "duration": w.duration}
            | subtotal(x.tasks, spent)._asdict()
            for x in phases
        ],
    }
    return {name: value for name, value in found.items() if value}


def plan_record(solution: Solution) -> dict[str, Any]:
    head = {"format": PLAN_FORMAT, "status": solution.status}
    setting = {
        "contract_days": contract_days(solution.project, solution.scenario),
        "parameters": solution.scenario.to_dict(),
    }
    if solution.plan is None:
        fixes = [str(fix.advice) for fix in solution.fixes]
        return head | setting | {"reasons": list(map(str, solution.reasons)), "fixes": fixes}
    found, calendar = solution.evaluation, Calendar.of(solution.scenario)

    def dates(**days: int) -> dict[str, str]:
        return {key: str(calendar.when(day)) for key, day in days.items() if calendar.has_dates}

    return head | {
        **_figures(solution),
        "horizon": solution.horizon,
        **setting,
        "indicators": {
            "tau_opt": found.tau_opt,
            "residual_flexibility": found.residual_flexibility,
        },
        **_beside_the_plan(solution),
        "tasks": [
            w._asdict()
            | ({"phase": phase} if (phase := solution.project.task[w.task].phase) else {})
            | dates(first_date=w.first_and_last_day[0], last_date=w.first_and_last_day[1])
            for w in solution.plan.windows
        ],
        "work": [work._asdict() | dates(date=work.day) for work in solution.plan.work],
    }


def plan_json(solution: Solution) -> bytes:
    return json.dumps(plan_record(solution), indent=1, allow_nan=False).encode() + b"\n"


def timesheet_csv(solution: Solution) -> bytes:
    table = tables.timesheet(solution)
    return csv_bytes(table.columns, table.rows)


def sweep_rows(
    points: Sequence[Point], solutions: Sequence[Solution]
) -> tuple[list[str], list[list[object]]]:
    """A header, and a row per scenario. One with no plan has its status and no figures."""
    figures = ["objective", "bound", "duration", "F1", "F2", "F3", "F4", "gap"]
    rows = []
    for point, solution in zip(points, solutions, strict=True):
        values, numbers = point.scenario.to_dict(), _figures(solution) if solution.plan else {}
        numbers |= numbers.pop("costs", {})
        varied = (
            " ".join(x) if isinstance(x := values[name], list) else x for name in point.varied
        )
        rows.append([*varied, solution.status, *map(numbers.get, figures)])
    return [*points[0].varied, "status", *figures], rows


def model_file(solution: Solution, extension: str) -> bytes:
    """The literal model at the plan's length; with no plan, at the longest that costs nothing."""
    from flexdash.solver.model.literal import LiteralModel

    project, scenario = solution.project, solution.scenario
    free = contract_days(project, scenario) + scenario.beta
    length = solution.plan.length if solution.plan else scenario.max_days or free
    return LiteralModel(project, scenario, length, Budget()).programme.file_bytes(extension)
