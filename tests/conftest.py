from functools import cache
from pathlib import Path

import pytest

from flexdash.domain.scenario import Scenario
from flexdash.solver.solving import solve
from flexdash.workspace.samples import sample
from tests.builders import AWKWARD_NAMES, actor, project, task

SHARED = Path(__file__).parents[2] / "shared"
CASES = SHARED / "cases"


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEXDASH_DATA_DIR", str(tmp_path / "data"))


@pytest.fixture(scope="session")
def solved():
    """Solve a sample to proof, once per set of values."""

    @cache
    def run(name="teaching", **values):
        made = sample(name)
        return solve(made, made.scenario.replace(**values), time_limit=300)

    return run


@pytest.fixture(scope="session")
def awkward():
    """A solved project whose every name looks like markup or a formula."""
    names = AWKWARD_NAMES
    tasks = [task(name, (1, 2, 3), *names[:i][-1:], name=name) for i, name in enumerate(names)]
    made = project(tasks, [(n, n, 5) for n in names], [actor(n, {n: 1}) for n in names])
    return solve(made, Scenario(start_date="2027-03-03"), iterations=4)
