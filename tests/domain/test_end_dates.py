"""The contract and the hard deadline, given as dates."""

import json
import shutil

import pytest

from flexdash.cli import main
from flexdash.domain.problems import InputError
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import check_usable
from flexdash.installed import SAMPLES_FOLDER
from tests.builders import project, task

# From Monday 1 March: to Friday 12 is 10 working days, and to Sunday 21 is 15.
DATED = Scenario(start_date="2027-03-01", contract_date="2027-03-12", deadline_date="2027-03-21")


def test_the_lengths_follow_the_calendar():
    assert (DATED.contract_days, DATED.max_days) == (10, 15)
    for same in (DATED, Scenario(**DATED.to_dict()), DATED.without_defaults()):
        closed = same.replace(closures="2027-03-03..2027-03-04")
        assert (same, closed.contract_days, closed.max_days) == (DATED, 8, 13)


def test_the_one_set_last_wins():
    in_days = DATED.replace(max_days=20)
    assert (in_days.max_days, in_days.deadline_date) == (20, None)
    assert Scenario(deadline_date="2027-03-05").over(in_days).max_days == 5
    assert DATED.replace(deadline_date=None).max_days is None


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"contract_days": 3, "contract_date": "2027-03-12"}, "disagree"),
        ({"start_date": None}, "Set the start date"),
        ({"start_date": "2027-03-15"}, "12 Mar 2027 is before the start"),
    ],
)
def test_dates_that_cannot_hold_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        check_usable(project([task("T", 1)]), DATED.replace(**values))


def test_the_command_line_solves_and_checks_to_the_dates(tmp_path):
    folder, out = shutil.copytree(SAMPLES_FOLDER / "teaching", tmp_path / "p"), tmp_path / "a.json"
    dates = "start_date=2027-03-01", "contract_date=2027-03-16", "deadline_date=2027-03-22"
    settings = [f"--set={date}" for date in dates]
    assert main(["solve", str(folder), *settings, "--iterations=5", f"--out={out}"]) == 0
    plan = json.loads(out.read_text())
    assert (plan["contract_days"], plan["duration"] <= 16) == (12, True)
    assert main(["check", str(folder), str(out)]) == 0
    (folder / "scenario.toml").write_text("start_date = 2027-03-01\ndeadline_date = 2027-03-09")
    assert main(["check", str(folder), str(out)]) == 1
