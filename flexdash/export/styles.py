"""A workbook's cell formats, each made once."""

from collections.abc import Mapping
from typing import Any

HEADING = {"bold": True, "bg_color": "#E3EEF6"}


class Styles:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[frozenset[tuple[str, object]], Any] = {}

    def __call__(self, base: Mapping[str, object] | None = None, /, **more: object) -> Any:
        """Takes XlsxWriter's properties."""
        properties = {**(base or {}), **more}
        if (key := frozenset(properties.items())) not in self._made:
            self._made[key] = self._book.add_format(properties)
        return self._made[key]
