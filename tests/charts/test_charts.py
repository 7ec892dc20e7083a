"""Charts draw the plan's own numbers, and are valid in every language."""

import altair as alt
import plotly.graph_objects as go
import pytest

from flexdash.analysis.sweeps import flexibility_prices, grid, tornado
from flexdash.charts import bars, sweeps, weeks
from flexdash.charts.actor_gantt import actor_gantt
from flexdash.charts.task_gantt import task_gantt
from flexdash.solver.solving import solve
from flexdash.text import ENGLISH, LANGUAGES, Translator
from flexdash.workspace.samples import sample
from tests.builders import actor, project, task


def rows_of(chart):
    alt.Chart.from_dict(chart)  # validates it
    return [row for rows in chart["datasets"].values() for row in rows]


def test_the_task_gantt_draws_each_window_on_a_shared_axis(solved):
    first, second = solved(), solved(beta=8)
    figure = go.Figure(task_gantt({"a": first, "b": second}, ENGLISH))
    for axis, solution in (("x", first), ("x2", second)):
        traces = [t for t in figure.data if t.type == "bar" and t.xaxis == axis]
        drawn = sorted(bar for t in traces for bar in zip(t.y, t.base, t.x, strict=True))
        assert drawn == [(row, w.start, w.duration) for row, w in enumerate(solution.plan.windows)]
    assert figure.layout.xaxis.range == figure.layout.xaxis2.range
    assert [(s.x0, s.x1) for s in figure.layout.shapes] == [(5, 15), (10, 10), (2, 18), (10, 10)]


def test_the_area_of_the_actor_gantt_is_the_hours_worked(solved):
    figure = go.Figure(actor_gantt({"": solved()}, ENGLISH))
    area = sum(
        days * height for t in figure.data for days, height in zip(t.x, t.width, strict=True)
    )
    assert area / 0.86 * 10 == pytest.approx(sum(work.hours for work in solved().plan.work))


def test_the_cost_bars_add_up_to_the_score(solved):
    values = rows_of(bars.cost_chart({"": solved()}, ENGLISH))
    assert sum(row["value"] for row in values) == pytest.approx(solved().objective)


def test_plotly_gets_no_markup_from_names(awkward):
    for figure in (
        task_gantt({"<u>": awkward, "b": awkward}, ENGLISH),
        actor_gantt({"": awkward}, ENGLISH),
    ):
        text = str(figure)
        assert "&lt;b&gt;x" in text
        assert not any(markup in text for markup in ("<b>x", "<u>", "<i>", "$"))


def test_an_impossible_point_is_drawn_as_such(solved):
    made = sample("teaching")
    points = grid(made, made.scenario, {"max_days": [3, 16, 17]})
    values = rows_of(sweeps.curve(points, [solved(max_days=3), solved(max_days=16), None], ENGLISH))
    assert {(row["x"], row["gap"]) for row in values} == {
        (3, "proven impossible"),
        (16, "none, proven"),
    }


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_altair_chart_is_valid_and_has_data(language, solved, awkward):
    say, made = Translator(language), sample("teaching")
    both = {"a": solved(), "b": awkward, "none": solved(max_days=3)}
    some = [solved(), solved(max_days=3), None, *[solved(beta=8)] * 8]
    prices = flexibility_prices(made, made.scenario)
    charts = [
        bars.cost_chart(both, say),
        bars.total_chart(both, say),
        bars.flexibility_chart(both, say),
        weeks.weekly_chart(awkward, say),
        weeks.capacity_chart(solved(), say),
        sweeps.curve(
            grid(made, made.scenario, {"start_rule": ["free", "earliest"]}), some[:2], say
        ),
        sweeps.heat_map(
            grid(made, made.scenario, {"beta": [0, 1], "theta_min": [0, 1]}), some[:4], say
        ),
        sweeps.tornado_chart(tornado(made, made.scenario), some, say),
        sweeps.frontier(prices, some[: len(prices)], say),
        sweeps.closing_chart([(0, 10, 5), (1, 9, 6)], say),
    ]
    assert all(rows_of(chart) for chart in charts)


def test_a_deadline_is_drawn_at_the_end_of_its_day():
    made = project([task("T", 2, deadline=3)], [("T", "x", 5)], [actor("A", {"x": 1})])
    figure = go.Figure(task_gantt({"": solve(made, made.scenario, iterations=2)}, ENGLISH))
    (mark,) = figure.select_traces({"name": "Deadline"})
    assert (mark.x, mark.hovertext) == ((4,), ("Deadline: day 3",))
