"""What shapes the current plan, and what would make it better."""

from typing import Any

import streamlit as st

from flexdash.analysis import insights, next_moves
from flexdash.analysis.comparison import some
from flexdash.charts.weeks import capacity_chart
from flexdash.domain.solution import Solution
from flexdash.domain.timing import critical_path
from flexdash.text import Translator
from flexdash.ui.markup import md, text_table
from flexdash.ui.parts import status
from flexdash.ui.parts.batch_progress import keep_one, show_progress
from flexdash.ui.parts.chart_views import show_chart
from flexdash.ui.parts.widgets import heading, page_title
from flexdash.ui.state.session import Session

_SECONDS = 3.0


def show(session: Session) -> None:
    say, solution = session.say, session.shown
    page_title(say("Why this plan"))
    status.show(session)
    status.mark_older_plan(session)
    if solution is None:
        return
    if solution.project.loads:
        heading(
            say("Load against capacity"),
            say(
                "Capacity is in normal hours. "
                "Load above the specialists' line takes overtime or second skills."
            ),
        )
        show_chart(capacity_chart(solution, say), stretch=False)
    left, right = st.columns(2, gap="large")
    with left:
        _critical_path(solution, say)
        _versatility(solution, say)
    with right:
        heading(say("Limits that bind"), say("The plan goes right up to these."))
        limits = insights.binding_limits(solution)
        rows = ([say(limit), say.value(some(names, 12))] for limit, names in limits.items())
        text_table([say("Limit"), say("Reached by")], rows) if limits else st.markdown(say("None."))
    if solution is session.current:
        _next_moves(session)


def _critical_path(solution: Solution, say: Translator) -> None:
    plan = solution.require_plan()
    tasks, days = critical_path(solution.project, plan)
    heading(say("Critical path"))
    text = say("These tasks cannot slip without delaying the end of this plan.")
    if plan.length > days:
        text += " " + say(
            "Links alone would take {days:day|days}. The plan takes {more} more, waiting for "
            "people or dates, or to spread the work.",
            days=days,
            more=plan.length - days,
        )
    st.markdown(md(text))
    st.caption(md(" · ".join(solution.project.task[name].label for name in tasks)))


def _versatility(solution: Solution, say: Translator) -> None:
    found = insights.versatility(solution)
    heading(say("What multi-skilling costs"))
    st.markdown(
        md(
            say(
                "People work {second:.0} h in skills at which they are less than fully "
                "efficient. So "
                "{load:.0} h of load take {worked:.0} h: {extra:.0} h more, paid {cost:money}.",
                second=found.second_skill_hours,
                load=found.load_hours,
                worked=found.worked_hours,
                extra=found.worked_hours - found.load_hours,
                cost=found.extra_cost,
            )
        )
    )


def _next_moves(session: Session) -> None:
    say = session.say
    heading(
        say("Best next moves"),
        say("Each move is solved in full. Say what training and hiring cost, to see the payback."),
    )

    def start() -> None:
        points = next_moves.candidates(session.current, st.session_state["training-level"] / 100)
        session.live.explore("moves", points, _SECONDS, session.study)

    common: dict[str, Any] = {"width": 210, "persist_state": "session"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            say("Efficiency after training (%)"), 5, 100, 80, 5, key="training-level", **common
        )
        training, hiring = (
            st.number_input(
                f"{label} ({say.currency})",
                0,
                None,
                None,
                100,
                key=key,
                placeholder=say("not set"),
                **common,
            )
            for key, label in (
                ("training-cost", say("Cost of one training")),
                ("hiring-cost", say("Cost of one hire")),
            )
        )
        st.button(
            say("Find the best moves"),
            type="primary",
            icon=":material/play_arrow:",
            on_click=session.action(start),
        )
    found = show_progress(session, "moves")
    if found and (
        moves := next_moves.ranked(found.points, found.batch.solutions, training, hiring)
    ):
        headings, *rows = next_moves.rows(moves, say)
        text_table(headings, rows, amounts=True)
        keep_one(session, {say(move.point.label): move.comparison.other for move in moves}, "move")
