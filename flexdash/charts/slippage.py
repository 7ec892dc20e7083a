"""The agreed baseline under the bars of a Gantt, and how far each task has slipped."""

from collections.abc import Sequence

from flexdash.analysis.baseline import agreed_windows, slippage
from flexdash.charts.style import GREY, Spec
from flexdash.charts.task_gantt import gantt_rows, task_gantt
from flexdash.domain.solution import Solution
from flexdash.text import Translator

_BELOW, _THICKNESS = 0.39, 0.16  # in rows


def gantt_against(
    baseline: Solution | None, solution: Solution, say: Translator, tasks: Sequence[str]
) -> Spec:
    figure = task_gantt({"": solution}, say, tasks)
    if baseline is None or baseline.plan is None:
        return figure
    row = gantt_rows({"": solution}, tasks)[0]
    agreed = {row[x]: days for x, days in agreed_windows(baseline, solution).items() if x in row}
    slipped = {name: days for name, days in slippage(baseline, solution).items() if name in row}
    ends = [solution.require_plan().window_of[name].finish for name in slipped]
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": say("Agreed baseline"),
        "y": [place + _BELOW for place in agreed],
        "base": [start for start, _ in agreed.values()],
        "x": [finish - start for start, finish in agreed.values()],
        "width": _THICKNESS,
        "marker": {"color": GREY},
        "hoverinfo": "skip",
    }
    labels = {
        "type": "scatter",
        "mode": "text",
        "x": ends,
        "y": [row[name] for name in slipped],
        "text": [
            say(" {days} d", days=f"{days:+d}".replace("-", "−")) for days in slipped.values()
        ],
        "textposition": "middle right",
        "showlegend": False,
        "hoverinfo": "skip",
    }
    axis = figure["layout"]["xaxis"]
    last = max([*ends, *(finish for _, finish in agreed.values())], default=0)
    axis["range"] = [axis["range"][0], max(axis["range"][1], 1.08 * last)]
    return figure | {"data": [*figure["data"], bars, labels]}
