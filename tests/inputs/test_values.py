"""Numbers, dates and links: the right value, or a clear error, and nothing else."""

import math
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flexdash.inputs.findings import CellError
from flexdash.inputs.values import numbers
from flexdash.inputs.values.dates import DAY_FIRST, parse_when
from flexdash.inputs.values.links import Dependency, parse_links
from flexdash.inputs.values.names import Names

TASKS = Names("task", ["1", "3", "5", "7", "12", "14", "GO", "GOFS", "Cut, weld", "A-1", "Lot 2"])
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def never():
    raise AssertionError("nothing is ambiguous here")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 234,5", 1234.5), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1'234", 1234),
        ("1,234,567", 1234567), ("0,125", 0.125), (",5", 0.5), ("1e3", 1000), ("12 h", 12),
        ("7h30", 7.5), ("7:45", 7.75), ("90 min", 1.5), ("+4", 4), ("２５．５", 25.5),
    ],
)  # fmt: skip
def test_hours(text, value):
    assert numbers.parse_number(text, numbers.hours, never) == value


@pytest.mark.parametrize(
    "text", ["1 2", "1,2,3", "12 kg", "nan", "1e999", "3-5", "5k", "10²", "(4)"]
)
def test_not_hours(text):
    with pytest.raises(CellError):
        numbers.parse_number(text, numbers.hours, never)


@pytest.mark.parametrize(("text", "value"), [("70.1 %", 0.701), ("1,000", 1), ("66,667%", 0.66667)])
def test_efficiencies(text, value):
    assert numbers.parse_number(text, numbers.efficiency, never) == value


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-25", "2027/3/25", "20270325", "25/03/2027", "3/25/27", "25.03.2027", "25-Mar-27",
        "25 mars 2027", "March 25th, 2027", "Thu 25/03/27", "jeu. 25 mars 2027 08:00",
        "2027-03-25T08:00:00Z", "3/25/2027 8:00 AM",
    ],
)  # fmt: skip
def test_dates(text):
    assert parse_when(text, never) == date(2027, 3, 25)


@pytest.mark.parametrize("text", ["31/02/2027", "25/03", "soon", "-1", "1.5", "1 jui 2027", "9999"])
def test_not_days(text):
    with pytest.raises(CellError):
        parse_when(text, never)


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("12FS+3 days, 14SS-1 day, 7", [("12", "FS", 3), ("14", "SS", -1), ("7",)]),
        ("3FD+2 jours;5DD", [("3", "FS", 2), ("5", "SS")]),
        ("3DF−1 sem; 5ff + 2", [("3", "SF", -5), ("5", "FF", 2)]),
        ("1FS+2,3", [("1", "FS", 2), ("3",)]),
        ("3FD+0,4 sem", [("3", "FS", 2)]),
        ("GOFS;GOFSSS;GOFS+2", [("GOFS",), ("GOFS", "SS"), ("GOFS", "FS", 2)]),
        ('"GO"FS+1', [("GO", "FS", 1)]),
        ("cut, weld SS,A-1-2,lot 2", [("Cut, weld", "SS"), ("A-1", "FS", -2), ("Lot 2",)]),
        ("1 3\n5 (SS+1)", [("1",), ("3",), ("5", "SS", 1)]),
        ("1-FS=P1D;3-SS;5-FF>P-2D", [("1", "FS", 1), ("3", "SS"), ("5", "FF", -2)]),
        ("A-1: SS 2, GO: FS", [("A-1", "SS", 2), ("GO",)]),
        ("3CC+1 día;5EA;#7", [("3", "SS", 1), ("5",), ("7",)]),
        ("3FS+50%;5FS+2 edays", [("3", "FS", 0.5, "share"), ("5", "FS", 2, "elapsed")]),
        ("3FD+0,5 j;5SS+4 hrs", [("3", "FS", 0.5), ("5", "SS", 4, "hour")]),
        ("-", []),
    ],
)
def test_links(text, links):
    meant = [Dependency(*link[:2], lag=numbers.Span(*link[2:] or [0])) for link in links]
    assert parse_links(text, TASKS, 5) == (meant, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3FS+4 €", "unit"), ("GO II", "no such task"), ("3FS+9999", "too large"), ("1-3",
        "several tasks"),
        ("99SS+1", "“99”"), ("3FS+2 moons", "cannot be read"),
    ],
)  # fmt: skip
def test_links_that_cannot_be_planned(text, words):
    links, (error,) = parse_links(text, TASKS, 5)
    assert links == []
    assert words in str(error.what)


PIECES = [*"0135 .,;:+-%?\"'/e(\n", "FS", "DD", "GO", "days", "wks", "h", "mars", "2027", "€", "٣"]
TEXT = st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=10).map("".join)


@SEEDED
@given(TEXT, st.sampled_from(".,"))
def test_any_text_is_a_number_or_an_error(text, mark):
    with suppress(CellError):
        value = numbers.parse_number(text, numbers.hours, lambda: mark)
        assert math.isfinite(value)
        assert value >= 0


@SEEDED
@given(TEXT)
def test_any_text_is_a_day_or_an_error(text):
    with suppress(CellError):
        assert isinstance(parse_when(text, lambda: DAY_FIRST), int | date)


@SEEDED
@given(TEXT)
def test_any_text_is_links_or_errors(text):
    links, errors = parse_links(text, TASKS, 5)
    assert all(link.predecessor in TASKS.ids for link in links)
    assert all(str(error.what) and str(error.fix) for error in errors)
    assert links or errors or not any(character.isdigit() for character in text)
