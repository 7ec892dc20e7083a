"""Sizes past which a file is refused, before memory is taken for it."""

from flexdash.domain.problems import Problem
from flexdash.text import Message

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE  # all that one reading unpacks from zips and workbooks
MAX_SCENARIO_BYTES = MEGABYTE // 10
MAX_ZIP_ENTRIES = 2_000
MAX_SHEETS = 200
MAX_TABLE_CELLS = 2_000_000  # in one reading; a sheet counts from A1 to its farthest value
MAX_ROWS = 250_000
MAX_COLUMNS = 2_000
MAX_LOADS = 100_000
MAX_LIST_ITEMS = 200_000  # links, or names of actors, in one table
MAX_XML_ELEMENTS = 2_000_000
MAX_OUTLINE_DEPTH = 50
MAX_ID_LENGTH = 200
MAX_NAME_LENGTH = 1_000


def file_too_large(file: str, limit: int = MAX_FILE_BYTES) -> Problem:
    what = Message("The file is larger than the limit of {limit} MB.", limit=limit / MEGABYTE)
    return Problem(what, Message("Keep only the project's tables in it."), file)


def unpacks_too_large(file: str) -> Problem:
    what = Message(
        "Unpacked, the files pass the limit of {limit} MB, {entries} entries or {sheets} sheets.",
        limit=MAX_UNPACKED_BYTES / MEGABYTE, entries=MAX_ZIP_ENTRIES, sheets=MAX_SHEETS,
    )  # fmt: skip
    return Problem(what, Message("Keep only the project's tables in it."), file)


def too_many_cells(file: str) -> Problem:
    what = Message(
        "The tables pass the limit of {rows} rows, {columns} columns or {cells} cells in all.",
        rows=MAX_ROWS, columns=MAX_COLUMNS, cells=MAX_TABLE_CELLS,
    )  # fmt: skip
    return Problem(what, Message("Delete stray cells far below or beside the table."), file)
