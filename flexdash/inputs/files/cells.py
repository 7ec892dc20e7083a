"""A grid of text cells, which is what every kind of file becomes first."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from numbers import Real

from flexdash.text import Message

BLANKS = ("", "-", "–", "—")

# Control characters, invisible marks, and what XML or UTF-8 cannot hold.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u2060\ufeff"
    "\ud800-\udfff\ufffe\uffff]"
)


class StoredNumber(str):
    """The text of a cell that held a number, so that its point is surely a decimal point."""


Cell = tuple[int, int]  # row and column, from 0


@dataclass
class Looks:
    """What a sheet shows without typing it. Planners mark phases and currencies this way."""

    indents: dict[Cell, int] = field(default_factory=dict)
    bold: set[Cell] = field(default_factory=set)
    currencies: dict[int, str] = field(default_factory=dict)  # a column's symbol
    group_levels: dict[int, int] = field(default_factory=dict)  # of rows that can be folded
    hidden_rows: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Sheet:
    file: str  # as problems name it
    title: str  # the file's stem or the sheet's name, which may say what the table is
    rows: list[list[str]]
    how: Message
    separator: str = ""  # empty unless it was delimited text
    bundled: bool = False  # one of several in a zip or workbook, so it may be something else
    derived: bool = False  # written by this program, from a project or from MS Project's XML
    first_row: int = 1
    looks: Looks = field(default_factory=Looks)
    key: str = ""  # what answers call it, after its tab or else its file


def column_letters(place: int) -> str:
    """A, B… Z, AA."""
    above, letter = divmod(place, 26)
    return (column_letters(above - 1) if above else "") + chr(ord("A") + letter)


def cell_at(reference: str) -> Cell | None:
    """B3 is (2, 1)."""
    match = re.fullmatch(r"\$?([A-Za-z]{1,8})\$?([0-9]{1,9})", reference)
    if not match:
        return None
    column = 0
    for letter in match[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def indents_of(rows: Sequence[Sequence[object]]) -> dict[Cell, int]:
    """The spaces typed before texts. A single one is a slip, or follows a separator."""
    return {
        (row, column): len(text) - len(text.lstrip())
        for row, cells in enumerate(rows)
        for column, text in enumerate(cells)
        if isinstance(text, str) and text[:2].isspace() and not text.isspace()
    }


def one_line(text: str) -> str:
    return " ".join(text.split())


def tidy(text: str) -> str:
    """Composed accents, single spaces and nothing invisible. Line breaks stay: they part lists."""
    if text.isascii() and text.isalnum():
        return text
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return "\n".join(filter(None, map(one_line, text.splitlines())))


def fold(text: str) -> str:
    """Lower-case words with no accents or punctuation, for matching headers and units."""
    bare = unicodedata.normalize("NFKD", text.casefold())
    if not bare.isascii():
        bare = "".join(letter for letter in bare if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|[%#]", bare))


def number_text(number: float) -> str:
    """The shortest text that reads back as this number, and never as a thousands group."""
    text = repr(float(number) + 0.0).removesuffix(".0")
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def cell_text(value: object) -> str:
    """The text of a value from a workbook or a data frame."""
    if isinstance(value, str):
        return tidy(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real):
        return StoredNumber(str(value).removesuffix(".0"))
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return tidy(str(value))


def slug(text: str) -> str:
    """A name as part of a question's key, which a shell takes without quotes."""
    return "-".join(fold(text[:80]).replace("%", "percent").replace("#", "number").split())
