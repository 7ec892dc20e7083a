"""The project's tables, to edit and to download."""

from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.export.formats import XLSX
from flexdash.inputs import Question, project_frames, project_workbook, project_zip, read_frames
from flexdash.text import Message
from flexdash.ui.editing.columns import TABLE_TITLES, as_on_screen, column_config
from flexdash.ui.importing import intake_feedback
from flexdash.ui.markup import file_stem, md, show_notices, show_problems
from flexdash.ui.parts import status
from flexdash.ui.parts.widgets import heading, page_title
from flexdash.ui.state.services import redraw
from flexdash.ui.state.session import Session

_HINTS = {
    "tasks": Message(
        "Durations are in working days. Write links as T1; T2SS+2; T3FS-1. Starts and deadlines "
        "are dates, or day numbers from 0."
    ),
    "loads": Message("The hours that each task needs of each skill, at full efficiency."),
    "efficiencies": Message("From 0 to 1: the hours of load that one hour of this person covers."),
    "actors": Message(
        "Optional. Blank cells take the general values. Limits here are for part time."
    ),
    "absences": Message("First and last day away, as dates such as 2027-03-01, or as day numbers."),
}


@dataclass
class _Draft:
    """Edits outlive a visit to another page, even while they are not valid yet."""

    project: Project  # what the last valid state of the tables gave
    frames: dict[str, pd.DataFrame]  # as last edited
    shown: dict[str, pd.DataFrame]  # given to the editors, which keep their changes apart
    version: int
    problems: tuple[Problem, ...] = ()
    notices: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)


def _draft(project: Project) -> _Draft:
    draft: _Draft | None = st.session_state.get("draft")
    if draft is None or not draft.project.has_data_of(project):
        frames = project_frames(project)
        draft = _Draft(project, frames, frames, draft.version + 1 if draft else 0)
    elif f"editor-tasks-{draft.version}" not in st.session_state:
        draft.shown = draft.frames
    st.session_state["draft"] = draft
    return draft


def has_refused_edits(session: Session) -> bool:
    draft: _Draft | None = st.session_state.get("draft")
    return bool(draft and draft.problems and draft.project.has_data_of(session.current.project))


def show(session: Session) -> None:
    say, draft = session.say, _draft(session.current.project)
    page_title(
        say("Data"), say("Edit any cell: the plan follows. Add rows at the foot of a table.")
    )
    refusal = say("These edits cannot be used yet. The plan is for the last good tables.")
    status.show(session, instead=refusal if draft.problems else "")
    edited = {}
    for tab, name in zip(
        st.tabs([say(t) for t in TABLE_TITLES.values()]), TABLE_TITLES, strict=True
    ):
        with tab:
            st.caption(md(say(_HINTS[name])))
            edited[name] = st.data_editor(
                draft.shown[name],
                num_rows="dynamic",
                hide_index=True,
                column_config=column_config(draft.shown[name], say),
                placeholder="",
                height=300,
                key=f"editor-{name}-{draft.version}",
            ).reset_index(drop=True)  # gaps left by deleted rows would come back as a column
            if name == "efficiencies":
                st.text_input(
                    say("Add a skill"),
                    key="new-skill",
                    width=280,
                    on_change=_add_skill,
                    args=(draft,),
                )
    answered = any(question.key in draft.answers for question in draft.questions)
    if answered or any(not frame.equals(draft.frames[name]) for name, frame in edited.items()):
        _apply(session, draft, edited)
        redraw()
    # Below the tables, so that a message does not move the cell being edited.
    with st.container():
        show_problems([as_on_screen(problem, draft.frames, say) for problem in draft.problems], say)
        intake_feedback.ask(draft.questions, draft.answers, say, f"edit-{draft.version}")
        show_notices([as_on_screen(notice, draft.frames, say) for notice in draft.notices], say)
        if draft.problems:
            st.button(
                say("Undo these edits"),
                on_click=_redraw,
                args=(draft, project_frames(draft.project), True),
            )
    _downloads(session)
    intake_feedback.show_dismissed(session)


def _redraw(draft: _Draft, frames: dict[str, pd.DataFrame], valid: bool = False) -> None:
    draft.frames = draft.shown = frames
    draft.version += 1
    if valid:
        draft.problems = draft.questions = ()


def _add_skill(draft: _Draft) -> None:
    name, st.session_state["new-skill"] = st.session_state["new-skill"].strip(), ""
    if name and name not in draft.frames["efficiencies"]:
        _redraw(
            draft,
            draft.frames | {"efficiencies": draft.frames["efficiencies"].assign(**{name: "0"})},
        )


def _apply(session: Session, draft: _Draft, frames: dict[str, pd.DataFrame]) -> None:
    reading = read_frames(frames, session.current.project, session.current.scenario, draft.answers)
    draft.frames, draft.problems, draft.notices = frames, reading.problems, reading.notices
    draft.questions = reading.questions
    # An answer that no longer fits its question must not count as given.
    for question in reading.questions:
        draft.answers.pop(question.key, None)
    if reading.project:
        try:
            session.edit(reading.project, session.current.scenario)
            draft.project = reading.project
        except InputError as error:
            draft.problems = error.problems


def _downloads(session: Session) -> None:
    say, stem = session.say, file_stem(session.title)
    project = replace(session.current.project, scenario=session.current.scenario.without_defaults())
    heading(
        say("Download the data"), say("Tables and parameters, in a form that reads back exactly.")
    )
    with st.container(horizontal=True):
        for label, write, extension, mime in (
            (say("Workbook (Excel)"), lambda: project_workbook(project), "xlsx", XLSX),
            (say("CSV files (zip)"), lambda: project_zip(project), "zip", "application/zip"),
        ):
            st.download_button(
                md(label),
                write,
                f"{stem}-data.{extension}",
                mime,
                icon=":material/download:",
                on_click="ignore",
            )
