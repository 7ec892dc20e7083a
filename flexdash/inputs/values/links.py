"""Lists in one cell: links such as `T1; T2SS+2 days`, and actors.

Ids may hold commas or end in “FS”, so text is matched against the known ids. The longest match
wins, and double quotes around an id settle any doubt.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from flexdash.domain.project import Link, LinkKind
from flexdash.inputs.files.cells import BLANKS, fold
from flexdash.inputs.findings import CellError
from flexdash.inputs.limits import MAX_ID_LENGTH
from flexdash.inputs.values.names import Names
from flexdash.inputs.values.numbers import Span, readings, span
from flexdash.text import Message

_Item = TypeVar("_Item")

_KINDS: dict[str, LinkKind] = {
    "FS": "FS", "SS": "SS", "FF": "FF", "SF": "SF", "FD": "FS", "DD": "SS", "DF": "SF",
}  # fmt: skip
# MS Project's in Spanish, German, Portuguese and Italian. Only after a number: “Phase II” is a
# name.
_KINDS_AFTER_NUMBER: dict[str, LinkKind] = {
    "FC": "FS", "CC": "SS", "CF": "SF", "EA": "FS", "AA": "SS", "EE": "FF", "AE": "SF",
    "TI": "FS", "II": "SS", "TT": "FF", "IT": "SF", "FI": "FS", "IF": "SF",
}  # fmt: skip
_KIND = "|".join(_KINDS | _KINDS_AFTER_NUMBER)
_SUFFIX = re.compile(
    rf" ?\(?(?P<kind>{_KIND})? ?(?P<lag>[-+−–] ?[0-9.,]*[0-9][^-+−–;,0-9)]*)?\)?", re.IGNORECASE
)
# GanttProject's “1-FS=P1D”, and Primavera's “A1000: FS 2”.
_TOOLS_SUFFIX = re.compile(
    r"(?:-| ?: ?)(?P<kind>[FS]{2})(?:[=> ] ?(?P<lag>[-+]?P[^;,\s]+|[-+]?[0-9][^;,]*)?)?",
    re.IGNORECASE,
)
_SUFFIX_START = re.compile(rf"(?={_KIND}|[-+−–(:])", re.IGNORECASE)
_QUOTED = re.compile(r'"((?:[^"]|"")+)"(.*)')
_SEPARATOR = re.compile(r"([;,\n])")
_NOTHING = (*BLANKS, "none", "aucun", "aucune", "rien", "n/a", "nil")
_LONGEST_ITEM = 2 * MAX_ID_LENGTH + 40


class Dependency(NamedTuple):
    """A link as a file gives it. Either end may be a phase."""

    predecessor: str
    kind: LinkKind = "FS"
    lag: Span = Span(0)


def parse_links(
    text: str, tasks: Names, days_per_week: int
) -> tuple[list[Dependency], list[CellError]]:
    """The links that can be read, and what is wrong with the others."""

    def unknown(item: str) -> CellError:
        cuts = (match.start() for match in _SUFFIX_START.finditer(item[:_LONGEST_ITEM]))
        cut = next((c for c in cuts if c and _SUFFIX.fullmatch(item[c:_LONGEST_ITEM])), None)
        return tasks.unknown(item[:cut].strip())

    return _parse_list(text, tasks, lambda item: _link(item, tasks, days_per_week), unknown)


def kind_named(text: str) -> LinkKind | None:
    """“SS”, “Start to start”, or Primavera's “PR_SS”."""
    words = [x for x in fold(text[:40]).removeprefix("pr ").split() if x not in ("to", "a")]
    is_spelt = len(words) == 2 and set(words) <= {"start", "finish", "debut", "fin"}
    return _KINDS.get(("".join(x[0] for x in words) if is_spelt else " ".join(words)).upper())


def parse_names(text: str, names: Names) -> tuple[list[str], list[CellError]]:
    def find(item: str) -> str | None:
        quoted = _unquoted(item, names)
        return quoted[0] if quoted and not quoted[1] else names.find(item)

    return _parse_list(text, names, find, names.unknown)


def links_text(links: Sequence[Link], tasks: Names) -> str:
    def written(name: Callable[[str], str]) -> str:
        return ";".join(name(link.predecessor) + _suffix_text(link) for link in links)

    plain, meant = written(str), [Dependency(x.predecessor, x.kind, Span(x.lag)) for x in links]
    return plain if parse_links(plain, tasks, 1) == (meant, []) else written(_quoted)


