"""The uploaders, and what the page says about the files in them."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath

import streamlit as st

from flexdash.domain.problems import InputError
from flexdash.domain.project import Project
from flexdash.domain.timing import check_usable
from flexdash.export.formats import XLSX
from flexdash.inputs import (
    Upload,
    project_files,
    project_workbook,
)
from flexdash.inputs.reading import REQUIRED_TABLES
from flexdash.text import Message
from flexdash.ui.markup import md
from flexdash.ui.state.session import Session
from flexdash.workspace.intake import Intake
from flexdash.workspace.samples import DEFAULT_SAMPLE, sample

TABLE_TITLES = {
    "tasks": Message("Tasks"),
    "loads": Message("Loads"),
    "efficiencies": Message("Efficiencies"),
    "actors": Message("People"),
    "absences": Message("Absences"),
}
_UPLOADERS = (*REQUIRED_TABLES, "actors")


def intake_of(session: Session) -> Intake:
    generation, intake = st.session_state.get("intake", (None, None))
    if generation != session.generation or not _files(session):
        intake = Intake(session.current.project)
        st.session_state["intake"] = session.generation, intake
    assert isinstance(intake, Intake)
    return intake


def _files(session: Session) -> dict[str, Upload]:
    """By the id of each upload. A newer file replaces an older one of the same name."""
    newest = {
        file.name: (file, table if table in REQUIRED_TABLES else None)
        for table in _UPLOADERS
        for file in st.session_state.get(f"upload-{table}-{session.generation}") or ()
    }
    return {f.file_id: Upload(f.name, f.getvalue(), table) for f, table in newest.values()}


def apply(session: Session) -> None:
    intake, files = intake_of(session), _files(session)
    if files:
        intake.read(files, session.current, session.own_values)
    # Tried on every run: setting a start date may be all that dated files lack.
    if intake.reading and intake.reading.project and not intake.applied:
        try:
            first, *others = files.values()
            title = "" if others else PurePath(first.name).stem
            _use(session, intake, intake.reading.project, title)
        except InputError as error:
            intake.problems = error.problems


def _use(session: Session, intake: Intake, project: Project, title: str) -> None:
    current = session.current
    scenario = intake.scenario(project.scenario, current, session.own_values)
    check_usable(project, scenario)
    if not (project.has_data_of(current.project) or intake.only_adds_to(current.project)):
        session.protect()
    session.edit(project, scenario)
    if not intake.missing:
        session.study = replace(session.study, title=title)
    intake.note_use(project)


def _template(name: str) -> bytes:
    return project_files(sample(DEFAULT_SAMPLE))[name]


def show_uploaders(session: Session) -> None:
    say, example = session.say, sample(DEFAULT_SAMPLE)
    st.caption(
        md(say("CSV, Excel, ODS, zip or MS Project XML. Any box takes several files at once."))
    )
    for table in _UPLOADERS:
        title = (
            say(TABLE_TITLES[table])
            if table in REQUIRED_TABLES
            else say("People, absences (optional)")
        )
        st.file_uploader(
            md(title), accept_multiple_files=True, key=f"upload-{table}-{session.generation}"
        )
    st.caption(say("Templates, filled with the invented workshop job:"))
    with st.container(horizontal=True, gap="xsmall"):
        for table in _UPLOADERS:
            name = f"{table}.csv"
            data = partial(_template, name)
            st.download_button(name, data, name, "text/csv", on_click="ignore")
        st.download_button(
            "project.xlsx",
            lambda: project_workbook(example),
            "project.xlsx",
            XLSX,
            on_click="ignore",
        )
