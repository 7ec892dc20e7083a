"""Pieces that several pages use."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from flexdash.analysis.figures import headline_cards
from flexdash.analysis.tables import SHARES, PlanTable
from flexdash.charts.actor_gantt import actor_names
from flexdash.charts.task_gantt import task_names
from flexdash.domain.solution import Solution
from flexdash.text import Translator
from flexdash.ui.markup import md

_PAGE = 30  # rows of a chart; a longer list gets a filter, a sort order and pages


def heading(title: str, explanation: str = "") -> None:
    st.subheader(md(title), anchor=False)
    if explanation:
        st.caption(md(explanation))


def page_title(title: str, explanation: str = "") -> None:
    st.header(md(title), anchor=False)
    if explanation:
        st.caption(md(explanation))


def headline(solution: Solution, say: Translator) -> None:
    cards = headline_cards(solution, say)
    with st.container(key="headline"):
        for column, card in zip(st.columns(len(cards), gap="xsmall"), cards, strict=True):
            label = " · ".join(filter(None, (card.label, card.remark)))
            column.metric(md(label), md(card.value), help=md(card.help), border=True)


def show_table(table: PlanTable, say: Translator) -> None:
    frame = table.frame(say)
    shown = {
        heading: st.column_config.NumberColumn(format="percent" if column in SHARES else "%.2f")
        for column, heading in zip(table.columns, frame.columns, strict=True)
        if frame[heading].dtype.kind == "f"
    }
    st.dataframe(frame, hide_index=True, column_config=shown, alt=say(table.title))


def _pick(
    labels: Mapping[str, str], orders: Mapping[str, Callable[[str], Any]], key: str, say: Translator
) -> Sequence[str]:
    names = list(labels)
    if len(names) <= _PAGE:
        return names
    with st.container(horizontal=True, vertical_alignment="bottom"):
        wanted = st.text_input(say("Filter"), key=f"{key}-filter", width=220).casefold()
        order = st.selectbox(
            say("Sort by"),
            [say("File order"), *orders],
            key=f"{key}-order-{say.language}",
            width=200,
        )
        names = [name for name in names if wanted in labels[name].casefold()]
        names = sorted(names, key=orders[order]) if order in orders else names
        firsts = range(0, len(names), _PAGE)
        if len(firsts) > 1:
            first = st.selectbox(
                say("Rows"),
                [*firsts, -1],
                key=f"{key}-page-{len(names)}",
                width=170,
                format_func=lambda n: (
                    say("All {count}", count=len(names))
                    if n < 0
                    else say("{first} to {last}", first=n + 1, last=min(len(names), n + _PAGE))
                ),
            )
            names = names if first < 0 else names[first : first + _PAGE]
    return names


def pick_tasks(scenarios: Mapping[str, Solution], key: str, say: Translator) -> Sequence[str]:
    windows = {
        k: w
        for s in reversed(list(scenarios.values()))
        if s.plan
        for k, w in s.plan.window_of.items()
    }
    labels = {name: label for name, label in task_names(scenarios).items() if name in windows}
    orders: dict[str, Callable[[str], Any]] = {
        say("Start"): lambda name: (windows[name].start, windows[name].finish),
        say("Duration"): lambda name: -windows[name].duration,
    }
    return _pick(labels, orders, key, say)


def pick_actors(scenarios: Mapping[str, Solution], key: str, say: Translator) -> Sequence[str]:
    first = next(solution for solution in scenarios.values() if solution.plan).evaluation
    orders: dict[str, Callable[[str], Any]] = {
        say("Busiest first"): lambda name: first.residual_flexibility.get(name, 1.0),
        say("Overtime"): lambda name: -first.overtime_hours.get(name, 0.0),
    }
    return _pick({name: name for name in actor_names(scenarios)}, orders, key, say)
