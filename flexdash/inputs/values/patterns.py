"""A weekly pattern as people write it: “Mon-Thu”, “Mon-Thu, Fri 4 h”, “Wednesday mornings”."""

import re
from itertools import groupby

from flexdash.domain.parameter import WEEKDAYS
from flexdash.inputs.files.cells import fold, number_text
from flexdash.inputs.findings import CellError
from flexdash.text import Message

WHOLE_DAY, HALF_DAY = 24.0, 4.0
_NAMES = (
    "monday lundi", "tuesday mardi", "wednesday mercredi weds", "thursday jeudi",
    "friday vendredi", "saturday samedi", "sunday dimanche",
)  # fmt: skip
_GROUPS = {"weekdays": range(5), "weekends": (5, 6), "weekend": (5, 6), "all": range(7)}
_HALF = {"am", "pm", "morning", "afternoon", "half", "matin", "midi", "demi"}
_UNTIL = {"-", "to", "through", "thru", "a", "au"}
_NOT = {"not", "no", "except", "but", "off", "sauf", "pas"}
_BETWEEN = {",", ";", "and", "et"}
_FILLERS = {
    "only", "on", "from", "h", "hr", "hour", "day", "seulement", "uniquement", "du", "de", "le",
    "apre", "heure", "journee",
}  # fmt: skip
_LETTERS = {"m": 0, "w": 2, "f": 4}  # T and S could each be two days
_CLOCK = r"(\d{1,2})(?:[:h](\d\d)|h)?(?: ?[ap]m)?"
_TOKENS = re.compile(rf"{_CLOCK} ?[-–] ?{_CLOCK}|\d+(?:[.,]\d+)?|[^\W\d_]+|[-–,;]")
_UNREADABLE = CellError(
    Message("This is not a weekly pattern."),
    Message("Write days with any hours, such as “Mon-Thu”, “Mon-Thu, Fri 4” or “Wed morning”."),
)


def _days(word: str) -> list[int]:
    """Two letters are the fewest that tell the days apart."""
    if word in _GROUPS:
        return list(_GROUPS[word])
    if word in _LETTERS:
        return [_LETTERS[word]]
    forms = [x for x in (word, word.removesuffix("s")) if len(x) > 1]
    fits = (any(n.startswith(x) for n in names.split() for x in forms) for names in _NAMES)
    return [day for day, fit in enumerate(fits) if fit]


def _hours(token: re.Match[str]) -> float:
    if token[1] is None:
        return float(token[0].replace(",", "."))
    opens, closes = (int(token[i]) + int(token[i + 1] or 0) / 60 for i in (1, 3))
    return (closes - opens) % (12 if max(opens, closes) < 13 else 24) or 12  # 9-5, or a night


def names_days(text: str) -> bool:
    words = [word for word in fold(text).split() if word not in _FILLERS]
    return any(_days(word) or word.removesuffix("s") in _HALF for word in words)


def read_pattern(text: str) -> tuple[float, ...]:
    """The most hours on each day from Monday. Hours concern the days since the last comma."""
    hours: dict[int, float] = {}
    pending: list[int] = []
    in_range = left_out = is_closed = False
    for token in _TOKENS.finditer(text.casefold()):
        word = fold(token[0]) or token[0].replace("–", "-")
        if word[0].isdigit() or word.removesuffix("s") in _HALF:
            amount = _hours(token) if word[0].isdigit() else HALF_DAY
            pending = pending or ([] if hours else list(range(7)))  # “mornings only”
            if not pending or is_closed or not 0 <= amount <= WHOLE_DAY:
                raise _UNREADABLE
            hours |= dict.fromkeys(pending, amount)
            in_range, is_closed = False, True
        elif word in _UNTIL:
            in_range = bool(pending) and not is_closed
        elif word in _BETWEEN:
            pending = pending if word.isalpha() else []
        elif word in _NOT:
            if word == "off":
                pending = pending or list(hours)
                # With half a day off, the other half is left.
                left = {day: hours[day] if is_closed else 0.0 for day in pending}
                if is_closed and set(left.values()) != {HALF_DAY}:
                    raise _UNREADABLE
                hours = (
                    dict.fromkeys(range(7), WHOLE_DAY) if hours.keys() == left.keys() else hours
                ) | left
            else:
                hours, pending, left_out = hours or dict.fromkeys(range(7), WHOLE_DAY), [], True
        elif word.removesuffix("s") not in _FILLERS:
            if not (days := _days(word)):
                raise _UNREADABLE
            if in_range:
                days = [(pending[-1] + n) % 7 for n in range((days[-1] - pending[-1]) % 7 + 1)]
            pending, in_range, is_closed = ([] if is_closed else pending) + days, False, False
            hours |= dict.fromkeys(days, 0.0 if left_out else WHOLE_DAY)
    if not hours:
        raise _UNREADABLE
    return tuple(hours.get(day, 0.0) for day in range(7))


def pattern_text(pattern: tuple[float, ...]) -> str:
    parts = []
    for hours, run in groupby(range(len(pattern)), pattern.__getitem__):
        first, *others = (WEEKDAYS[day].title() for day in run)
        if hours or not any(pattern):
            amount = "" if hours >= WHOLE_DAY else f" {number_text(hours)} h"
            parts.append("-".join([first, *others[-1:]]) + amount)
    return ", ".join(parts)
