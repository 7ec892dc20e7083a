"""For a batch of solves: progress, cancel, continue, and keeping one of its points."""

from collections.abc import Mapping

import streamlit as st

from flexdash.domain.solution import Solution
from flexdash.jobs.exploration import Exploration
from flexdash.ui.markup import md, show_problems
from flexdash.ui.state.session import Session


def show_progress(session: Session, name: str) -> Exploration | None:
    say, live = session.say, session.live
    exploration = live.lasting(name)
    if exploration is None:
        return None
    batch, total = exploration.batch, len(exploration.points)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(say("{done} of {total} solved", done=batch.count, total=total), width="content")
        if not batch.finished:
            st.progress(batch.count / total, width=220)
            st.button(
                say("Cancel"),
                key=f"cancel-{name}",
                type="tertiary",
                icon=":material/stop_circle:",
                on_click=batch.cancel,
            )
        elif batch.count < total:
            st.button(
                say("Continue"),
                key=f"resume-{name}",
                type="tertiary",
                icon=":material/play_arrow:",
                on_click=live.resume,
                args=(name,),
            )
        if exploration.origin != live.key:
            st.markdown(
                f":orange[:material/history: {md(say('These results are for older settings.'))}]",
                width="content",
            )
    with st.container():
        show_problems(batch.problems, say)
    return exploration


def keep_one(session: Session, solutions: Mapping[str, Solution], key: str) -> None:
    say = session.say
    if session.read_only:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = st.selectbox(say("Scenario"), list(solutions), key=f"keep-{key}", width=380)
        st.button(
            say("Keep scenario"),
            key=f"keep-{key}-button",
            on_click=session.action(
                lambda: session.keep(
                    session.study.free_name(label), solutions[label], announce=True
                )
            ),
        )
