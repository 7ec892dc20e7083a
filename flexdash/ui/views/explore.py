"""Many scenarios at once."""

from collections.abc import Callable, Sequence

import streamlit as st

from flexdash.analysis import sweeps
from flexdash.analysis.comparison import Comparison
from flexdash.analysis.figures import FIGURE_OF_GOAL, FIGURES, HEADLINE, headline_rows
from flexdash.analysis.sweeps import Point
from flexdash.charts import sweeps as charts
from flexdash.charts.bars import total_chart
from flexdash.charts.style import Spec
from flexdash.domain.scenario import DATE_FOR, PARAMETERS, SLIDERS
from flexdash.domain.solution import Solution
from flexdash.text import Message, Translator
from flexdash.ui.markup import bullets, md, text_table
from flexdash.ui.parts import status
from flexdash.ui.parts.batch_progress import keep_one, show_progress
from flexdash.ui.parts.chart_views import show_chart
from flexdash.ui.parts.widgets import page_title
from flexdash.ui.state.session import Session

_KINDS = {
    "levers": (
        Message("The two levers"),
        Message("What multi-skilling and modulated hours each save, alone and together."),
    ),
    "curve": (
        Message("One parameter"),
        Message("The cost along one parameter, with its proven bound."),
    ),
    "map": (Message("Two parameters"), Message("Every combination of two parameters.")),
    "tornado": (
        Message("Which slider matters"),
        Message("Each slider is moved down, then up, by a fifth of its track."),
    ),
    "lengths": (
        Message("Cost against length"),
        Message("The best plan that ends within each number of days."),
    ),
    "frontier": (
        Message("Cost against spare time"),
        Message("What it really costs to keep people free, as the value of spare time rises."),
    ),
    "rules": (
        Message("Working-time rules"),
        Message(
            "Each set of rules as it stands, without your changes to it. This is not legal advice."
        ),
    ),
}
_PRESETS: dict[str, Callable[..., list[Point]]] = {
    "levers": sweeps.levers,
    "tornado": sweeps.tornado,
    "lengths": sweeps.lengths,
    "frontier": sweeps.flexibility_prices,
    "rules": sweeps.rule_sets,
}
_NUMERIC = [
    *SLIDERS,
    *(n for n, p in PARAMETERS.items() if p.kind in ("whole", "number") and not p.slider),
]
_MOST_STEPS = {"curve": 25, "map": 8}


def show(session: Session) -> None:
    say, case = session.say, (session.current.project, session.current.scenario)
    start_point = [session.title, *map(say, session.changed_settings)]
    page_title(say("Explore"), say("Starting from: {case}", case=" · ".join(start_point)))
    status.show(session, visible=False)
    kind = st.segmented_control(
        say("Question"),
        list(_KINDS),
        default=next((x for x in session.choices.get("question", ()) if x in _KINDS), "levers"),
        required=True,
        key="explore-kind",
        format_func=lambda name: md(say(_KINDS[name][0])),
        label_visibility="collapsed",
        persist_state="session",
    )
    session.choices["question"] = [kind]
    st.caption(md(say(_KINDS[kind][1])))
    vary: dict[str, Sequence[float]] = {}
    for axis in range({"curve": 1, "map": 2}.get(kind, 0)):
        # A rule that is switched off has no value to start from.
        names = [x for x in _NUMERIC if x in DATE_FOR or getattr(case[1], x) is not None]
        vary |= _range(session, kind, axis, [name for name in names if name not in vary])

    def start() -> None:
        points = _PRESETS[kind](*case) if kind in _PRESETS else sweeps.grid(*case, vary)
        session.live.explore(kind, points, st.session_state["explore-seconds"], session.study)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button(
            say("Run"), type="primary", icon=":material/play_arrow:", on_click=session.action(start)
        )
        st.number_input(
            say("Seconds for each scenario"),
            1,
            120,
            2,
            key="explore-seconds",
            width=190,
            persist_state="session",
        )
        figure, goal = "F", session.current.scenario.goal
        if kind in ("map", "tornado"):
            figure = st.selectbox(
                say("Show"),
                HEADLINE,
                HEADLINE.index(FIGURE_OF_GOAL[goal]),
                lambda name: say(FIGURES[name].label),
                key=f"explore-figure-{goal}-{say.language}",
                width=220,
            )
    exploration = show_progress(session, kind)
    if exploration and exploration.batch.count:
        points, solutions = exploration.points, list(exploration.batch.solutions)
        solved = [
            (point, solution) for point, solution in zip(points, solutions, strict=True) if solution
        ]
        show_chart(_chart(kind, points, solutions, figure, say))
        if kind == "levers" and len(solved) == len(points):
            (first, none), *others = ((say(point.label), solution) for point, solution in solved)
            summaries = (
                Comparison(none, solution).summary(name, first) for name, solution in others
            )
            st.markdown(bullets(" ".join(map(say, summary)) for summary in summaries))
        _results(session, solved)


def _range(session: Session, kind: str, axis: int, names: list[str]) -> dict[str, Sequence[float]]:
    say, key = session.say, f"explore-{kind}-{axis}"
    with st.container(horizontal=True):
        name = st.selectbox(
            say("Parameter"),
            names,
            format_func=lambda n: say(PARAMETERS[n].title),
            key=f"{key}-{say.language}",
            width=320,
            persist_state="session",
        )
        parameter = PARAMETERS[name]
        number = int if parameter.kind == "whole" else float
        limits = number(parameter.low), number(parameter.high)
        step = number(parameter.slider[2] if parameter.slider else 1)
        ends = [
            st.number_input(
                label,
                *limits,
                number(end),
                step,
                "%g" if number is float else None,
                f"{key}-{name}-{i}",
                width=150,
                persist_state="session",
            )
            for i, (label, end) in enumerate(
                zip(
                    (say("From"), say("To")), sweeps.usual_range(session.current, name), strict=True
                )
            )
        ]
        count = st.number_input(
            say("Steps"),
            2,
            _MOST_STEPS[kind],
            6 if kind == "curve" else 4,
            key=f"{key}-steps",
            width=130,
            persist_state="session",
        )
    return {name: sweeps.spaced(name, min(ends), max(ends), count)}


def _chart(
    kind: str,
    points: Sequence[Point],
    solutions: list[Solution | None],
    figure: str,
    say: Translator,
) -> Spec:
    if kind in ("levers", "rules"):
        named = {say(point.label): s for point, s in zip(points, solutions, strict=True) if s}
        return total_chart(named, say)
    if kind in ("curve", "lengths"):
        return charts.curve(points, solutions, say)
    if kind == "frontier":
        return charts.frontier(points, solutions, say)
    return (charts.heat_map if kind == "map" else charts.tornado_chart)(
        points, solutions, say, figure
    )


def _results(session: Session, solved: list[tuple[Point, Solution]]) -> None:
    names = [session.say(point.label) for point, _ in solved]
    solutions = [solution for _, solution in solved]
    headings, *rows = headline_rows(names, solutions, session.say)
    text_table(headings, rows, amounts=True)
    keep_one(session, dict(zip(names, solutions, strict=True)), "point")
