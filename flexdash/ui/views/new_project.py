"""A first project, typed or pasted into two short lists."""

from contextlib import suppress
from dataclasses import replace

import msgspec
import pandas as pd
import streamlit as st

from flexdash.domain.problems import InputError
from flexdash.domain.scenario import Scenario
from flexdash.text import Message
from flexdash.ui.editing.columns import LABELS, TABLE_TITLES
from flexdash.ui.editing.grid import Grid
from flexdash.ui.markup import md, show_problems
from flexdash.ui.parts.widgets import heading, page_title
from flexdash.ui.state.services import redraw
from flexdash.ui.state.session import Session
from flexdash.workspace.new_project import PersonRow, TaskRow, new_project
from flexdash.workspace.presets import on_the_rota
from flexdash.workspace.study import MAX_NAME, checked_name, unsolved
from flexdash.workspace.table_edits import padded

_SAVED_AS = "new project"
_COLUMNS = {"tasks": TaskRow._fields, "actors": PersonRow._fields}
_LABELS = LABELS | {
    "name": Message("Task"),
    "duration": Message("Days"),
    "predecessors": Message("After"),
    "skills": Message("Skills"),
}
_WIDTHS = {"name": 170, "duration": 70, "predecessors": 70, "hours": 70}
_HINTS = {
    "tasks": Message(
        "After takes row numbers, such as 1; 2. With no skill, anyone can do the task. With no "
        "hours, it takes one person full time."
    ),
    "actors": Message(
        "Separate skills with commas. Someone with none listed has them all. With no cost, the "
        "general hourly cost applies."
    ),
}
_Rows = dict[str, list[list[str]]]


def show(session: Session) -> None:
    say, grids = session.say, _grids(session)
    page_title(
        say("New project"),
        say("Type or paste tasks and people. All the rest can be added later, on the Data page."),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = st.text_input(
            say("Project name"), max_chars=MAX_NAME, placeholder=say("My project"), width=320
        )
        start = st.date_input(say("Start date (optional)"), None, format="YYYY-MM-DD", width=180)
        create = st.button(say("Make the plan"), type="primary", icon=":material/play_arrow:")
    refusal, before = st.container(), _rows(grids)
    for place, (name, grid) in zip(st.columns([3, 2]), grids.items(), strict=True):
        with place:
            heading(say(TABLE_TITLES[name]), say(_HINTS[name]))
            labels = {
                x: st.column_config.TextColumn(say(_LABELS[x]), width=_WIDTHS.get(x))
                for x in _COLUMNS[name]
            }
            grid.show(say(TABLE_TITLES[name]), labels, 390)
    if (rows := _rows(grids)) != before:
        session.saving.save_draft(_SAVED_AS, msgspec.json.encode(rows))
    if create:
        try:
            _create(session, rows, title, Scenario(start_date=start) if start else Scenario())
        except InputError as error:
            with refusal:
                _refuse(session, error)
    elif any(grid.is_outdated for grid in grids.values()):
        redraw()


def _grids(session: Session) -> dict[str, Grid]:
    if _SAVED_AS not in st.session_state:
        rows: _Rows = {}
        with suppress(msgspec.DecodeError):
            rows = msgspec.json.decode(session.saving.draft(_SAVED_AS) or b"{}", type=_Rows)
        st.session_state[_SAVED_AS] = {
            name: Grid(padded(pd.DataFrame(rows.get(name, []), columns=columns, dtype=str)))
            for name, columns in _COLUMNS.items()
        }
    grids: dict[str, Grid] = st.session_state[_SAVED_AS]
    return grids


def _rows(grids: dict[str, Grid]) -> _Rows:
    """Down to the last that is filled in."""
    lists: _Rows = {name: grid.frame.to_numpy().tolist() for name, grid in grids.items()}
    for rows in lists.values():
        while rows and not any(rows[-1]):
            rows.pop()
    return lists


def _create(session: Session, rows: _Rows, title: str, scenario: Scenario) -> None:
    tasks, people = [*map(TaskRow._make, rows["tasks"])], [*map(PersonRow._make, rows["actors"])]
    project = on_the_rota(new_project(tasks, people, scenario, session.say("General")))
    title = checked_name(title.strip() or session.say("My project"))
    session.switch_to(unsolved(project, scenario.over(project.scenario)), title)
    session.saving.save_draft(_SAVED_AS, None)
    del st.session_state[_SAVED_AS]
    st.toast(md(session.say("To change tasks or people, go to the Data page.")))
    st.switch_page(session.pages["plan"])


def _refuse(session: Session, error: InputError) -> None:
    say = session.say
    placed = (
        replace(
            problem,
            file=problem.file and say(TABLE_TITLES[problem.file]),
            column=problem.column and say(_LABELS.get(problem.column, problem.column)),
        )
        for problem in error.problems
    )
    show_problems(list(dict.fromkeys(placed)), say)
