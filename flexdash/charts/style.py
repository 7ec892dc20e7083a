"""Colours that people with colour blindness can tell apart, on light and on dark pages."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from flexdash.text import Translator

Spec = dict[str, Any]  # a chart or a part of one, as the JSON of Plotly or of Vega-Lite

# Okabe and Ito's palette, its black replaced by grey, then four of Paul Tol's.
PALETTE = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#F0E442",
    "#999999",
    "#882255",
    "#44AA99",
    "#999933",
    "#AA4499",
)
BLUE, ORANGE, GREEN, RED = *PALETTE[:3], PALETTE[5]
GREY = "#7D8794"  # readable on white and on near-black
# So that no meaning rests on colour alone, each colour has a hatching, and each scenario a shape.
HATCHING = dict(
    zip(PALETTE, ("", "\\", ".", "|", "-", "/", "x", "+", "\\", "x", "|", "+"), strict=True)
)
SHAPES = {"circle": "●", "square": "■", "triangle-up": "▲", "diamond": "◆"}
INK = "currentColor"  # the page's own text colour


def colours(names: Sequence[str]) -> dict[str, str]:
    return {name: PALETTE[index % len(PALETTE)] for index, name in enumerate(names)}


def colour_scale(by_name: dict[str, str]) -> alt.Scale:
    return alt.Scale(domain=list(by_name), range=list(by_name.values()))


def top_legend() -> alt.Legend:
    return alt.Legend(orient="top", title=None, labelLimit=260)


def rows(values: Sequence[dict[str, Any]]) -> alt.InlineData:
    """Inline data has no limit of 5,000 rows, and needs no pandas."""
    return alt.InlineData(values=list(values))


def finished(chart: Any, say: Translator) -> Spec:
    """An Altair chart as Vega-Lite, with the reader's number format."""
    symbols = say.locale.number_symbols["latn"]
    number = {"decimal": symbols["decimal"], "thousands": symbols["group"], "grouping": [3]}
    number |= {"currency": ["", ""], "percent": "\N{NO-BREAK SPACE}%"}
    # Validation would take longer than the rest of the page. The tests do it.
    spec: Spec = chart.to_dict(validate=False)
    return spec | {"config": {"locale": {"number": number}, "view": {"stroke": None}}}
