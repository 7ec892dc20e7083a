"""Costs and residual flexibility, for one scenario or several on shared axes."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from flexdash.charts.actor_gantt import actor_names
from flexdash.charts.style import GREY, colour_scale, colours, localised, rows, top_legend
from flexdash.domain.solution import Solution
from flexdash.study.figures import COSTS, FIGURES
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
    base = alt.Chart(rows(values)).encode(
        y=alt.Y(
            "row:N",
            title=None,
            scale=alt.Scale(domain=list(order), paddingInner=0.25),
            axis=alt.Axis(labelLimit=190, ticks=False, domain=False, labelOverlap=False),
        ),
        yOffset=alt.YOffset("scenario:N", scale=alt.Scale(domain=list(scenarios))),
        tooltip=[alt.Tooltip("row:N", title=" "), alt.Tooltip("text:N", title="  ")],
    )
    # Room on the right for the label of the longest bar.
    scale = alt.Scale(domain=[min(amounts), max(amounts) + 0.2 * span], nice=False)
    bars = base.mark_bar(cornerRadius=2).encode(
        x=alt.X("value:Q", axis=axis, scale=scale),
        color=alt.Color(
            "scenario:N",
            scale=colour_scale(colours(scenarios)),
            legend=top_legend() if several else None,
        ),
    )
    labels = base.transform_calculate(edge="max(datum.value, 0)").mark_text(
        align="left", dx=4, color=GREY
    )
    layers = bars + labels.encode(x="edge:Q", text="text:N")
    step = 14 * len(scenarios) + 6 if several else 26
    return localised(
        layers.properties(
            height=step * len(order) + (120 if several else 80),
            autosize={"type": "fit", "contains": "padding"},
        ),
        say,
    )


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
    axis = alt.Axis(
        title=say("Amount ({currency})", currency=say.currency), tickCount=4, format=",.0f"
    )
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
