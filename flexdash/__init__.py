"""The cheapest legal plan for a project staffed by multi-skilled people.

Everything outside `__all__` is internal.
"""

from flexdash.api.functions import load, solve, sweep
from flexdash.api.results import Result, SweepResult
from flexdash.domain.problems import InputError
from flexdash.domain.scenario import Scenario

__all__ = ["InputError", "Result", "Scenario", "SweepResult", "load", "solve", "sweep"]
