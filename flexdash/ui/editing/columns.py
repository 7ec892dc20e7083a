"""Plain names for the columns of the editable tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from flexdash.analysis.tables import HEADINGS
from flexdash.domain.problems import Problem
from flexdash.inputs import TABLES
from flexdash.inputs.layout.kinds import PROJECT_KINDS
from flexdash.text import Message, Translator

_KINDS = {kind.name: kind for kind in PROJECT_KINDS}
TABLE_TITLES = {name: _KINDS[name].label for name in TABLES} | {"actors": Message("People")}
LABELS = {name: HEADINGS[name] for name in ("task", "name", "duration", "skill", "hours")} | {
    "min_duration": Message("Shortest"),
    "max_duration": Message("Longest"),
    "predecessors": Message("Predecessors"),
    "earliest_start": Message("Not before"),
    "fixed_start": Message("Fixed start"),
    "deadline": Message("Deadline"),
    "forbidden_actors": Message("Not these people"),
    "max_hours_per_day": Message("Most hours a day"),
    "only_actors": Message("Only these people"),
    "actor": Message("Person"),
    "hourly_cost": Message("Hourly cost"),
    "flex_weight": Message("Weight of spare time"),
    "overtime_used": Message("Overtime used"),
    "hours_used": Message("Hours used"),
    "max_day_hours": Message("Longest day"),
    "max_week_hours": Message("Longest week"),
    "phase": Message("Phase"),
    "fixed_cost": Message("Fixed cost"),
    "from": Message("From"),
    "to": Message("To"),
}


def column_config(frame: pd.DataFrame, say: Translator) -> dict[str, Any]:
    """A skill's column keeps its name: one that reads as a column's name comes escaped."""
    return {
        name: st.column_config.TextColumn(
            say(LABELS[name]), help=say("In files: {column}", column=f"`{name}`")
        )
        for name in frame.columns
        if name in LABELS
    }


def as_on_screen(problem: Problem, frames: Mapping[str, pd.DataFrame], say: Translator) -> Problem:
    """The row's first cell is named too, as a row that has just been added has no number."""
    if problem.file is None or problem.file not in frames:
        return problem
    place, frame = say(TABLE_TITLES[problem.file]), frames[problem.file]
    first = frame.iat[problem.row - 1, 0] if problem.row and problem.row <= len(frame) else None
    label = LABELS.get(problem.column or "")
    return replace(
        problem,
        file=f"{place} ({say(LABELS[frame.columns[0]])} {first})"
        if isinstance(first, str) and first
        else place,
        column=say(label) if label else problem.column,
    )
