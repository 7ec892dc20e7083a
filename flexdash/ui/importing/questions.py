"""A reader's questions as boxes to choose from."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from flexdash.inputs import Question
from flexdash.ui.markup import md
from flexdash.ui.state.session import Session


def choose(
    session: Session,
    label: str,
    options: dict[str, str],
    shown: str | None,
    key: str,
    change: Callable[[str], object],
    **more: Any,
) -> None:
    """The key follows what is shown, since a new reading can change both options and answer."""
    key = f"{key}-{hash((shown, *options.values()))}"
    st.selectbox(
        md(label),
        list(options),
        list(options).index(shown) if shown in options else None,
        options.__getitem__,
        key=key,
        on_change=session.on_change(key, change, shown),
        placeholder=session.say("Choose"),
        filter_mode=None,
        **more,
    )


def ask(
    session: Session,
    questions: Sequence[Question],
    answers: dict[str, str],
    preselect: bool = False,
) -> None:
    """`preselect` shows the suggested answers, for where a button then confirms them."""
    say = session.say
    for question in questions:
        choose(
            session,
            say(question.prompt),
            {answer: say(label) for answer, label in question.options},
            question.answer or (question.suggested if preselect else None),
            f"answer-{id(answers)}-{question.key}",
            partial(answers.__setitem__, question.key),
            width=620,
        )
        if question.scale and preselect:
            _edit_scale(session, question, answers)


def _edit_scale(session: Session, question: Question, answers: dict[str, str]) -> None:
    scale = {level: round(100 * value) for level, value in question.scale}

    def change(level: str, percent: int) -> None:
        parts = (f"{name}:{value}%" for name, value in (scale | {level: percent}).items())
        answers[question.key] = ",".join(parts)

    with st.container(horizontal=True, gap="xsmall"):
        for level, percent in scale.items():
            key = f"level-{id(answers)}-{level}-{percent}"
            st.number_input(
                md(session.say("Level {level}, %", level=level)), 0, 100, percent, 5, key=key,
                on_change=session.on_change(key, partial(change, level), percent), width=146,
            )  # fmt: skip
    lowest = session.current.scenario.theta_min
    if any(0 < percent < 100 * lowest for percent in scale.values()):
        st.caption(
            md(session.say("Nobody is given work below θmin, now {theta:percent}.", theta=lowest))
        )