def names_text(chosen: Sequence[str], names: Names) -> str:
    plain = ";".join(chosen)
    reads_back = parse_names(plain, names) == (list(chosen), [])
    return plain if reads_back else ";".join(map(_quoted, chosen))


def _suffix_text(link: Link) -> str:
    if link.lag:
        return f"{link.kind}{link.lag:+}"
    return "" if link.kind == "FS" else link.kind


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _unquoted(item: str, names: Names) -> tuple[str, str] | None:
    """The id in quotes at the start of an item, and what follows it."""
    match = _QUOTED.fullmatch(item)
    name = names.find(match[1].replace('""', '"')) if match else None
    return (name, match[2]) if match and name else None


def _parse_list(
    text: str,
    names: Names,
    read: Callable[[str], _Item | None],
    unknown: Callable[[str], CellError],
) -> tuple[list[_Item], list[CellError]]:
    pieces = _SEPARATOR.split(text)  # items at even places, separators between them
    items: list[_Item] = []
    errors = []
    start = 0
    while start < len(pieces):
        end, piece = start + 1, pieces[start].strip()
        try:
            for end, run in _runs(pieces, start, names):  # noqa: B007
                if (item := read(run)) is not None:
                    items.append(item)
                    break
            else:
                end = start + 1
                if piece.casefold() not in _NOTHING:
                    items += _spaced_items(piece, read, unknown)
        except CellError as error:
            errors.append(error)
        start = end + 1
    return list(dict.fromkeys(items)), errors


def _runs(pieces: list[str], start: int, names: Names) -> Iterator[tuple[int, str]]:
    """Runs of pieces that could be one item, longest first; but quotes end at the first chance."""
    # One separator more than any id holds, for a decimal comma in a lag.
    last = min(len(pieces), start + 2 * names.most_separators + 3)
    runs = [(end, "".join(pieces[start:end]).strip()) for end in range(start + 1, last + 1, 2)]
    runs = [(end, run) for end, run in runs if 0 < len(run) <= _LONGEST_ITEM]
    yield from (run for run in runs if _unquoted(run[1], names))
    yield from reversed(runs)


def _spaced_items(
    piece: str, read: Callable[[str], _Item | None], unknown: Callable[[str], CellError]
) -> list[_Item]:
    """“T1 T2” and “T1 / T2” are lists too, if every part is known."""
    parts = [part for part in re.split(r"[ |/&]+", piece) if part not in ("and", "et")]
    with suppress(CellError):
        found = [read(part) if 0 < len(part) <= _LONGEST_ITEM else None for part in parts]
        if len(found) > 1 and None not in found:
            return [item for item in found if item is not None]
    raise unknown(piece)


def _link(item: str, tasks: Names, days_per_week: int) -> Dependency | None:
    for name, rest in _splits(item, tasks):
        suffix = _SUFFIX.fullmatch(rest) or _TOOLS_SUFFIX.fullmatch(rest)
        kinds = _KINDS | _KINDS_AFTER_NUMBER if item.removesuffix(rest).isdigit() else _KINDS
        if not suffix or not (kind := kinds.get((suffix["kind"] or "FS").upper())):
            continue
        lag = (suffix["lag"] or "").strip()
        if not lag:
            return Dependency(name, kind)
        if "," in lag and lag[-1].isdigit():
            continue  # in “1FS+2,3”, 3 is the next link
        if not suffix["kind"] and tasks.find(lag[1:].strip()):
            what = Message("“{link}” could be one task with a lag, or several tasks.", link=item)
            raise CellError(what, Message("Write a lag as 1FS+3, and a list as 1;2;3."))
        return Dependency(name, kind, _lag(lag, days_per_week))
    return None


def _splits(item: str, tasks: Names) -> Iterator[tuple[str, str]]:
    """Each way to cut an item into a known task and the rest."""
    if quoted := _unquoted(item, tasks):
        yield quoted
    if name := tasks.find(item) or tasks.find(item.removeprefix("#")):
        yield name, ""
    for match in reversed(list(_SUFFIX_START.finditer(item))):
        if name := tasks.find(item[: match.start()].strip()):
            yield name, item[match.start() :]


def _lag(lag: str, days_per_week: int) -> Span:
    found = readings(lag)
    # No lag runs to thousands of days, so 1.125 has a decimal point.
    meanings = {found["."]} if "." in lag and "." in found else set(found.values())
    if len(meanings) != 1:
        what = Message("The lag “{lag}” cannot be read.", lag=lag)
        raise CellError(what, Message("Give a time, such as 3 days, 4 hrs or 2 wks."))
    length = span(meanings.pop(), days_per_week, is_lag=True)
    return length if length.amount else Span(0)
