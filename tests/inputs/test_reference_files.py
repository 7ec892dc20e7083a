"""Files as planners keep them, from the folder beside the checkout."""

import json
from datetime import date

import pytest

from flexdash.domain.timing import contract_days
from flexdash.inputs import read_path
from flexdash.solver.solving import solve
from tests.conftest import SHARED
from tests.inputs.files import earliest, hours, sound

FILES = SHARED / "files"
pytestmark = pytest.mark.skipif(not FILES.is_dir(), reason="they are not beside the checkout")

# Each case's windows on links and dates, its contract, and its hours.
SMALL = {
    "currency-ignored": ([(0, 5)], 5, 35),
    "day-length-from-option": ([(0, 9)], 9, 63),
    "duration-P5D": ([(0, 5)], 5, 0),
    "false-late-penalty": ([(0, 5), (100, 5)], 105, 70),
    "leave-employee-name-header": ([(0, 3), (3, 2)], 5, 35),
    "manual-dates-dropped": ([(0, 5), (70, 5), (135, 1)], 136, 77),
    "part-day-chain": ([(0, 1)] * 4 + [(1, 1)] * 4, 2, 0),
    "skills-levels-0-4": ([(0, 3), (3, 2)], 5, 35),
    "summary-work-dropped": ([(0, 5), (5, 5)], 10, 70),
    "table-dates-no-duration": ([(0, 3), (3, 2)], 5, 21),
    "table-ganttproject-csv": ([(0, 3), (4, 3), (4, 1)], 7, 21),
    "table-no-id-header-misfiled": ([(0, 3), (3, 2)], 5, 21),
    "table-one-sheet-with-resources": ([(0, 3), (3, 2)], 5, 40),
    "table-p6-duration-header": ([(0, 3), (3, 2)], 5, 21),
    "table-part-days": ([(0, 1), (0, 4), (3, 1), (4, 20)], 24, 21),
    "table-summary-rows": ([(0, 10), (10, 3), (13, 2)], 15, 21),
    "working-saturdays": ([(0, 12)], 12, 0),
}
REAL_COSTS = {
    "currency-ignored": 1400,
    "day-length-from-option": 2520,
    "false-late-penalty": 2800,
    "summary-work-dropped": 2800,
}


@pytest.mark.parametrize("case", SMALL)
def test_small_cases(case):
    made = sound(read_path(FILES / "small" / case, answers={"levels": "0-4"}))
    found = (
        list(earliest(made).values()),
        contract_days(made, made.scenario),
        sum(hours(made).values()),
    )
    assert found == SMALL[case]
    if case in REAL_COSTS:
        solution = solve(made, made.scenario.replace(flex_value=0), iterations=5)
        assert solution.evaluation.costs.real == pytest.approx(REAL_COSTS[case])


def test_real_lists():
    folders = sorted((FILES / "real-lists").iterdir())
    assert folders
    for folder in folders:
        made, known = sound(read_path(folder)), json.loads((folder / "reference.json").read_text())
        found = (
            len(made.tasks),
            contract_days(made, made.scenario),
            sum(hours(made).values()),
            made.fixed_cost,
        )
        wanted = [known[key] for key in ("tasks", "contract_days", "load_hours", "fixed_cost")]
        assert found == pytest.approx(wanted, abs=0.02), folder.name


def test_the_fit_out_needs_one_answer():
    assert [x.key for x in read_path(FILES / "fit-out.xlsx").questions] == ["efficiencies.levels"]
    made = sound(read_path(FILES / "fit-out.xlsx", answers={"levels": "0-4"}))
    assert (len(made.tasks), sum(hours(made).values()), len(made.actors)) == (25, 2695, 12)
    assert (made.currency, made.scenario.contract_date) == ("GBP", date(2027, 6, 30))
    assert [x.actor for x in made.absences][2:] == ["Plumber A", "Apprentice A"]
