"""Files for other people, and the visitor's own saved work."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from flexdash.export.formats import FORMATS, Handover
from flexdash.text import Message
from flexdash.ui.markup import file_stem, md
from flexdash.ui.parts import status
from flexdash.ui.parts.widgets import heading, page_title
from flexdash.ui.state.session import Session
from flexdash.ui.views.compare import MOST_SIDE_BY_SIDE
from flexdash.workspace.store import RETENTION_DAYS
from flexdash.workspace.study_file import plans_left_out, read_study, study_bytes

_PURPOSES = {
    "html": Message("Summary, comparison, charts and assumptions. Opens offline, prints on A4."),
    "xlsx": Message("Costs, schedule, each person's timesheet and weekly hours."),
    "csv": Message("A line per person, task, skill and day."),
    "xml": Message("Tasks, links, people and assignments."),
    "json": Message("For programs, and for flexdash check."),
    "lp": Message("The paper's equations at this plan's length, readable as text."),
    "mps": Message("The same model, for any solver."),
}


def show(session: Session) -> None:
    say = session.say
    page_title(say("Hand over"))
    status.show(session, visible=False)
    _files(session)
    left, right = st.columns(2, border=True)
    with left:
        _study(session)
    with right:
        _workspace(session)


def _files(session: Session) -> None:
    say, on_offer = session.say, session.scenarios()
    names = list(on_offer)
    baseline = st.session_state.get("baseline")
    current = baseline if baseline in names else session.kept_as or names[-1]
    chosen = [current]
    if len(names) > 1:
        left, right = st.columns([1, 3])
        subject = left.selectbox(say("Scenario"), names, names.index(current))
        others = [name for name in names if name != subject]
        most = MOST_SIDE_BY_SIDE - 1
        chosen = [
            subject,
            *right.multiselect(
                say("Compared with"),
                others,
                [name for name in others if on_offer[name].plan][-most:],
                max_selections=most,
                placeholder=say("Choose"),
            ),
        ]
    handover = Handover({name: on_offer[name] for name in chosen}, say, session.title)
    for extension, kind in FORMATS.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button(
                md(say(kind.label)),
                partial(kind.write, handover),
                f"{file_stem(session.title)}.{extension}",
                kind.mime,
                key=f"download-{extension}",
                on_click="ignore",
                icon=":material/download:",
                width=230,
                type="primary" if extension == "html" else "secondary",
                disabled=kind.needs_plan and handover.subject.plan is None,
            )
            st.caption(md(say(_PURPOSES[extension])))


def _study(session: Session) -> None:
    def open_file(file: UploadedFile | None) -> None:
        if file:
            opened = read_study(file.getvalue(), file.name)
            session.open_study(opened)
            session.problems = plans_left_out(opened)
            if not session.problems:
                st.toast(say("The study is open. Its plans passed the audit."))

    say, study = session.say, replace(session.study, title=session.title)
    heading(
        say("The whole study"),
        say("Data, parameters and every kept plan in one file. It reopens without solving."),
    )
    st.download_button(
        say("Download the study"),
        partial(study_bytes, study),
        f"{file_stem(session.title)}.flexdash",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
    )
    st.file_uploader(
        say("Open a study"), key="study-file", on_change=session.on_change("study-file", open_file)
    )


def _workspace(session: Session) -> None:
    say = session.say
    heading(say("Your workspace"))
    st.markdown(
        md(
            say(
                "Your data and scenarios are saved on the computer that runs flexdash, for "
                "{days:day|days} "
                "after your last visit. Bookmark this page to come back to them. "
                "Anyone with its address "
                "can open and change them.",
                days=RETENTION_DAYS,
            )
        )
    )
    with st.popover(say("Delete my workspace"), icon=":material/delete:"):
        st.button(
            say("Delete for good"),
            type="primary",
            on_click=session.action(session.delete_workspace),
        )
