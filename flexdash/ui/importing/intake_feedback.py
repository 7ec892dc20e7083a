"""What the page says about uploaded files: problems, questions, and how each was read."""

from collections.abc import Sequence

import streamlit as st

from flexdash.domain.calendar import NEEDS_START_DATE
from flexdash.inputs import FileReport, Question
from flexdash.text import Message, Translator
from flexdash.ui.importing.uploads import TABLE_TITLES, intake_of
from flexdash.ui.markup import bullets, md, show_notices, show_problems, text_table
from flexdash.ui.state.session import Session
from flexdash.workspace.intake import Intake


def ask(
    questions: Sequence[Question], answers: dict[str, str], say: Translator, prefix: str
) -> None:
    for question in questions:
        key, labels = (
            f"{prefix}-{question.key}",
            {answer: say(label) for answer, label in question.options},
        )

        def answered(key: str = key, name: str = question.key) -> None:
            answers[name] = st.session_state[key]

        st.selectbox(
            md(say(question.prompt)),
            list(labels),
            None,
            labels.__getitem__,
            key=key,
            on_change=answered,
            placeholder=say("Choose"),
            width=520,
        )


def show(session: Session) -> None:
    if not intake_of(session).dismissed:
        _account(session)


def show_dismissed(session: Session) -> None:
    if intake_of(session).dismissed:
        _account(session)


def _account(session: Session) -> None:
    intake, say = intake_of(session), session.say
    reading = intake.reading
    if reading is None:
        return
    with st.container():  # so that what follows keeps its place
        if intake.problems or intake.clashes:
            _refusal(session, intake)
            ask(reading.questions, intake.answers, say, "answer")
        elif intake.missing:
            st.info(
                md(
                    say(
                        "Not uploaded, and so taken from the earlier project: {tables}.",
                        tables=_missing(intake),
                    )
                )
            )
        if not intake.clashes:
            show_notices(reading.notices, say)
    with st.container(horizontal=True):
        with st.expander(say("How the files were read")):
            headings = [
                say("File"),
                say("Table"),
                say("Rows"),
                say("Read as"),
                say("Columns"),
                say("Ignored"),
            ]
            text_table(headings, (_report_row(report, say) for report in reading.reports))
            if intake.answers:
                st.button(
                    say("Ask the questions about these files again"), on_click=intake.answers.clear
                )
        if intake.applied and not intake.dismissed:
            st.button(say("Dismiss"), icon=":material/close:", on_click=intake.dismiss)


def _missing(intake: Intake) -> list[Message]:
    return [TABLE_TITLES[name] for name in intake.missing]


def _refusal(session: Session, intake: Intake) -> None:
    say = session.say
    heading = say("These files cannot be used yet. The last good plan is still shown.")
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
            on_change=lambda: session.own_values.update(
                start_date=st.session_state["upload-start"]
            ),
        )


def _report_row(report: FileReport, say: Translator) -> list[str]:
    columns = (f"{x.header} → {x.meaning}" for x in report.columns)
    table = say(TABLE_TITLES[report.table]) if report.table in TABLE_TITLES else report.table or "–"
    return [
        report.file,
        table,
        say.value(report.rows),
        say(report.how),
        ", ".join(columns),
        "",
    ]
