"""Plain names for the columns of the editable tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from flexdash.domain.problems import Problem
from flexdash.inputs import TABLES
from flexdash.inputs.layout.kinds import KINDS
from flexdash.inputs.layout.labels import COLUMN_LABELS
from flexdash.text import Translator

TABLE_TITLES = {name: KINDS[name].label for name in TABLES}
LABELS = {column: COLUMN_LABELS[column] for name in TABLES for column in KINDS[name].columns}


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
