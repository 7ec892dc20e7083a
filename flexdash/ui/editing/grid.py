"""A grid of text cells, numbered from 1, whose rows keep their identity through edits."""

from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any, Literal

import pandas as pd
import streamlit as st


@dataclass
class Grid:
    """The editor keeps its changes apart from the rows it was given, which must not change under
    it. To show other rows, make another grid."""

    frame: pd.DataFrame  # as last edited
    key: str = field(default_factory=lambda: f"grid-{token_hex(4)}")

    def __post_init__(self) -> None:
        self._given = self.frame
        self.is_outdated = False  # in the browser, until the page is drawn again

    def show(
        self, title: str, columns: dict[str, Any], height: int | Literal["stretch"]
    ) -> pd.DataFrame:
        if self.key not in st.session_state:  # its changes went with the visit to another page
            self._given, self.key = self.frame, f"grid-{token_hex(4)}"
        numbers = pd.RangeIndex(1, len(self._given) + 1)
        edited = st.data_editor(
            self._given.set_axis(numbers),
            num_rows="dynamic",
            hide_index=False,
            column_config=columns
            | {"_index": st.column_config.Column("", width=44, disabled=True)},
            placeholder="",
            height=height,
            key=self.key,
            alt=title,
        )
        known = dict(zip(numbers, self._given.index, strict=True))
        labels = [known.get(number, f"{self.key}-{number}") for number in edited.index]
        before, self.frame = self.frame, edited.fillna("").astype(str).set_axis(labels)
        # Rows that are deleted or pasted leave gaps in the numbers. A row being typed keeps focus.
        self.is_outdated = len(self.frame) - len(before) not in (0, 1)
        if self.is_outdated:
            self._given, self.key = self.frame, f"grid-{token_hex(4)}"
        return self.frame
