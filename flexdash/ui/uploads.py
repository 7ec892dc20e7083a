"""The uploaders, and what the page says about the files in them."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario
from flexdash.export.formats import XLSX
from flexdash.inputs import (
    Reading,
    Upload,
    project_files,
    project_workbook,
    read_project,
)
from flexdash.inputs.reading import REQUIRED_TABLES
from flexdash.study.samples import DEFAULT_SAMPLE, sample, sample_name
from flexdash.text import Message
from flexdash.ui.markup import md
from flexdash.ui.session import Session

TABLE_TITLES = {
    "tasks": Message("Tasks"),
    "loads": Message("Loads"),
    "efficiencies": Message("Efficiencies"),
    "actors": Message("People"),
    "absences": Message("Absences"),
}
_TYPING_ERRORS = 3
_UPLOADERS = (*REQUIRED_TABLES, "actors")


@dataclass
class Intake:
    """The files in the uploaders, and how reading them went."""

    generation: int
    base: Project  # the project before any of them came: it supplies the tables they lack
    answers: dict[str, str] = field(default_factory=dict)
    signature: object = ()
    reading: Reading | None = None
    problems: tuple[Problem, ...] = ()
    clashes: tuple[
        Problem, ...
    ] = ()  # with the sample's tables, which stand in until all have come
    applied: Project | None = None
    dismissed: bool = False

    def dismiss(self) -> None:
        self.dismissed = True

    def read(self, uploads: list[Upload]) -> None:
        self.reading = read_project(uploads, self.answers, self.base)
        self.problems, self.clashes = self.reading.problems, ()
        self.applied, self.dismissed = None, False
        # A few problems in one file are typing errors in an edited template. Anything more is
        # another project, which is not to be judged against the sample's tables.
        names = {upload.name for upload in uploads}
        typing_errors = (
            len(names) == 1
            and len(self.problems) <= _TYPING_ERRORS
            and all(p.file in names for p in self.problems)
        )
        if self.problems and self.missing and sample_name(self.base) and not typing_errors:
            self.reading = read_project(uploads, self.answers)
            self.problems, self.clashes = (
                tuple(p for p in self.reading.problems if p.file),
                self.problems,
            )

    @property
    def missing(self) -> list[Message]:
        given = {report.table for report in self.reading.reports} if self.reading else set()
        return [TABLE_TITLES[name] for name in REQUIRED_TABLES if name not in given]


def intake_of(session: Session) -> Intake:
    intake: Intake | None = st.session_state.get("intake")
    if intake is None or intake.generation != session.generation:
        intake = st.session_state["intake"] = Intake(session.generation, session.current.project)
    return intake


def _files(session: Session) -> list[tuple[str, Any]]:
    """On each main uploader, a newer file replaces an older one of the same name."""
    keys = ((table, f"upload-{table}-{session.generation}") for table in _UPLOADERS)
    found = {
        file.name: (table, file) for table, key in keys for file in st.session_state.get(key) or ()
    }
    return list(found.values())


def apply(session: Session) -> None:
    """Read the uploads if they, or the answers about them, have changed."""
    intake, files = intake_of(session), _files(session)
    signature = [file.file_id for _, file in files], dict(intake.answers)
    if not files:
        st.session_state["intake"] = Intake(session.generation, session.current.project)
        return
    if signature != intake.signature:
        uploads = [
            Upload(f.name, f.getvalue(), t if t in REQUIRED_TABLES else None) for t, f in files
        ]
        # Edits made in the page since the last upload are not thrown away by the next.
        if intake.applied and intake.applied is not session.current.project:
            session.protect()
        intake.signature = signature
        intake.read(uploads)
    # Tried on every run: setting a start date may be all that dated files lack.
    if intake.reading and intake.reading.project and not intake.applied:
        try:
            _use(
                session,
                intake,
                intake.reading.project,
                PurePath(files[0][1].name).stem if len(files) == 1 else "",
            )
        except InputError as error:
            intake.problems = error.problems


def _use(session: Session, intake: Intake, project: Project, title: str) -> None:
    scenario = session.current.scenario
    if project.scenario is not intake.base.scenario:
        # A sample's parameters do not pass to the user's own data; their own do.
        earlier = Scenario() if sample_name(intake.base) else scenario.without_defaults()
        scenario = project.scenario.over(earlier.replace(**session.own_values))
    elif scenario.start_date is None:
        scenario = scenario.replace(**session.own_values)
    if session.current.project is intake.base:
        session.protect()
    session.edit(project, scenario)
    if not intake.missing:
        session.study = replace(session.study, title=title)
    intake.applied, intake.problems = session.current.project, ()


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
