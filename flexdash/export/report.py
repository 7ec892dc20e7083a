"""A report in one HTML file that needs no network and prints on A4."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import msgspec
import vl_convert
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from flexdash.analysis import tables
from flexdash.analysis.baseline import standing
from flexdash.analysis.comparison import Comparison
from flexdash.analysis.decision import option_rows, watch_points
from flexdash.analysis.figures import (
    EXPLANATIONS,
    comparison_rows,
    fixed_cost_notes,
    headline_cards,
)
from flexdash.analysis.finish import timing_notes
from flexdash.analysis.rota.comfort import workability_rows
from flexdash.analysis.rules_applied import rules_notes
from flexdash.charts import timeline
from flexdash.charts.actor_gantt import actor_gantt, actor_names
from flexdash.charts.bars import cost_chart, flexibility_chart
from flexdash.charts.slippage import gantt_against
from flexdash.charts.style import Spec
from flexdash.charts.task_gantt import task_gantt, task_names
from flexdash.charts.weeks import weekly_chart
from flexdash.domain.calendar import Calendar
from flexdash.domain.solution import Solution
from flexdash.export.templating import render
from flexdash.text import Message, Translator
from flexdash.workspace.samples import sample_name

_WIDTH = 440  # pixels, of a chart that is half a page wide, or a phone's whole screen
_FONT = "Arial, Helvetica, sans-serif"


def _pages(names: Sequence[str], size: int) -> Iterator[Sequence[str]]:
    """A chart cannot break across sheets of paper, so long ones are cut into even parts."""
    step = -(-len(names) // max(1, -(-len(names) // size)))
    return (names[first : first + step] for first in range(0, len(names), max(1, step)))


def _svg(spec: Spec, width: int | None = _WIDTH) -> Markup:
    spec = spec | ({"width": width} if width else {})
    axes = {
        "labelFontSize": 12,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "gridColor": "#e5e7ea",
    }
    spec["config"] = spec["config"] | {"font": _FONT, "axis": axes, "legend": {"labelFontSize": 12}}
    return Markup(vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]))


def _gantt(spec: Spec) -> Markup:
    """The report's script draws it, at the reader's width."""
    figure = msgspec.json.encode(spec).decode()
    return Markup('<div class="gantt" data-figure="{}"></div>').format(figure)


def html_report(
    scenarios: Mapping[str, Solution],
    say: Translator,
    title: str,
    agreed: str | None = None,
    remarks: Sequence[Message] = (),
) -> bytes:
    """The first scenario is the subject, which the others are compared with. `agreed` names the
    one, if any, that its slippage is measured from."""
    (name, first), *others = scenarios.items()
    calendar = Calendar.of(first.scenario)
    actors, subject = actor_names(scenarios), {name: first}
    baseline = scenarios[agreed] if agreed and agreed != name else None
    own_actors = list(first.project.actor)
    comparisons = {other: Comparison(first, solution) for other, solution in others}
    page = render(
        "report.jinja",
        say=say,
        title=title,
        today=date.today(),
        name=name,
        solution=first,
        invented=sample_name(first.project) is not None,
        cards=headline_cards(first, say),
        standing=standing(agreed, scenarios[agreed], first) if agreed else [],
        watch_points=watch_points(first),
        options=option_rows(scenarios, say),
        first_day=calendar.when(0),
        last_day=calendar.when(max(0, first.require_plan().length - 1)),
        notes=[*remarks, *timing_notes(first), *fixed_cost_notes(first)],
        explanations=EXPLANATIONS,
        names=list(scenarios),
        comparisons=comparisons,
        comparison_rows=comparison_rows(scenarios, name, say),
        costs=_svg(cost_chart(scenarios, say)),
        gantts=[
            _gantt(gantt_against(baseline, first, say, x))
            for x in _pages(list(first.project.task), 50)
        ],
        compared_gantts=[
            _gantt(task_gantt(scenarios, say, x))
            for x in _pages(list(task_names(scenarios)), 50)
            if others
        ],
        flexibility=[
            _svg(flexibility_chart(scenarios, say, x)) for x in _pages(actors, 18 if others else 36)
        ],
        actor_gantts=[_gantt(actor_gantt(subject, say, x)) for x in _pages(own_actors, 40)],
        weeks=[
            _svg(weekly_chart(first, say, own_actors[i : i + 12]), None)
            for i in range(0, len(own_actors), 12)
        ],
        workability=workability_rows(first, None, say),
        schedule=tables.schedule(first),
        task_costs=tables.task_costs(first),
        task_cost_notes=tables.task_cost_notes(first),
        rules_notes=rules_notes(first.project, first.scenario),
        parameters=tables.parameters(first, say),
        scripts=Markup(f"{get_plotlyjs()}\n{timeline.SCRIPT}"),
    )
    return page.encode()
