"""The uploaders, and what the page says about the files in them."""

from collections.abc import Sequence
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
    FileReport,
    Question,
    Reading,
    Upload,
    project_files,
    project_workbook,
    read_project,
)
from flexdash.inputs.reading import REQUIRED_TABLES
from flexdash.study.samples import DEFAULT_SAMPLE, sample
from flexdash.text import Message, Translator
from flexdash.ui.markup import md, show_notices, show_problems, text_table
from flexdash.ui.session import Session

TABLE_TITLES = {
    "tasks": Message("Tasks"),
    "loads": Message("Loads"),
    "efficiencies": Message("Efficiencies"),
    "actors": Message("People"),
    "absences": Message("Absences"),
}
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
    applied: Project | None = None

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
        intake.signature, intake.applied = signature, None
        intake.reading = read_project(uploads, intake.answers, intake.base)
        intake.problems = intake.reading.problems
    # Tried on every run: setting a start date may be all that dated files lack.
    if intake.reading and intake.reading.project and not intake.applied:
        try:
            _use(session, intake, intake.reading.project, PurePath(files[0][1].name).stem)
        except InputError as error:
            intake.problems = error.problems


def _use(session: Session, intake: Intake, project: Project, stem: str) -> None:
    scenario = session.current.scenario
    if project.scenario is not intake.base.scenario:
        scenario = project.scenario.over(Scenario(**session.own_values))
    if session.current.project is intake.base:
        session.protect()
    session.edit(project, scenario)
    if not intake.missing:
        one_file = (
            intake.reading and len({r.file.split(" ")[0] for r in intake.reading.reports}) == 1
        )
        session.study = replace(session.study, title=stem if one_file else "")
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


def show_feedback(session: Session) -> None:
    intake, say = intake_of(session), session.say
    if intake.reading is None:
        return
    reading = intake.reading
    if intake.problems:
        # Until all three have come, clashes with the old project's other tables mean nothing.
        own = [p for p in intake.problems if not (intake.missing and p.file in TABLE_TITLES)]
        show_problems(
            own, say, say("These files cannot be used yet. The last good plan is still shown.")
        )
        if intake.missing and reading.reports:
            st.info(md(say("Not uploaded yet: {tables}.", tables=intake.missing)))
            if not own:
                with st.expander(say("Why the current project cannot supply them")):
                    show_problems(intake.problems, say)
        ask(reading.questions, intake.answers, say, "answer")
    elif intake.missing:
        st.info(
            md(
                say(
                    "Not uploaded, and so taken from the earlier project: {tables}.",
                    tables=intake.missing,
                )
            )
        )
    if intake.answers:
        st.button(
            say("Ask the questions about these files again"),
            type="tertiary",
            on_click=intake.answers.clear,
        )
    show_notices(reading.notices, say)
    if reading.reports:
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


def _report_row(report: FileReport, say: Translator) -> list[str]:
    columns = (typed if typed == meant else f"{typed} → {meant}" for typed, meant in report.columns)
    table = say(TABLE_TITLES[report.table]) if report.table in TABLE_TITLES else report.table or "–"
    return [
        report.file,
        table,
        say.value(report.rows),
        say(report.how),
        ", ".join(columns),
        ", ".join(report.ignored),
    ]
