"""How a header is looked up among the known words, and how a name that reads like one is kept."""

import re
from functools import lru_cache
from itertools import pairwise

from flexdash.inputs.files.cells import fold
from flexdash.inputs.layout.words import (
    ASIDE,
    LIST_WORDS,
    RATE,
    RATE_PERIODS,
    REMARKS,
    ROW_NUMBERS,
    WORDS,
)
from flexdash.inputs.values.numbers import TIME_UNITS, header_unit, unit_named

LIST_COLUMNS = ("predecessors", "successors", "resources", "forbidden_actors", "only_actors")
_LONGEST_HEADER = 80

_TOTAL = re.compile(
    r"(grand |sub ?|sous )?(totals?|totaux|sum|somme|average|mean|moyenne)"
    r"( (general|cost|costs|effort|work|hours|heures|h|days|jours|"
    r"project|projet|duration|duree|load|charge))?"
)
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\s*[*:]?")


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    return fold(text).replace(" ", "")


def keys_of(words: str) -> tuple[str, ...]:
    return tuple(squeezed(word) for word in words.split(", "))


SYNONYMS = {column: keys_of(words) for column, words in (WORDS | LIST_WORDS).items()}
_ALL_SYNONYMS = frozenset(key for column in WORDS for key in SYNONYMS[column])
_REMARK_KEYS = frozenset(keys_of(REMARKS))
_ROW_NUMBER_KEYS = frozenset(keys_of(ROW_NUMBERS))


def split_unit(header: str) -> tuple[str, str]:
    """“Duration (weeks)” gives “Duration” and “weeks”."""
    match = _BRACKETED.fullmatch(header) if len(header) <= _LONGEST_HEADER else None
    if match:
        return match[1], match[2]
    return (header[:-1].rstrip(), "%") if header.endswith("%") else (header, "")


def header_keys(header: str) -> tuple[str, ...]:
    """What a header is looked up by: whole, then without its unit. An escaped one has no key."""
    if not header or header.startswith("'") or len(header) > _LONGEST_HEADER:
        return ()
    return squeezed(header), squeezed(split_unit(header)[0])


def is_column_name(header: str) -> bool:
    return not _ALL_SYNONYMS.isdisjoint(header_keys(header))


def is_row_number(header: str) -> bool:
    return not _ROW_NUMBER_KEYS.isdisjoint(header_keys(header))


def is_total(text: str) -> bool:
    return text[:1] in "agmstAGMST" and bool(_TOTAL.fullmatch(fold(text[:_LONGEST_HEADER])))


def is_remark(header: str) -> bool:
    """Whether a column of a wide table is plainly not a skill."""
    if len(header) == 1 and header.isalpha():
        return False
    return is_total(header) or not _REMARK_KEYS.isdisjoint(header_keys(header))


def unit_in(header: str) -> str:
    """The unit of time that a header names, in brackets or not: “Duration in days”."""
    if (bracketed := header_unit(split_unit(header)[1])) in TIME_UNITS:
        return bracketed
    words = fold(header[:_LONGEST_HEADER]).split()
    phrases = [*map(" ".join, pairwise(words)), *words]
    # Short words say too much else: “min”, “an”, “mon”, and the d of “nombre d'heures”.
    units = (unit_named(x) for x in phrases if len(x) > 3 or x in ("hr", "hrs", "day", "wks"))
    return next((unit for unit in units if unit in TIME_UNITS), "") or ""


def rate_unit_in(header: str) -> str:
    """“Day rate” gives money/day. Empty if the header names no period."""
    words = fold(header[:_LONGEST_HEADER])
    period = next((unit for unit, names in RATE_PERIODS.items() if names.search(words)), "")
    return "money" if period == "hour" else period and f"money/{period}"


def is_rate(header: str) -> bool:
    words = fold(header[:_LONGEST_HEADER])
    return not header.startswith("'") and bool(RATE.search(words)) and not ASIDE.search(words)


def _is_reserved(name: str, in_header: bool) -> bool:
    bare = name.lstrip("'")
    if in_header and (
        is_column_name(bare) or is_rate(bare) or is_remark(bare) or "%" in split_unit(bare)[1]
    ):
        return True
    return is_total(bare)


def escape(name: str, in_header: bool = False) -> str:
    """An apostrophe says that “Total”, or a skill called “Cost”, is really a name."""
    return "'" + name if _is_reserved(name, in_header) else name


def unescape(text: str, in_header: bool = False) -> str:
    return text[1:] if text.startswith("'") and _is_reserved(text, in_header) else text
