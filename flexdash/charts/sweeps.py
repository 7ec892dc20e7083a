"""Charts of many scenarios. A point that is still to come is None."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt

from flexdash.analysis.comparison import Comparison
from flexdash.analysis.figures import FIGURES, gap_text
from flexdash.analysis.sweeps import Point
from flexdash.charts.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    RED,
    Spec,
    colour_scale,
    finished,
    rows,
    top_legend,
)
from flexdash.domain.scenario import PARAMETERS
from flexdash.domain.solution import Solution
from flexdash.text import Translator

Solutions = Sequence[Solution | None]
_HEIGHT = 360


def _facts(point: Point, solution: Solution, say: Translator) -> dict[str, Any]:
    facts: dict[str, Any] = {"label": say(point.label), "gap": gap_text(solution, say)}
    for key in ("real", "F", "length") if solution.plan else ():
        facts[f"{key}_text"] = FIGURES[key].text(FIGURES[key].of(solution), say)
    return facts


def _tooltip(say: Translator) -> list[alt.Tooltip]:
    figures = [
        alt.Tooltip(f"{k}_text:N", title=say(FIGURES[k].label)) for k in ("real", "F", "length")
    ]
    return [
        alt.Tooltip("label:N", title=say("Scenario")),
        *figures,
        alt.Tooltip("gap:N", title=say("Gap to the best")),
    ]


def _axis_title(name: str, say: Translator) -> str:
    parameter = PARAMETERS[name]
    return say(parameter.title) + (f", {say(parameter.unit)}" if parameter.unit else "")


def _money(say: Translator, field: str = "y:Q") -> alt.Y:
    title = f"{say('Amount')} ({say.currency})"
    return alt.Y(
        field, title=title, scale=alt.Scale(zero=False, padding=14), axis=alt.Axis(format=",.0f")
    )


def _value(point: Point, name: str, say: Translator) -> str:
    return say.value(PARAMETERS[name].shown(getattr(point.scenario, name)))


def _names_at_the_end(lines: Any) -> Any:
    """So that a line is not known by its colour alone. The score is the lower of the two."""
    last = lines.transform_window(place="row_number()", groupby=["line"]).transform_joinaggregate(
        count="count()", groupby=["line"]
    )
    ends = last.transform_filter("datum.place == datum.count").transform_joinaggregate(top="max(y)")
    offset = alt.ExprRef("datum.y == datum.top ? -18 : 16")
    return ends.mark_text(align="right", dy=offset, aria=False).encode(
        text="line:N", color=alt.value(INK)
    )


def curve(points: Sequence[Point], solutions: Solutions, say: Translator) -> Spec:
    """Score, real cost and the proven bound along one parameter."""
    (name,) = points[0].varied
    raw = [getattr(point.scenario, name) for point in points]
    numeric = all(type(x) in (int, float) for x in raw)
    xs = raw if numeric else [_value(point, name, say) for point in points]
    lines = {say("Real cost"): ORANGE, say("Score (F)"): BLUE, say("Proven lower bound"): GREY}
    if all(point.scenario.goal != "score" for point in points):
        del lines[say("Score (F)")]
    values, missing = [], []
    for x, point, solution in zip(xs, points, solutions, strict=True):
        if solution and solution.plan:
            score = [solution.objective] if say("Score (F)") in lines else []
            amounts = solution.evaluation.costs.real, *score, solution.cost_bound
            values += [
                {"x": x, "y": y, "line": line} | _facts(point, solution, say)
                for line, y in zip(lines, amounts, strict=True)
                if math.isfinite(y)
            ]
        elif solution:
            missing.append({"x": x} | _facts(point, solution, say))
    scale = (
        alt.Scale(domain=[min(xs), max(xs)], nice=False, padding=14)
        if numeric
        else alt.Scale(domain=xs)
    )
    whole = alt.Axis(tickMinStep=1) if PARAMETERS[name].kind == "whole" else alt.Axis(labelAngle=0)
    x_axis = alt.X(
        "x:Q" if numeric else "x:N", title=_axis_title(name, say), scale=scale, axis=whole
    )
    base = alt.Chart(rows(values)).encode(
        x=x_axis,
        y=_money(say),
        tooltip=_tooltip(say),
        color=alt.Color("line:N", scale=colour_scale(lines), legend=top_legend()),
    )
    is_bound = alt.FieldEqualPredicate(field="line", equal=say("Proven lower bound"))
    none = alt.Chart(rows(missing)).encode(x=x_axis)
    layers = alt.layer(
        base.transform_filter(is_bound).mark_line(strokeDash=[4, 3]),
        base.transform_filter(~is_bound).mark_line(point=alt.OverlayMarkDef(size=60)),
        _names_at_the_end(base.transform_filter(~is_bound)),
        none.mark_rule(color=RED, strokeDash=[2, 3], aria=False),
        none.mark_text(color=RED, angle=270, dy=-9).encode(text="gap:N"),
    )
    return finished(layers.properties(height=_HEIGHT), say)


def heat_map(
    points: Sequence[Point], solutions: Solutions, say: Translator, figure: str = "F"
) -> Spec:
    across, down = points[0].varied
    shown = FIGURES[figure]
    values: list[dict[str, Any]] = []
    for point, solution in zip(points, solutions, strict=True):
        if solution:
            amount = shown.of(solution) if solution.plan else None
            text = gap_text(solution, say) if amount is None else shown.text(amount, say)
            cell = {
                "x": _value(point, across, say),
                "y": _value(point, down, say),
                "amount": amount,
            }
            values.append(cell | {"text": text} | _facts(point, solution, say))
    amounts = [cell["amount"] for cell in values if cell["amount"] is not None] or [0.0]
    for cell in values:
        dark = cell["amount"] is not None and cell["amount"] > (min(amounts) + max(amounts)) / 2
        cell["ink"] = RED if cell["amount"] is None else "white" if dark else "#1a1a1a"

    def order(name: str) -> alt.Scale:
        return alt.Scale(domain=list(dict.fromkeys(_value(point, name, say) for point in points)))

    base = alt.Chart(rows(values)).encode(
        x=alt.X(
            "x:O", title=_axis_title(across, say), scale=order(across), axis=alt.Axis(labelAngle=0)
        ),
        y=alt.Y("y:O", title=_axis_title(down, say), scale=order(down)),
        tooltip=_tooltip(say),
    )
    blues = alt.Scale(range=["#deebf7", "#08519c"], domain=[min(amounts), max(amounts) + 1e-9])
    cells = base.mark_rect().encode(color=alt.Color("amount:Q", scale=blues, legend=None))
    texts = base.mark_text(fontSize=12).encode(text="text:N", color=alt.Color("ink:N", scale=None))
    return finished(
        (cells + texts).resolve_scale(color="independent").properties(height=_HEIGHT), say
    )


def tornado_chart(
    points: Sequence[Point], solutions: Solutions, say: Translator, figure: str = "F"
) -> Spec:
    """The first point is the baseline; the others come in pairs, lower then higher."""
    base, shown = solutions[0], FIGURES[figure]
    values: list[dict[str, Any]] = []
    sides = {say("Slider lower"): BLUE, say("Slider higher"): ORANGE}
    for index, (point, solution) in enumerate(zip(points[1:], solutions[1:], strict=True)):
        if base and base.plan and solution:
            change = shown.of(solution) - shown.of(base) if solution.plan else 0.0
            outcome = (
                shown.change(base, solution, say) or "0"
                if solution.plan
                else gap_text(solution, say)
            )
            if solution.plan and (versus := Comparison(base, solution)).is_doubtful:
                outcome += f" ({say(versus.verdict)})"
            values.append(
                {
                    "row": say(PARAMETERS[point.varied[0]].title),
                    "side": list(sides)[index % 2],
                    "x": change,
                    "text": say("{place}: {text}", place=point.label, text=outcome),
                }
                | _facts(point, solution, say)
            )
    reach = max((abs(value["x"]) for value in values), default=0.0) or 1.0
    order = list(
        dict.fromkeys(value["row"] for value in sorted(values, key=lambda v: -abs(v["x"])))
    )
    title = say("Change in: {figure}", figure=shown.label)
    chart = alt.Chart(rows(values)).encode(
        y=alt.Y(
            "row:N",
            title=None,
            scale=alt.Scale(domain=order, paddingInner=0.3),
            axis=alt.Axis(labelLimit=240),
        ),
        yOffset=alt.YOffset("side:N", scale=alt.Scale(domain=list(sides))),
        tooltip=_tooltip(say),
    )
    low = min([0.0, *(value["x"] for value in values)])
    bars = chart.mark_bar(cornerRadius=2).encode(
        x=alt.X(
            "x:Q",
            title=title,
            axis=alt.Axis(tickCount=7),
            scale=alt.Scale(domain=[low - 0.05 * reach, 1.6 * reach], nice=False),
        ),
        color=alt.Color("side:N", scale=colour_scale(sides), legend=top_legend()),
    )
    labels = chart.transform_calculate(edge="max(datum.x, 0)").mark_text(
        align="left", dx=5, color=INK
    )
    return finished(
        (bars + labels.encode(x="edge:Q", text="text:N")).properties(height=_HEIGHT), say
    )


def frontier(points: Sequence[Point], solutions: Solutions, say: Translator) -> Spec:
    """Real cost against the spare time kept."""
    values = [
        {"x": s.evaluation.mean_flexibility, "y": s.evaluation.costs.real} | _facts(point, s, say)
        for point, s in zip(points, solutions, strict=True)
        if s and s.plan
    ]
    # Several values of UF often give nearly one plan; only the first of them is labelled.
    shares = [value["x"] for value in values]
    labelled: list[float] = []
    for value in values:
        apart = all(abs(value["x"] - x) > 0.08 * (max(shares) - min(shares)) for x in labelled)
        value["tag"] = value["label"] if apart else ""
        labelled += [value["x"]] * apart
    base = alt.Chart(rows(values)).encode(
        x=alt.X(
            "x:Q",
            title=say("Spare time kept"),
            scale=alt.Scale(zero=False, padding=50),
            axis=alt.Axis(format=".0%", tickCount=8),
        ),
        y=_money(say).title(f"{say('Real cost')} ({say.currency})"),
        tooltip=_tooltip(say),
    )
    line = base.mark_line(color=BLUE, point=alt.OverlayMarkDef(size=70, color=BLUE))
    labels = base.mark_text(align="right", dx=-6, dy=-10, color=INK).encode(text="tag:N")
    return finished((line + labels).properties(height=_HEIGHT), say)


def closing_chart(
    history: Sequence[tuple[float, float, float]], say: Translator, goal: str = "score"
) -> Spec:
    """(seconds, cost, bound) as a solve goes on."""
    cost = FIGURES["F" if goal == "score" else "real"]
    lines = {say(cost.label): BLUE, say("Proven lower bound"): GREY}
    values = [
        {"x": seconds, "y": y, "line": line}
        for seconds, *amounts in history
        for line, y in zip(lines, amounts, strict=True)
        if math.isfinite(y)
    ]
    chart = (
        alt.Chart(rows(values))
        .mark_line(interpolate="step-after")
        .encode(
            x=alt.X("x:Q", title=say("Seconds")),
            y=_money(say),
            color=alt.Color("line:N", scale=colour_scale(lines), legend=top_legend()),
            strokeDash=alt.StrokeDash(
                "line:N", scale=alt.Scale(domain=list(lines)), legend=top_legend()
            ),
        )
    )
    return finished(chart.properties(height=200), say)
