"""Colours that people with colour blindness can tell apart, on light and on dark pages."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from flexdash.text import Translator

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
BLUE, ORANGE, GREEN, PINK, SKY, RED = PALETTE[:6]
GREY = "#7D8794"  # readable on white and on near-black


def colours(names: Sequence[str]) -> dict[str, str]:
    return {name: PALETTE[index % len(PALETTE)] for index, name in enumerate(names)}


def colour_scale(by_name: dict[str, str]) -> alt.Scale:
    return alt.Scale(domain=list(by_name), range=list(by_name.values()))


def top_legend() -> alt.Legend:
    return alt.Legend(orient="top", title=None, labelLimit=260)


def rows(values: Sequence[dict[str, Any]]) -> alt.InlineData:
    """Inline data has no limit of 5,000 rows, and needs no pandas."""
    return alt.InlineData(values=list(values))


def localised(chart: Any, say: Translator) -> Any:
    symbols = say.locale.number_symbols["latn"]
    number = {"decimal": symbols["decimal"], "thousands": symbols["group"], "grouping": [3]}
    number |= {"currency": ["", ""], "percent": "\N{NO-BREAK SPACE}%"}
    return chart.configure(locale={"number": number}).configure_view(stroke=None)
