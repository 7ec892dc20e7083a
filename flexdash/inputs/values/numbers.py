"""Numbers as people type them: either decimal mark, thousands separators, and a unit."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar

from flexdash.domain.limits import MAX_ACTORS, MAX_AMOUNT, MAX_DAYS
from flexdash.domain.project import MAX_FIXED_COST
from flexdash.inputs.files.cells import StoredNumber, fold
from flexdash.inputs.findings import CellError
from flexdash.inputs.values.currencies import CURRENCY
from flexdash.text import Message

_Value = TypeVar("_Value")

HOURS_PER_DAY = 8  # where a file does not say
WEEKS_PER_MONTH = 4  # as in MS Project
_UNIT_WORDS = {
    "day": "d, dy, dys, day, days, working day, working days, workdays, work days, business days, "
    "j, jr, jrs, jour, jours, jour ouvre, jours ouvres, dia, dias, tag, tage, giorno, giorni, dag, "
    "dagen",
    "week": "w, wk, wks, week, weeks, sem, sm, sms, sems, semaine, semaines, semana, semanas, "
    "woche, wochen, settimana, settimane, weken",
    "hour": "h, hr, hrs, hour, hours, heure, heures, h j, h d, h day, h jour, h week, h sem, hora, "
    "horas, std, stunden, ore, uur, man hours, person hours, manhours, mh",
    "second": "secs, seconds, secondes",
    "minute": "m, min, mins, minute, minutes",
    "month": "mo, mos, mon, mons, mth, mths, month, months, ms, mois, mes, meses, monat, monate",
    "year": "y, yr, yrs, year, years, an, ans, annee, annum",
    "elapsed day": "ed, eday, edays, elapsed days, calendar day, calendar days, cd, je, ej, "
    "jourse, joure, jours ecoules, jour ecoule, jours calendaires",
    "elapsed hour": "eh, ehr, ehrs, ehour, ehours",
    "elapsed week": "ew, ewk, ewks, eweek, eweeks",
    "elapsed month": "emo, emon, emons, emonth, emonths",
    "person-day": "jh, j h, jours homme, man days, mandays, person days, md, pd",
    "percent": "%, e %",
}
TIME_UNITS = frozenset(_UNIT_WORDS) - {"percent"}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split(", ")}
_HOURS_IN = {"minute": 1 / 60, "hour": 1, "day": HOURS_PER_DAY, "week": 5 * HOURS_PER_DAY}
_HOURS_IN |= {"month": 20 * HOURS_PER_DAY, "year": 260 * HOURS_PER_DAY, "second": 1 / 3600}
_MONEY = re.compile(rf"{CURRENCY}? ?(?:(?:/|per |par ) ?(\w+)\.?)?", re.IGNORECASE)
_AMOUNT = r"(-?[0-9]{1,12}(?:\.[0-9]+)?)"
_ISO = re.compile(
    rf"([-+]?)P(?!T?$)(?:{_AMOUNT}Y)?(?:{_AMOUNT}M)?(?:{_AMOUNT}W)?(?:{_AMOUNT}D)?"
    rf"(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?"
)
_ISO_UNITS = ("year", "month", "week", "day", "hour", "minute", "minute")
_PARTS = re.compile(rf"{_AMOUNT} ?([a-z]+)(?: and |[ ,&+]*)", re.IGNORECASE)  # 1w 2d 4h
_QUANTITY = re.compile(
    rf"(?P<currency>{CURRENCY})? ?(?P<sign>[-+−–]?) ?"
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
    unit: str  # a key of _UNIT_WORDS, "money", a rate such as "money/day", or empty


SpanUnit = Literal["day", "hour", "elapsed", "share"]


class Span(NamedTuple):
    """A length of time: working days or hours, calendar days, or a share of another task."""

    amount: float
    unit: SpanUnit = "day"


def unit_named(word: str) -> str | None:
    if not word:
        return ""
    if rate := _MONEY.fullmatch(word):
        period = _UNITS.get(fold(rate[1] or "hour"))
        return "money" if period == "hour" else f"money/{period}" if period in _HOURS_IN else None
    return _UNITS.get(fold(word)) if re.fullmatch(r"[\w%][\w %/.()-]*", word) else None


def header_unit(word: str) -> str:
    """The unit that a header's brackets name, as in “(in weeks)”; else empty."""
    return unit_named(word.removeprefix("in ").removeprefix("en ")) or ""


def readings(text: str) -> dict[str, Quantity]:
    """What the text means with each decimal mark that fits it. Empty if it is not a number."""
    if _PLAIN.fullmatch(text):
        return dict.fromkeys("." if "." in text else ".,", Quantity(float(text), ""))
    return _typed_readings(text) if len(text) <= _LONGEST_NUMBER else {}


@lru_cache(maxsize=20_000, typed=True)
def _typed_readings(text: str) -> dict[str, Quantity]:
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
        return dict.fromkeys(".,", Quantity(hours, "hour"))
    match = _QUANTITY.fullmatch(text)
    unit = unit_named(f"{match['currency'] or ''} {match['unit']}".strip()) if match else None
    if not match or unit is None:
        return dict.fromkeys(".,", whole) if (whole := _sum_of_parts(text)) else {}
    sign, found = "" if match["sign"] in "+" else "-", {}
    for mark in "." if isinstance(text, StoredNumber) else ".,":
        if parts := _WITH_MARK[mark].fullmatch(match["digits"]):
            digits = re.sub(r"\D", "", parts[1])
            value = float(f"{sign}0{digits}.{parts[2] or 0}{match['power'] or ''}")
            found[mark] = Quantity(value + 0.0, unit)
    return found


