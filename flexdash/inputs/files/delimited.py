"""Read and write CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from flexdash.domain.problems import InputError, Problem
from flexdash.inputs.files.cells import Cell, indents_of, number_text, tidy
from flexdash.inputs.layout.vocabulary import is_column_name
from flexdash.inputs.limits import MAX_COLUMNS, MAX_ROWS, too_many_cells
from flexdash.text import Message

SEPARATORS = {
    ",": Message("commas"),
    ";": Message("semicolons"),
    "\t": Message("tabs"),
    "|": Message("vertical bars"),
}
_DECLARED = re.compile(r'"?sep=([,;\t|])"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
# A file that starts as this program writes them needs no guessing, whatever its names hold.
_CANONICAL = re.compile(r"(?:task|actor)(?:([,;\t])|[\r\n])")
# Apostrophes already there count too, or the reader could not tell them from the guard.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_FORCED_TEXT = re.compile(r'="([^"]*)"')  # how some exports keep the zeros of 007
_FENCED = re.compile(r"```\w*([\r\n].*)```\s*", re.DOTALL)  # as pasted from a chat or a wiki
_SAMPLE_CHARACTERS = 50_000
_SAMPLE_ROWS = 60


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 with a byte-order mark, for Excel. Text that looks like a formula is guarded."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_written, header))
    writer.writerows(map(_written, row) for row in rows)
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _written(value: object) -> object:
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) else value
    return number_text(value) if isinstance(value, float) else value


def _read(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        cell = cell[1:]
    elif cell.startswith("=") and (forced := _FORCED_TEXT.fullmatch(cell)):
        cell = forced[1]
    return tidy(cell)


def split_rows(
    text: str, file: str, cells_left: int
) -> tuple[list[list[str]], str, dict[Cell, int]]:
    """The rows of a delimited text, its separator, and how far its cells are indented."""
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif canonical := _CANONICAL.match(text):
        separator = canonical[1] or ","
    else:
        separator = max(SEPARATORS, key=lambda s: _fit(text[:_SAMPLE_CHARACTERS], s))
    # A doubled carriage return is one line end, written twice over by a Windows script.
    text = text.replace("\r\r\n", "\n")
    lines = max(text.count("\n"), text.count("\r"))
    if lines > MAX_ROWS or lines + text.count(separator) > cells_left:
        raise InputError([too_many_cells(file)])
    rows: list[list[str]] = []
    try:
        # A quote that is never closed swallows this last line, which gives it away.
        for row in _records(text + "\n\0", separator):
            if len(row) > MAX_COLUMNS:
                raise InputError([too_many_cells(file)])
            rows.append(row)
    except csv.Error:
        rows.append([])
    if rows[-1] != ["\0"]:
        what = Message("A quotation mark is never closed, or a cell is far too long.")
        fix = Message("Close or remove the quotation mark.")
        raise InputError([Problem(what, fix, file, len(rows))])
    return [[_read(cell) for cell in row] for row in rows[:-1]], separator, indents_of(rows)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    # Spaces hide an opening quote. Where none does, they stay, as they may indent an outline.
    padded = re.search(rf'(?:^|{re.escape(separator)}) +"', text, re.MULTILINE) is not None
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=padded)


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """Known headers decide. csv.Sniffer is misled by titles, decimal commas and lists of links."""
    rows = list(islice(filter(any, _records(sample, separator)), _SAMPLE_ROWS))
    split = [row[:MAX_COLUMNS] for row in rows if len(row) > 1]
    if not split:
        return 0, 0, 0
    width, count = Counter(map(len, split)).most_common(1)[0]
    return max(sum(map(is_column_name, row)) for row in split), count, width
