"""Compute the formulas that a program saved without a result.

Only what plans use is known: arithmetic, comparisons, sums and working days. A full spreadsheet
engine would run a stranger's formulas with no limit on time or memory.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from typing import Any

from flexdash.inputs.files.cells import Cell, cell_at
from flexdash.inputs.limits import MAX_TABLE_CELLS
from flexdash.inputs.values.dates import SERIAL_ZERO

Value = float | str | None
Grids = Mapping[str, list[list[Any]]]

_CELL = r"\$?[A-Z]{1,3}\$?[0-9]+"
_TOKEN = re.compile(
    rf"\s*(?:(?:(?P<sheet>'[^']+'|\w+)!)?(?P<first>{_CELL})(?::(?P<last>{_CELL}))?(?![\w(])"
    r'|(?P<number>[0-9]*\.?[0-9]+)|"(?P<text>[^"]*)"|(?P<sign>[A-Z]+\(|<>|<=|>=|[-+*/=<>(),%]))'
)
_OPERATORS: tuple[dict[str, Callable[[Any, Any], Any]], ...] = (  # loosest first
    {"=": operator.eq, "<>": operator.ne, "<": operator.lt, ">": operator.gt,
     "<=": operator.le, ">=": operator.ge},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": operator.truediv},
)  # fmt: skip


class NotComputedError(ValueError):
    """The formula is beyond what is known here, or fails."""


def _numbers(*arguments: Any) -> list[float]:
    lists = (x if isinstance(x, list) else [x] for x in arguments)
    return [value for values in lists for value in values if isinstance(value, float)]


def serial_day(serial: float) -> date:
    return SERIAL_ZERO + timedelta(days=math.floor(serial))


def _workday(start: float, days: float, holidays: Any = None) -> float:
    import numpy as np

    off = list(map(serial_day, _numbers(holidays)))
    roll: Any = "backward" if days > 0 else "forward"
    day: Any = np.busday_offset(serial_day(start), int(days), roll, holidays=off).item()
    return float((day - SERIAL_ZERO).days) if int(days) else start


def _networkdays(first: float, last: float, holidays: Any = None) -> float:
    import numpy as np

    off = list(map(serial_day, _numbers(holidays)))
    return float(np.busday_count(serial_day(first), serial_day(last + 1), holidays=off))


def _rounded(how: Callable[[float], int]) -> Callable[[float, float], float]:
    return lambda x, places: math.copysign(how(round(abs(x) * 10**places, 9)) / 10**places, x)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "": lambda x: x,  # plain brackets
    "SUM": lambda *x: sum(_numbers(*x)),
    "MAX": lambda *x: max(_numbers(*x), default=0),
    "MIN": lambda *x: min(_numbers(*x), default=0),
    "AVERAGE": lambda *x: sum(_numbers(*x)) / len(_numbers(*x)),
    "ROUND": _rounded(lambda x: math.floor(x + 0.5)),
    "ROUNDUP": _rounded(math.ceil),
    "ROUNDDOWN": _rounded(math.floor),
    "INT": math.floor,
    "DATE": lambda *x: (date(*map(int, x)) - SERIAL_ZERO).days,
    "DAYS": operator.sub,
    "WORKDAY": _workday,
    "NETWORKDAYS": _networkdays,
    "IF": lambda test, yes, no=0: yes if test else no,
    "AND": lambda *x: all(x),
    "OR": lambda *x: any(x),
    "ISBLANK": lambda x: x is None,
}


class Calculator:
    def __init__(self, grids: Grids, formulas: Mapping[tuple[str, Cell], str]) -> None:
        self._grids, self._formulas = grids, formulas
        self._results: dict[tuple[str, Cell], Value | NotComputedError] = {}
        self._steps_left = MAX_TABLE_CELLS

    def value(self, sheet: str, cell: Cell) -> Value:
        self._steps_left -= 1
        key = sheet, cell
        if self._steps_left < 0 or sheet not in self._grids:
            raise NotComputedError
        if key not in self._formulas:
            return self._typed(sheet, *cell)
        if key not in self._results:
            self._results[key] = NotComputedError()  # met again, it is a circle
            try:
                self._results[key] = _Formula(self._formulas[key], sheet, self).result()
            except (ValueError, TypeError, ArithmeticError, LookupError, RecursionError):
                raise NotComputedError from None
        if isinstance(result := self._results[key], NotComputedError):
            raise result
        return result

    def _typed(self, sheet: str, row: int, column: int) -> Value:
        rows = self._grids[sheet]
        value = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
        if isinstance(value, date):
            day = value.date() if isinstance(value, datetime) else value
            return float((day - SERIAL_ZERO).days)
        if isinstance(value, int | float):
            return float(value)
        if not isinstance(value, str) or value.startswith("#"):
            raise NotComputedError
        return value or None


class _Formula:
    """Parses and computes in one pass."""

    def __init__(self, text: str, sheet: str, calculator: Calculator) -> None:
        self._sheet, self._calculator = sheet, calculator
        self._tokens = list(_TOKEN.finditer(text))[::-1]
        if sum(len(token[0]) for token in self._tokens) != len(text.rstrip()):
            raise NotComputedError

    def result(self) -> Value:
        value = self._expression()
        if self._tokens or not (isinstance(value, str) or math.isfinite(value or 0)):
            raise NotComputedError
        return value if isinstance(value, str) else float(value or 0)

    def _takes(self, *signs: str) -> str | None:
        if self._tokens and self._tokens[-1]["sign"] in signs:
            return self._tokens.pop()["sign"]
        return None

    def _expression(self, level: int = 0) -> Any:
        if level == len(_OPERATORS):
            value = self._operand()
            return value / 100 if self._takes("%") else value
        left = self._expression(level + 1)
        while sign := self._takes(*_OPERATORS[level]):
            pair = left, self._expression(level + 1)
            blank = "" if not level and any(isinstance(x, str) for x in pair) else 0.0
            operands = [blank if x is None else float(x) if level else x for x in pair]
            left = float(_OPERATORS[level][sign](*operands))
        return left

    def _operand(self) -> Any:
        token = self._tokens.pop()
        if token["first"]:
            return self._cells(token)
        if token["sign"] is None:
            return float(token["number"]) if token["number"] else token["text"]
        if token["sign"] in "+-":
            return float(token["sign"] + "1") * (self._operand() or 0)
        function = _FUNCTIONS[token["sign"][:-1]]
        arguments = [self._expression()]
        while self._takes(","):
            arguments.append(self._expression())
        if not self._takes(")"):
            raise NotComputedError
        value = function(*arguments)
        return float(value) if isinstance(value, int) else value

    def _cells(self, token: re.Match[str]) -> Value | list[Value]:
        sheet = (token["sheet"] or self._sheet).strip("'")
        first, last = cell_at(token["first"]), cell_at(token["last"] or token["first"])
        assert first  # the token has this shape
        assert last
        values = [
            self._calculator.value(sheet, (row, column))
            for row in range(first[0], last[0] + 1)
            for column in range(first[1], last[1] + 1)
        ]
        return values if token["last"] else values[0]
