"""The uploader, and how its files come to replace the project."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath

import streamlit as st

from flexdash.domain.problems import InputError
from flexdash.domain.project import Project
from flexdash.domain.timing import check_usable
from flexdash.export.formats import XLSX
from flexdash.inputs import TABLES, Upload, project_files, project_workbook
from flexdash.ui.markup import md
from flexdash.ui.state.session import Session
from flexdash.workspace.intake import Intake
from flexdash.workspace.samples import DEFAULT_SAMPLE, sample

_MEMORY = "answers"


def intake_of(session: Session) -> Intake | None:
    """None while the uploader is empty."""
    generation, intake = st.session_state.get("intake", (None, None))
    return intake if generation == session.generation and isinstance(intake, Intake) else None


def apply(session: Session) -> None:
    # A newer file replaces an older one of the same name.
    newest = {x.name: x for x in st.session_state.get(f"upload-{session.generation}") or ()}
    if not newest:
        st.session_state.pop("intake", None)
        return
    intake = intake_of(session) or Intake(session.current.project, session.saving.draft(_MEMORY))
    st.session_state["intake"] = session.generation, intake
    files = {file.file_id: Upload(name, file.getvalue()) for name, file in newest.items()}
    intake.read(files, session.current, session.own_values)
    # Tried on every run: setting a start date may be all that dated files lack.
    if intake.reading and intake.reading.draft and not intake.applied:
        project = intake.reading.draft
        try:
            check_usable(
                project, intake.scenario(project.scenario, session.current, session.own_values)
            )
            intake.problems = ()
            if intake.reading.project and not intake.awaits_user:
                _use(session, intake, project)
        except InputError as error:
            intake.problems = error.problems


def _use(session: Session, intake: Intake, project: Project) -> None:
    current = session.current
    # Only what the files themselves set wins over the user's choices: the preset does not.
    scenario = intake.scenario(project.scenario, current, session.own_values)
    if not (project.has_data_of(current.project) or intake.only_adds_to(current.project)):
        session.protect()
    session.edit(intake.opened(project), scenario)
    if not intake.missing:
        first, *others = intake.uploads.values()
        session.study = replace(session.study, title="" if others else PurePath(first.name).stem)
    intake.note_use(project)
    intake.dismissed = intake.confirmed  # the notices have been seen
    if intake.answers:
        session.saving.save_draft(_MEMORY, intake.memory)


def _template(name: str) -> bytes:
    return project_files(sample(DEFAULT_SAMPLE))[name]


def show_uploader(session: Session) -> None:
    say, example = session.say, sample(DEFAULT_SAMPLE)
    st.caption(
        md(
            say(
                "The plan you already have: Excel, CSV, ODS or MS Project XML. Add any sheets of "
                "people, skills or leave."
            )
        )
    )
    st.file_uploader(
        say("Your files"), accept_multiple_files=True, key=f"upload-{session.generation}"
    )
    if (intake := intake_of(session)) and intake.applied and not intake.reviewing:

        def review() -> None:
            intake.reviewing, intake.confirmed = True, False

        st.button(say("Review how they were read"), icon=":material/fact_check:", on_click=review)
    st.caption(say("Templates, filled with the invented workshop job:"))
    with st.container(horizontal=True, gap="xsmall"):
        for name in (f"{table}.csv" for table in TABLES[:4]):
            st.download_button(name, partial(_template, name), name, "text/csv", on_click="ignore")
        st.download_button(
            "project.xlsx",
            lambda: project_workbook(example),
            "project.xlsx",
            XLSX,
            on_click="ignore",
        )