def iso_parts(text: str) -> list[Quantity] | None:
    """P1DT4H is a day and four hours."""
    match = _ISO.fullmatch(text)
    if not match:
        return None
    sign, *amounts = match.groups()
    values = [float(amount or 0) * (-1 if sign == "-" else 1) for amount in amounts]
    values[-1] /= 60  # seconds
    return [Quantity(*part) for part in zip(values, _ISO_UNITS, strict=True) if part[0]]


def _sum_of_parts(text: str) -> Quantity | None:
    parts = iso_parts(text)
    if parts is None:
        found = _PARTS.findall(text)
        parts = [Quantity(float(amount), unit_named(word) or "") for amount, word in found]
        if not parts or _PARTS.sub("", text) or any(x.unit not in _HOURS_IN for x in parts):
            return None
    if len(parts) == 1:
        return parts[0]
    total = sum((value * _HOURS_IN[unit] for value, unit in parts), 0.0)
    in_days = parts and all(_HOURS_IN[unit] > 1 for _, unit in parts)
    return Quantity(total / HOURS_PER_DAY, "day") if in_days else Quantity(total, "hour")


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
    convert: Callable[[Quantity], _Value],
    choose_mark: Callable[[], str],
    default_unit: str = "",
) -> _Value:
    """`convert` checks unit and range. `choose_mark` is called only if 1,234 fits both ways."""
    meanings = {mark: _with_unit(found, default_unit) for mark, found in readings(text).items()}
    if not meanings:
        raise CellError(Message("This is not a number."), Message("Type a number, such as 12.5."))
    if len(set(meanings.values())) == 1:
        return convert(next(iter(meanings.values())))
    if convert is efficiency:
        # Read as thousands, it could never be an efficiency.
        return convert(min(meanings.values(), key=lambda quantity: abs(quantity.value)))
    return convert(meanings[choose_mark()])


def _with_unit(quantity: Quantity, default: str) -> Quantity:
    """£200 under “Day rate” is £200 a day."""
    is_vague = not quantity.unit or (quantity.unit == "money" and default.startswith("money"))
    return Quantity(quantity.value, default) if is_vague else quantity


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


def people(quantity: Quantity) -> int:
    fix = Message("Give a whole number of people, or leave it empty.")
    _expect(quantity, (), fix)
    if quantity.value < 1 or quantity.value % 1:
        raise CellError(Message("A crew is one person or more."), fix)
    return round(_within(quantity.value, 1, MAX_ACTORS))


def money(quantity: Quantity) -> float:
    """The cost of an hour."""
    unit, _, period = quantity.unit.partition("/")
    _expect(Quantity(0, unit), ("money",), Message("Give the cost of one hour."))
    return _within(quantity.value / _HOURS_IN[period or "hour"], 0, MAX_AMOUNT)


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


def fixed_cost(quantity: Quantity) -> float:
    _expect(quantity, ("money",), Message("Give an amount of money."))
    return _within(quantity.value, -MAX_FIXED_COST, MAX_FIXED_COST)


def effort(quantity: Quantity) -> float:
    """Hours of work, which a task list may give in days or weeks."""
    unit = quantity.unit.removeprefix("person-")
    return hours(Quantity(quantity.value * _HOURS_IN[unit], "") if unit in _HOURS_IN else quantity)


def working_days(quantity: Quantity, days_per_week: int) -> int:
    fix = Message("Give whole working days or weeks, such as 3 days or 2 wks.")
    _expect(quantity, ("day", "week"), fix)
    days = _within(quantity.value * (days_per_week if quantity.unit == "week" else 1), 0, MAX_DAYS)
    if abs(days - round(days)) > 1e-9:
        raise CellError(Message("Part of a day cannot be planned."), fix)
    return round(days)


def span(quantity: Quantity, days_per_week: int, is_lag: bool = False) -> Span:
    """A duration or a lag. Only a lag may be negative, or a share of its predecessor."""
    lengths: dict[str, tuple[float, SpanUnit]] = {
        "": (1, "day"), "day": (1, "day"), "person-day": (1, "day"),
        "week": (days_per_week, "day"), "month": (WEEKS_PER_MONTH * days_per_week, "day"),
        "year": (52 * days_per_week, "day"), "hour": (1, "hour"), "minute": (1 / 60, "hour"),
        "elapsed day": (1, "elapsed"), "elapsed hour": (1 / 24, "elapsed"),
        "elapsed week": (7, "elapsed"), "elapsed month": (30, "elapsed"),
    }  # fmt: skip
    if is_lag:
        lengths["percent"] = 0.01, "share"
    _expect(quantity, tuple(lengths), Message("Give a time, such as 3 days, 4 hrs or 2 wks."))
    factor, unit = lengths[quantity.unit]
    most = MAX_DAYS * (HOURS_PER_DAY if unit == "hour" else 1)
    return Span(_within(round(quantity.value * factor, 9), -most * is_lag, most), unit)
