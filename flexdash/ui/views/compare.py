"""Two to four scenarios side by side, against a baseline."""

from collections.abc import Mapping

import streamlit as st

from flexdash.analysis.comparison import Comparison
from flexdash.analysis.figures import EXPLANATIONS, comparison_rows
from flexdash.charts.actor_gantt import actor_gantt
from flexdash.charts.bars import cost_chart, flexibility_chart
from flexdash.charts.task_gantt import task_gantt
from flexdash.domain.solution import Solution
from flexdash.text import Translator
from flexdash.ui.markup import bullets, md, sentences, text_table
from flexdash.ui.parts import status
from flexdash.ui.parts.chart_views import show_chart, show_gantt
from flexdash.ui.parts.parameter_controls import key_showing
from flexdash.ui.parts.widgets import heading, page_title, pick_actors, pick_tasks
from flexdash.ui.state.session import Session
from flexdash.workspace.study import MAX_NAME

MOST_SIDE_BY_SIDE = 4


def show(session: Session) -> None:
    say = session.say
    page_title(say("Compare scenarios"))
    status.show(session, visible=False)
    scenarios = _choose(session)
    if len(scenarios) < 2:
        st.info(md(say("Keep a scenario on the Plan page, then move a slider or change the data.")))
    else:
        _summaries(session, scenarios)
        if any(solution.plan for solution in scenarios.values()):
            _side_by_side(scenarios, say)
    if session.study.kept:
        _manage(session)


def _choose(session: Session) -> dict[str, Solution]:
    """The scenarios that the user picks, the baseline first."""
    say, on_offer = session.say, session.scenarios()
    names = list(on_offer)
    if len(names) < 2:
        return on_offer
    left, right = st.columns([1, 3])
    baseline = left.selectbox(say("Baseline"), names, key="baseline", persist_state="session")
    others = [name for name in names if name != baseline]
    # A new list of scenarios gets a new widget, which starts with the latest of them.
    chosen = right.multiselect(
        say("Compared with"),
        others,
        others[1 - MOST_SIDE_BY_SIDE :],
        max_selections=MOST_SIDE_BY_SIDE - 1,
        key=f"compared-{hash(tuple(others))}",
        persist_state="session",
        placeholder=say("Choose"),
    )
    return {name: on_offer[name] for name in (baseline, *chosen)}


def _summaries(session: Session, scenarios: Mapping[str, Solution]) -> None:
    say, ((baseline, base), *others) = session.say, scenarios.items()
    comparisons = {name: Comparison(base, solution) for name, solution in others}
    for column, (name, comparison) in zip(
        st.columns(len(others), border=True), comparisons.items(), strict=True
    ):
        with column:
            st.markdown(sentences(comparison.summary(name, baseline), say))
            changes = [*comparison.parameters, *comparison.data]
            st.caption(bullets(map(say, changes)) or say("Same data and parameters."))
            if moves := comparison.moves:
                with st.expander(say("{count:task|tasks} moved", count=len(moves))):
                    rows = ([m.task, f"{m.start:+d}", f"{m.duration:+d}"] for m in moves)
                    text_table([say("Task"), say("Start"), say("Duration")], rows, amounts=True)
    if any(solution.status in ("feasible", "unknown") for solution in scenarios.values()):

        def sharpen() -> None:
            for solution in scenarios.values():
                if solution is session.current:
                    session.live.keep_improving(session.study)
                else:
                    session.live.finish(solution, session.study, more=True)

        label = (
            say("Still working…") if session.live.busy else say("Search longer, to narrow the gaps")
        )
        st.button(
            md(label),
            icon=":material/fast_forward:",
            type="tertiary",
            disabled=session.live.busy,
            on_click=sharpen,
            key="sharpen",
        )


def _side_by_side(scenarios: Mapping[str, Solution], say: Translator) -> None:
    text_table(
        ["", *scenarios], comparison_rows(scenarios, next(iter(scenarios)), say), amounts=True
    )
    heading(*map(say, EXPLANATIONS["tasks"]))
    show_gantt(
        task_gantt(scenarios, say, pick_tasks(scenarios, "compare-tasks", say)), "task-gantts", say
    )
    actors = pick_actors(scenarios, "compare-actors", say)
    left, right = st.columns(2, gap="large")
    with left:
        heading(*map(say, EXPLANATIONS["costs"]))
        show_chart(cost_chart(scenarios, say))
    with right:
        heading(*map(say, EXPLANATIONS["flexibility"]))
        show_chart(flexibility_chart(scenarios, say, actors))
    title, explanation = map(say, EXPLANATIONS["actors"])
    folded = st.expander(title, key="compare-people", on_change="rerun")
    if folded.open:
        with folded:
            st.caption(md(explanation))
            show_gantt(actor_gantt(scenarios, say, actors), "actor-gantts", say)


def _manage(session: Session) -> None:
    heading(session.say("Kept scenarios"))
    for name, solution in session.study.kept.items():
        _row(session, name, solution)


def _row(session: Session, name: str, solution: Solution) -> None:
    say, key = session.say, key_showing(f"kept-{name.encode().hex()}", name)

    def rename(new: str) -> None:
        session.study = session.study.rename(name, new)

    def delete() -> None:
        session.study = session.study.delete(name)

    def restore() -> None:
        same_project = bool(solution.project.task.keys() & session.current.project.task.keys())
        session.switch_to(solution, "" if same_project else name)
        st.toast(md(say("“{name}” is now the current case.", name=name)))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text_input(
            say("Scenario name"),
            name,
            key=key,
            max_chars=MAX_NAME,
            label_visibility="collapsed",
            on_change=session.on_change(key, rename, name),
            icon=":material/edit:",
            width=420,
        )
        st.button(
            say("Restore"),
            key=f"restore-{key}",
            icon=":material/undo:",
            on_click=session.action(restore),
        )
        st.button(
            say("Copy"),
            key=f"copy-{key}",
            icon=":material/content_copy:",
            on_click=session.action(lambda: session.keep(session.study.free_name(name), solution)),
        )
        with st.popover(say("Delete"), icon=":material/delete:", key=f"ask-{key}"):
            st.button(
                say("Delete for good"),
                key=f"delete-{key}",
                type="primary",
                on_click=session.action(delete),
            )
