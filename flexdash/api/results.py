"""Results as Python users see them. Libraries for tables and charts load on first use."""

from collections.abc import Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from flexdash.analysis import tables
from flexdash.analysis.sweeps import Point
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.domain.timing import contract_days
from flexdash.export.formats import Handover, format_of
from flexdash.export.plain import plan_record, sweep_rows
from flexdash.text import ENGLISH, LANGUAGES, Translator

if TYPE_CHECKING:
    import pandas as pd


def _plotly(spec: dict[str, Any]) -> Any:
    import plotly.graph_objects as go

    return go.Figure(spec)


def _altair(spec: dict[str, Any]) -> Any:
    import altair as alt

    return alt.Chart.from_dict(spec | {"width": 600})


class Result:
    """An audited plan, or the reasons there is none. With no plan, its figures raise ValueError."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution

    def __repr__(self) -> str:
        if self._solution.plan is None:
            return f"<Result: {self.status}>"
        figures = f"F = {self.objective:.2f}, {self.duration} days, gap {self.gap:.2%}"
        return f"<Result: {self.status}, {figures}>"

    @property
    def status(self) -> str:
        """One of "optimal", "feasible", "infeasible" (proven), "unknown" (none found in time)."""
        return self._solution.status

    @property
    def scenario(self) -> Scenario:
        return self._solution.scenario

    @property
    def reasons(self) -> list[str]:
        """Why there is no plan."""
        return list(map(str, self._solution.reasons))

    @property
    def fixes(self) -> list[str]:
        """Changes that were tried, and gave a plan."""
        return [str(fix.advice) for fix in self._solution.fixes]

    @property
    def objective(self) -> float:
        """F = F1 + F2 + F3 - F4."""
        return self._solution.evaluation.costs.objective

    @property
    def real_cost(self) -> float:
        """F1 + F2 + F3."""
        return self._solution.evaluation.costs.real

    @property
    def costs(self) -> dict[str, float]:
        return self._solution.evaluation.costs.by_symbol()

    @property
    def bound(self) -> float:
        """On F under the goal "score", and else on the real cost."""
        return self._solution.cost_bound

    @property
    def gap(self) -> float:
        return self._solution.gap

    @property
    def duration(self) -> int:
        return self._solution.require_plan().length

    @property
    def contract_days(self) -> int:
        return contract_days(self._solution.project, self.scenario)

    @property
    def workability(self) -> dict[str, dict[str, float]]:
        """Long days, idle days and the like: "after" and, with a `rota_allowance`, "before"."""
        figures = {"before": self._solution.before, "after": self._solution.workability}
        return {name: asdict(values) for name, values in figures.items() if values}

    @property
    def tau_opt(self) -> float:
        return self._solution.evaluation.tau_opt

    @property
    def residual_flexibility(self) -> dict[str, float]:
        return dict(self._solution.evaluation.residual_flexibility)

    @property
    def tasks(self) -> "pd.DataFrame":
        return tables.schedule(self._solution).frame()

    @property
    def work(self) -> "pd.DataFrame":
        return tables.timesheet(self._solution).frame()

    @property
    def weekly_hours(self) -> "pd.DataFrame":
        return tables.weekly_hours(self._solution).frame()

    @property
    def crews(self) -> "pd.DataFrame":
        return tables.crews(self._solution).frame()

    def _named(self) -> dict[str, Solution]:
        self._solution.require_plan()
        return {"": self._solution}

    def gantt(self) -> Any:
        """A Plotly figure of the tasks."""
        from flexdash.charts.task_gantt import task_gantt

        return _plotly(task_gantt(self._named(), self._say))

    def actor_gantt(self) -> Any:
        """A Plotly figure of who works on what."""
        from flexdash.charts.actor_gantt import actor_gantt

        return _plotly(actor_gantt(self._named(), self._say))

    def cost_chart(self) -> Any:
        """An Altair chart of F1 to F4."""
        from flexdash.charts.bars import cost_chart

        return _altair(cost_chart(self._named(), self._say))

    def flexibility_chart(self) -> Any:
        """An Altair chart of residual flexibility."""
        from flexdash.charts.bars import flexibility_chart

        return _altair(flexibility_chart(self._named(), self._say))

    def to_dict(self) -> dict[str, Any]:
        """What `flexdash solve --json` prints."""
        return plan_record(self._solution)

    @property
    def _say(self) -> Translator:
        return Translator(currency=self._solution.project.currency or ENGLISH.currency)

    def save(
        self, path: str | PathLike[str], *, language: str = "en", currency: str | None = None
    ) -> None:
        """Write .html, .xlsx, .csv, .zip, .ics, .xml, .json, .lp or .mps, by the extension."""
        if language not in LANGUAGES:
            raise ValueError(f"language must be one of {', '.join(LANGUAGES)}")
        file, say = Path(path), Translator(language, currency or self._say.currency)
        file.write_bytes(
            format_of(file).write(Handover({say("Plan"): self._solution}, say, file.stem))
        )


class SweepResult(Sequence[Result]):
    """A Result per scenario, in the order asked, the last name changing fastest."""

    def __init__(self, points: Sequence[Point], solutions: Sequence[Solution]) -> None:
        self._points, self._solutions = points, solutions
        self._results = list(map(Result, solutions))

    def __len__(self) -> int:
        return len(self._solutions)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        return self._results[index]

    @property
    def table(self) -> "pd.DataFrame":
        """What `flexdash sweep --csv` prints."""
        import pandas as pd

        header, rows = sweep_rows(self._points, self._solutions)
        return pd.DataFrame(rows, columns=header)

    def chart(self) -> Any:
        """An Altair curve for one varied parameter, or a heat map for two."""
        from flexdash.charts.sweeps import curve, heat_map

        varied = len(self._points[0].varied)
        if varied > 2:
            raise ValueError("A chart shows one or two parameters. Use `table` for more.")
        draw = curve if varied == 1 else heat_map
        return _altair(draw(self._points, self._solutions, self[0]._say))
