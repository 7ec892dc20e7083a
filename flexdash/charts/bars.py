"""Costs and residual flexibility, for one scenario or several on shared axes."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from flexdash.charts.actor_gantt import actor_names
from flexdash.charts.style import GREY, colour_scale, colours, localised, rows
from flexdash.domain.solution import Solution
from flexdash.study.figures import COSTS, FIGURES, gap_text
from flexdash.text import Translator


def _bars(
    values: list[dict[str, Any]],
    order: Sequence[str],
    scenarios: Sequence[str],
    axis: alt.Axis,
    say: Translator,
) -> Any:
    """Each value has `row`, `scenario`, `value` and its `text`."""
    several = len(scenarios) > 1
    amounts = [0.0, *(item["value"] for item in values)]
    span = max(amounts) - min(amounts) or 1.0
    names = alt.Axis(labelLimit=190, ticks=False, domain=False, labelOverlap=False)
    base = alt.Chart(rows(values)).encode(
        y=alt.Y(
            "row:N", title=None, scale=alt.Scale(domain=list(order), paddingInner=0.25), axis=names
        ),
        yOffset=alt.YOffset("scenario:N", scale=alt.Scale(domain=list(scenarios), padding=0)),
        tooltip=[alt.Tooltip("row:N", title=" "), alt.Tooltip("text:N", title="  ")],
    )
    # Room on the right for the label of the longest bar.
    scale = alt.Scale(domain=[min(amounts), max(amounts) + 0.22 * span], nice=False)
    legend = alt.Legend(orient="top", title=None, columns=2, labelLimit=140) if several else None
    bars = base.mark_bar(cornerRadius=2).encode(
        x=alt.X("value:Q", axis=axis, scale=scale),
        color=alt.Color("scenario:N", scale=colour_scale(colours(scenarios)), legend=legend),
    )
    labels = base.transform_calculate(edge="max(datum.value, 0)").mark_text(
        align="left", baseline="middle", dx=4, dy=1, color=GREY
    )
    step = 17 * len(scenarios) + 6 if several else 27
    frame = 80 + 22 * several * -(-len(scenarios) // 2)  # the axis, and the legend's rows
    layers = (bars + labels.encode(x="edge:Q", text="text:N")).properties(
        height=step * len(order) + frame, autosize={"type": "fit", "contains": "padding"}
    )
    return localised(layers, say)


def _money_axis(title: str, say: Translator) -> alt.Axis:
    return alt.Axis(title=f"{title} ({say.currency})", tickCount=4, format=",.0f")


def total_chart(scenarios: Mapping[str, Solution], say: Translator) -> Any:
    """The real cost of each scenario."""
    costs = {name: s.evaluation.costs.real if s.plan else 0.0 for name, s in scenarios.items()}
    values = [
        {
            "row": name,
            "scenario": "",
            "value": costs[name],
            "text": say.money(costs[name]) if s.plan else gap_text(s, say),
        }
        for name, s in scenarios.items()
    ]
    return _bars(values, list(scenarios), [""], _money_axis(say("Real cost"), say), say)


def cost_chart(scenarios: Mapping[str, Solution], say: Translator) -> Any:
    """F4 is drawn below zero, since it is subtracted."""
    values = [
        {
            "row": say(FIGURES[part].label),
            "scenario": name,
            "value": amount,
            "text": say.money(amount),
        }
        for name, solution in scenarios.items()
        if solution.plan
        for part in COSTS
        for amount in [FIGURES[part].of(solution) * (-1 if part == "F4" else 1)]
    ]
    axis = _money_axis(say("Amount"), say)
    return _bars(values, [say(FIGURES[part].label) for part in COSTS], list(scenarios), axis, say)


def flexibility_chart(
    scenarios: Mapping[str, Solution], say: Translator, actors: Sequence[str] | None = None
) -> Any:
    shown = actor_names(scenarios) if actors is None else actors
    values = [
        {"row": actor, "scenario": name, "value": share, "text": say.percent(share, 0)}
        for name, solution in scenarios.items()
        if solution.plan
        for actor, share in solution.evaluation.residual_flexibility.items()
        if actor in shown
    ]
    axis = alt.Axis(
        title=say("Share of standard hours left free"),
        format=".0%",
        tickCount=5,
        labelExpr="datum.value > 1 ? '' : datum.label",
    )
    return _bars(values, shown, list(scenarios), axis, say)
