"""Numbers as people type them: either decimal mark, thousands separators, and a unit."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from flexdash.domain.limits import MAX_AMOUNT, MAX_DAYS
from flexdash.inputs.files.cells import StoredNumber, fold
from flexdash.inputs.findings import CellError
from flexdash.text import Message

_UNIT_WORDS = {
    "day": "d, dy, dys, day, days, working day, working days, workdays, j, jr, jrs, jour, jours, "
    "jour ouvre, jours ouvres",
    "week": "w, wk, wks, week, weeks, sem, sm, sms, semaine, semaines",
    "hour": "h, hr, hrs, hour, hours, heure, heures, h j, h d, h day, h jour, h week, h sem",
    "minute": "m, min, mins, minute, minutes",
    "month": "mo, mon, mons, month, months, ms, mois",
    "elapsed": "ed, eday, edays, ew, ewk, ewks, eh, ehr, ehrs, emo, emon, emons, elapsed days, "
    "calendar days, je, ej, jourse, joure, jours ecoules, jour ecoule, jours calendaires, e %",
    "person-day": "jh, j h, jours homme, man days, person days",
    "percent": "%",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split(", ")}
_CURRENCY = r"(?:[€$£¥]|eur(?:os?)?|usd|gbp|chf|cad)"
_MONEY = re.compile(rf"{_CURRENCY}? ?(?:/ ?(?:h|hr|hour|heure))?", re.IGNORECASE)
_QUANTITY = re.compile(
    rf"(?P<currency>{_CURRENCY})? ?(?P<sign>[-+−–]?) ?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’ ]*[0-9])?[.,]?)(?P<power>e[-+]?[0-9]{1,3})?"
    r" ?(?P<unit>[^0-9?]*?) ?\??",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"[0-9]{1,15}|0\.[0-9]{1,20}")
_CLOCK = re.compile(r"([0-9]{1,7}) ?[:h] ?([0-5][0-9])(?::([0-5][0-9])| ?mi?n?)?", re.IGNORECASE)
_WITH_MARK = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{group}'’ ][0-9]{{3}})+)(?:[{mark}]([0-9]*))?")
    for mark, group in (".,", ",.")
}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_LONGEST_NUMBER = 60


class Quantity(NamedTuple):
    value: float
    unit: str  # a key of _UNIT_WORDS, "money", or empty


def unit_named(word: str) -> str | None:
    if not word:
        return ""
    if _MONEY.fullmatch(word):
        return "money"
    return _UNITS.get(fold(word)) if re.fullmatch(r"[\w%][\w %/.()-]*", word) else None


def header_unit(word: str) -> str:
    """The unit that a header's brackets name, as in “(in weeks)”; else empty."""
    return unit_named(word.removeprefix("in ").removeprefix("en ")) or ""


def readings(text: str) -> dict[str, Quantity]:
    """What the text means with each decimal mark that fits it. Empty if it is not a number."""
    if _PLAIN.fullmatch(text):
        return dict.fromkeys("." if "." in text else ".,", Quantity(float(text), ""))
    if len(text) > _LONGEST_NUMBER:
        return {}
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
        return dict.fromkeys(".,", Quantity(hours, "hour"))
    match = _QUANTITY.fullmatch(text)
    unit = unit_named((match["currency"] or "") + match["unit"]) if match else None
    if not match or unit is None:
        return {}
    sign, found = "" if match["sign"] in "+" else "-", {}
    for mark in "." if isinstance(text, StoredNumber) else ".,":
        if parts := _WITH_MARK[mark].fullmatch(match["digits"]):
            whole = re.sub(r"\D", "", parts[1])
            value = float(f"{sign}0{whole}.{parts[2] or 0}{match['power'] or ''}")
            found[mark] = Quantity(value + 0.0, unit)
    return found


def is_share(text: str, default_unit: str = "") -> bool:
    """Whether the text could be an efficiency, near enough."""
    found = readings(text).values()
    return any(abs(q.value) < 2 or (q.unit or default_unit) == "percent" for q in found)


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these typed values prove to be in use."""
    found = (readings(text) for text in texts if not isinstance(text, StoredNumber))
    return {mark for meanings in found if len(meanings) == 1 for mark in meanings}


def parse_number(
    text: str,
    convert: Callable[[Quantity], float],
    choose_mark: Callable[[], str],
    default_unit: str = "",
) -> float:
    """`convert` checks unit and range. `choose_mark` is called only if 1,234 fits both ways."""
    meanings = {m: Quantity(q.value, q.unit or default_unit) for m, q in readings(text).items()}
    if not meanings:
        raise CellError(Message("This is not a number."), Message("Type a number, such as 12.5."))
    if len(set(meanings.values())) == 1:
        return convert(next(iter(meanings.values())))
    if convert is efficiency:
        # Read as thousands, it could never be an efficiency.
        return convert(min(meanings.values(), key=lambda quantity: abs(quantity.value)))
    return convert(meanings[choose_mark()])


def _within(value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        fix = Message("Give a number from {low} to {high}.", low=low, high=high)
        if value < 0 <= low:
            raise CellError(Message("This cannot be negative."), fix)
        raise CellError(Message("This number is too large."), fix)
    return value


def _expect(quantity: Quantity, units: tuple[str, ...], fix: Message) -> None:
    if quantity.unit and quantity.unit not in units:
        raise CellError(Message("The unit of this value or of its column does not fit here."), fix)


def hours(quantity: Quantity) -> float:
    _expect(quantity, ("hour", "minute"), Message("Give it in hours, such as 12 h."))
    return _within(quantity.value / (60 if quantity.unit == "minute" else 1), 0, MAX_AMOUNT)


def money(quantity: Quantity) -> float:
    _expect(quantity, ("money",), Message("Give the cost of one hour."))
    return _within(quantity.value, 0, MAX_AMOUNT)


def ratio(quantity: Quantity) -> float:
    _expect(quantity, ("percent",), Message("Give a plain number or a percentage."))
    # Rounding makes 70.1 % the very same number as 0.701.
    value = _within(quantity.value, 0, MAX_AMOUNT)
    return float(f"{value / 100:.15g}") if quantity.unit else value


def efficiency(quantity: Quantity) -> float:
    if not 0 <= quantity.value <= (100 if quantity.unit else 1):
        what = Message("An efficiency is between 0 and 1.")
        raise CellError(what, Message("For 80 %, type 0.8 or 80 %."))
    return ratio(quantity)


def working_days(quantity: Quantity, days_per_week: int, low: int = 0) -> int:
    fix = Message("Give whole working days or weeks, such as 3 days or 2 wks.")
    refusals = {
        "percent": Message("A percentage of a duration cannot be planned."),
        "elapsed": Message("Elapsed time, which counts days off, cannot be planned."),
    }
    if quantity.unit in refusals:
        raise CellError(refusals[quantity.unit], fix)
    _expect(quantity, ("day", "week"), fix)
    days = _within(
        quantity.value * (days_per_week if quantity.unit == "week" else 1), low, MAX_DAYS
    )
    if abs(days - round(days)) > 1e-9:
        raise CellError(Message("Part of a day cannot be planned."), fix)
    return round(days)
