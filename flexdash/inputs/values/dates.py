"""Days as people type them: a working-day number, or a date in a Western language."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import cache, lru_cache

from babel.dates import get_month_names

from flexdash.domain.limits import MAX_DAYS
from flexdash.domain.project import When
from flexdash.inputs.files.cells import fold
from flexdash.inputs.findings import CellError
from flexdash.text import Message

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
YEARS = range(1900, 2201)

_DAY_NUMBER = re.compile(r"(?:(?:day|jour) ?)?(-?[0-9]{1,7})(?:[.,]0{1,2})?", re.IGNORECASE)
_TIME = re.compile(
    r"(?:T|,? (?:at |à )?)[0-9]{1,2}[:h][0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?"
    r" ?(?:[ap]\.? ?m\.?|[^\W\d]{1,3}|[-+][0-9]{2}:?[0-9]{2})?$",
    re.IGNORECASE,
)
_PRIMAVERA_MARK = re.compile(r"(?: A| ?\*)$")  # an actual date, or one under a constraint
_FILLERS = ("st", "nd", "rd", "th", "er", "of", "le", "the", "de")
_LANGUAGES = ("en", "fr", "es", "pt", "de", "it", "nl")
_PERIODS = dict.fromkeys(("d", "day", "j", "jour"), "day")
_PERIODS |= dict.fromkeys(("w", "wk", "week", "s", "sem", "semaine"), "week")
_PERIODS |= dict.fromkeys(("m", "month", "mois"), "month")
_LONGEST_DATE = 60
SERIAL_ZERO = date(1899, 12, 30)
_SERIALS = range(36_526, 73_051)  # the years 2000 to 2099, far above any day number


@cache
def _months() -> dict[str, int]:
    """Each start of a month's name, from three letters on, that fits only one month."""
    meanings: dict[str, set[int]] = {}
    for language in _LANGUAGES:
        for number, name in get_month_names("wide", locale=language).items():
            for length in range(3, len(name) + 1):
                meanings.setdefault(fold(name)[:length], set()).add(number)
    return {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}


def _fields(text: str) -> list[str]:
    """Three numbers or month names, without the weekday, the time and words such as “of”."""
    words = re.findall(r"[0-9]+|[^\s0-9]+", fold(_TIME.sub("", _PRIMAVERA_MARK.sub("", text))))
    words = [word for word in words if word not in _FILLERS]
    if len(words) == 1 and len(words[0]) == 8:
        return [words[0][:4], words[0][4:6], words[0][6:]]
    return words[1:] if len(words) == 4 and words[0].isalpha() else words


def _date(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError, OverflowError):
        full_year = int(year) + (2000 if len(year) == 2 else 0)
        if full_year in YEARS:
            return date(full_year, _months().get(month) or int(month), int(day))
    return None


@lru_cache(maxsize=20_000)
def readings(text: str) -> dict[str, date]:
    """The date that the text means in each order that fits it."""
    fields = _fields(text) if len(text) <= _LONGEST_DATE else []
    if len(fields) != 3:
        return {}
    first, second, third = fields
    day_first, month_first = _date(third, second, first), _date(third, first, second)
    if len(first) == 4 and first.isdigit():
        day_first = month_first = _date(first, second, third)
    elif not (first + second).isdigit():
        day_first = month_first = day_first or month_first
    found = {DAY_FIRST: day_first, MONTH_FIRST: month_first}
    return {order: day for order, day in found.items() if day}


def lacks_year(text: str) -> bool:
    """As “22/3” and “Mar 22” do."""
    return not re.fullmatch(r"[0-9]*[.,]?[0-9]*", text) and bool(readings(f"{text} 2000"))


def period_number(text: str) -> tuple[int, str] | None:
    """“Week 3” is (3, "week")."""
    match = re.fullmatch(r"([^\W\d]+)\.? ?([0-9]{1,4})", text)
    unit = match and _PERIODS.get(fold(match[1]))
    return (int(match[2]), unit) if match and unit else None


def orders_shown(texts: Iterable[str]) -> set[str]:
    """The orders of day and month that these values prove to be in use."""
    return {order for found in map(readings, texts) if len(found) == 1 for order in found}


def serial_date(text: str) -> date | None:
    """A spreadsheet's own count of days, which shows when a date has lost its format."""
    if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and int(text[:5]) in _SERIALS:
        return SERIAL_ZERO + timedelta(days=int(text[:5]))
    return None


def parse_when(text: str, choose_order: Callable[[], str]) -> When:
    """`choose_order` is called only if day and month could be swapped."""
    fix = Message(
        "Give a date such as 2027-03-01, or a working-day number from 0 to {last}.", last=MAX_DAYS
    )
    if number := _DAY_NUMBER.fullmatch(text):
        if not 0 <= int(number[1]) <= MAX_DAYS:
            raise CellError(Message("This day number is out of range."), fix)
        return int(number[1])
    meanings = readings(text)
    if not meanings:
        raise CellError(Message("This is neither a full date nor a day number."), fix)
    if len(set(meanings.values())) == 1:
        return next(iter(meanings.values()))
    return meanings[choose_order()]
