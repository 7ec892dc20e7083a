"""How one parameter is declared, and how a typed or written value of it is checked."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from numbers import Real
from typing import Literal

import holidays

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.rule_sets import RULE_SETS
from flexdash.text import Message

Kind = Literal[
    "whole", "number", "flag", "choice", "date", "weekdays", "shares", "country", "periods"
]

_FRENCH_WEEKDAYS = ("lun", "mar", "mer", "jeu", "ven", "sam", "dim")
WEEKDAY_NAMES = {
    "mon": Message("Monday"),
    "tue": Message("Tuesday"),
    "wed": Message("Wednesday"),
    "thu": Message("Thursday"),
    "fri": Message("Friday"),
    "sat": Message("Saturday"),
    "sun": Message("Sunday"),
}
WEEKDAYS = tuple(WEEKDAY_NAMES)
_CHOICE_NAMES = {
    "free": Message("free"),
    "earliest": Message("earliest"),
    "score": Message("score"),
    "money": Message("money"),
    "time": Message("time"),
}
_CHOICE_NAMES |= {name: rules.label for name, rules in RULE_SETS.items()}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_UNSET = ("", "none", "unset")


@dataclass(frozen=True)
class Parameter:
    label: Message
    help: Message
    kind: Kind
    symbol: str = ""
    unit: Message | None = None
    low: float = 0
    high: float = math.inf
    choices: tuple[str, ...] = ()
    slider: tuple[float, float, float] | None = None  # from, to, step
    step: float = 1  # of a field's − and + buttons
    prices_only: bool = False  # it changes what a plan costs, never whether it is legal
    name: str = ""
    default: object = None

    def check(self, value: object) -> object:
        """The value in its own type. Text is read as `--set` gives it."""
        unset = value is None or (isinstance(value, str) and value.strip().lower() in _UNSET)
        if unset and self.default in (None, ()):
            return self.default
        try:
            return _READERS[self.kind](self, value)
        except (ValueError, TypeError, KeyError, OverflowError, NotImplementedError):
            what = Message("{name} cannot take this value.", name=self.name)
            problem = Problem(what, self.expected, column=self.name, value=str(value))
            raise InputError([problem]) from None

    @property
    def title(self) -> Message:
        if not self.symbol:
            return self.label
        return Message("{label} ({symbol})", label=self.label, symbol=self.symbol)

    def shown(self, value: object) -> object:
        """A value as a sentence can hold it."""
        if value is None or value == ():
            return Message("not set")
        if self.kind == "periods" and isinstance(value, tuple):
            return [
                a if a == b else Message("{first} to {last}", first=a, last=b) for a, b in value
            ]
        if self.kind == "weekdays" and isinstance(value, tuple):
            return [WEEKDAY_NAMES[day] for day in value]
        if self.kind == "shares" and isinstance(value, tuple):
            text = "{day} +{share:percent}"
            return [Message(text, day=WEEKDAY_NAMES[day], share=share) for day, share in value]
        return _CHOICE_NAMES[str(value)] if self.kind == "choice" else value

    @property
    def expected(self) -> Message:
        low, high = self.low, self.high
        return {
            "whole": Message("Give a whole number from {low} to {high}.", low=low, high=high),
            "number": Message("Give a number from {low} to {high}.", low=low, high=high),
            "flag": Message("Give true or false."),
            "choice": Message("Give one of: {choices}.", choices=", ".join(self.choices)),
            "date": Message("Give a date as year-month-day, such as 2027-03-01."),
            "weekdays": Message("List days such as mon, tue, wed, thu, fri."),
            "shares": Message("List days with their premiums, such as sat:25%, sun:100%."),
            "country": Message("Give a country code such as FR, or with a region, such as DE-BY."),
            "periods": Message("List dates or periods such as 2027-05-07, 2027-08-02..2027-08-13."),
        }[self.kind]


def _number(parameter: Parameter, value: object) -> float:
    if isinstance(value, str):
        text = value.strip()
        if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
            raise ValueError("a decimal comma or a thousands separator")
        value = float(text.removesuffix("%").replace(",", ".")) / (100 if "%" in text else 1)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(value)
    if not parameter.low <= float(value) <= parameter.high:
        raise ValueError(value)
    return float(value)


def _whole(parameter: Parameter, value: object) -> int:
    number = _number(parameter, value)
    if not number.is_integer():
        raise ValueError(value)
    return int(number)


def _choice(parameter: Parameter, value: object) -> str:
    return parameter.choices[parameter.choices.index(str(value).strip().lower())]


def _date(value: object) -> date:
    if isinstance(value, datetime):
        value = value.date()
    day = value if isinstance(value, date) else date.fromisoformat(str(value).strip())
    if not 1900 <= day.year <= 2200:
        raise ValueError(value)
    return day


def _items(value: object) -> list[object]:
    if isinstance(value, str):
        return [item for item in re.split(r"[,;\s]+", re.sub(r"\s*\.\.\s*", "..", value)) if item]
    return list(value) if isinstance(value, Iterable) else [value]


def _days_named(text: object) -> list[int]:
    """From 0 for Monday. A day goes by its first three letters, in English or French."""
    days: list[int] = []
    for part in re.split(r"[/+&]", re.sub(r"week-?ends?", "sat-sun", str(text).lower())):
        ends = [
            (WEEKDAYS + _FRENCH_WEEKDAYS).index(x[:3])
            for x in re.split(r"-|–|\.\.", part, maxsplit=1)
        ]
        days += [(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)]
    return days


def _weekdays(_: Parameter, value: object) -> tuple[str, ...]:
    chosen = {day for item in _items(value) for day in _days_named(item)}
    return tuple(WEEKDAYS[day] for day in sorted(chosen))


def _shares(parameter: Parameter, value: object) -> tuple[tuple[str, float], ...]:
    if isinstance(value, str):
        value = re.split(r"(?<=[\d%])[,;\s]+(?=[^\W\d])", value.strip(",; "))
    shares: dict[int, float] = {}
    for item in value.items() if isinstance(value, Mapping) else _items(value):
        pair = re.split(r"[\s:=+]+(?=[\d.])", item, maxsplit=1) if isinstance(item, str) else item
        days, share = _items(pair)
        for day in (day for name in _items(days) for day in _days_named(name)):
            if day in shares:
                raise ValueError(item)
            shares[day] = _number(parameter, share)
    return tuple((WEEKDAYS[day], share) for day, share in sorted(shares.items()) if share)


@cache
def regions() -> dict[str, list[str]]:
    """Of each country that has a list of public holidays, as the library spells them."""
    return holidays.list_supported_countries()


def _country(_: Parameter, value: object) -> str:
    country, _dash, region = str(value).strip().upper().partition("-")
    known = regions()[country]
    if not region:
        return country
    names = [*known, *holidays.country_holidays(country).subdivisions_aliases]
    # A code that is spelt in capitals comes before a name that only reads the same in them.
    region = region if region in names else {name.upper(): name for name in names}[region]
    return f"{country}-{region}"


def _periods(_: Parameter, value: object) -> tuple[tuple[date, date], ...]:
    periods = []
    for item in _items(value):
        ends = [_date(end) for end in (item.split("..") if isinstance(item, str) else _items(item))]
        if len(ends) not in (1, 2) or ends[0] > ends[-1]:
            raise ValueError(item)
        periods.append((ends[0], ends[-1]))
    return tuple(sorted(periods))


_READERS: dict[Kind, Callable[[Parameter, object], object]] = {
    "whole": _whole,
    "number": _number,
    "flag": lambda _, value: _FLAGS[str(value).strip().lower()],
    "choice": _choice,
    "date": lambda _, value: _date(value),
    "weekdays": _weekdays,
    "shares": _shares,
    "country": _country,
    "periods": _periods,
}
