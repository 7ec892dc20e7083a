"""The step between an upload and its plan: totals to check, questions, and the sheets as read."""

from dataclasses import replace

import streamlit as st

from flexdash.analysis.totals import totals
from flexdash.domain.calendar import NEEDS_START_DATE
from flexdash.inputs import Reading
from flexdash.inputs.layout.kinds import KINDS
from flexdash.text import Message
from flexdash.ui.importing.questions import ask
from flexdash.ui.importing.sheets import show_sheets
from flexdash.ui.importing.uploads import intake_of
from flexdash.ui.markup import bullets, md, show_notices, show_problems
from flexdash.ui.state.session import Session
from flexdash.workspace.intake import Intake


def is_refusing(session: Session) -> bool:
    intake = intake_of(session)
    is_stuck = intake and (intake.problems or intake.clashes)
    return bool(is_stuck and intake and intake.reading and not intake.reading.is_converted)


def is_open(session: Session) -> bool:
    intake = intake_of(session)
    return bool(intake and intake.reading and (intake.reviewing or not intake.applied))


def show(session: Session) -> None:
    intake, say = intake_of(session), session.say
    if not intake or not intake.reading:
        return
    if is_open(session):
        _step(session, intake, intake.reading)
    elif not intake.dismissed and (intake.missing or intake.reading.notices):
        if intake.missing:
            taken = say(
                "Not uploaded, and so taken from the earlier project: {tables}.",
                tables=_missing(intake),
            )
            st.info(md(taken))
        show_notices(intake.reading.notices, say)
        st.button(say("Dismiss"), icon=":material/close:", on_click=intake.dismiss)


def _missing(intake: Intake) -> list[Message]:
    return [KINDS[name].label for name in intake.missing]


def _step(session: Session, intake: Intake, reading: Reading) -> None:
    say, draft = session.say, None if intake.problems or intake.clashes else reading.draft

    def cancel() -> None:
        session.generation += 1

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            st.header(say("Check your project"), anchor=False)
        st.button(
            say("Close") if intake.applied else say("Cancel"),
            on_click=intake.confirm if intake.applied else cancel,
        )
        st.button(
            say("Plan this project"), type="primary", disabled=not draft, on_click=intake.confirm
        )
    with st.container():
        if draft:
            scenario = intake.scenario(draft.scenario, session.current, session.own_values)
            in_currency = replace(say, currency=draft.currency or say.currency)
            names = [upload.name for upload in intake.uploads.values()]
            st.caption(md(say("Do these totals match {files}?", files=names)))
            with st.container(horizontal=True, gap="xsmall", key="totals"):
                for label, text in totals(draft, scenario, reading.links_read, in_currency).items():
                    st.metric(md(label), md(text), border=True, width="content")
        else:
            _refusal(session, intake)
    with st.container():
        _questions(session, intake, reading)
    with st.container():
        if not intake.clashes:
            show_notices(reading.notices, say)
    show_sheets(session, reading.reports, intake.problems, intake.answers)


def _questions(session: Session, intake: Intake, reading: Reading) -> None:
    say = session.say
    questions = [*reading.questions, *reading.settled]
    # By key, so that a box keeps its place once it is answered.
    ask(
        session,
        sorted(questions, key=lambda x: (not x.scale, x.key)),
        intake.answers,
        preselect=True,
    )
    if intake.answers:
        with st.container(horizontal=True, vertical_alignment="center"):
            if intake.has_recalled:
                st.caption(
                    say("Answers are as you gave them for the last version."), width="content"
                )
            st.button(
                say("Undo my answers"),
                type="tertiary",
                icon=":material/undo:",
                on_click=intake.answers.clear,
            )


def _refusal(session: Session, intake: Intake) -> None:
    say = session.say
    heading = say("These files cannot be used yet. Your project is as it was.")
    show_problems(intake.problems, say, heading)
    if intake.missing and intake.reading and intake.reading.reports:
        st.info(md(say("Not uploaded yet: {tables}.", tables=_missing(intake))))
    if intake.clashes:
        with st.expander(say("Why the current project cannot supply them")):
            st.markdown(bullets(problem.describe(say) for problem in intake.clashes))
    if any(problem.fix == NEEDS_START_DATE for problem in intake.problems):
        st.date_input(
            say("On what date does the project start?"),
            None,
            key="upload-start",
            format="YYYY-MM-DD",
            width=320,
            on_change=session.on_change(
                "upload-start", lambda day: session.own_values.update(start_date=day)
            ),
        )
