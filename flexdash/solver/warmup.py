"""Compile the kernels, or load them from disk, before any clock starts."""

from functools import cache
from threading import Lock, Thread

import numpy as np

from flexdash.domain.project import Actor, Load, Project, Task
from flexdash.domain.scenario import Scenario
from flexdash.solver.bounds.groups import Contention
from flexdash.solver.bounds.refuter import Refuter
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.highs import on_own_thread
from flexdash.solver.core.instance import make_instance
from flexdash.solver.core.network import stretched
from flexdash.solver.core.prices import prices
from flexdash.solver.rota.builder import Builder, Draft
from flexdash.solver.rota.crews import tidied
from flexdash.solver.rota.timesheet import split
from flexdash.solver.search.descent import descend
from flexdash.solver.search.levelling import level
from flexdash.solver.search.ordering import Orderer
from flexdash.solver.search.packing import Packer
from flexdash.solver.staffing.staffer import Staffer
from flexdash.solver.workable.annealer import Annealer

_lock = Lock()


def warms_up_within(seconds: float) -> bool:
    """False if it is still going on after these seconds, which means that it is compiling."""
    thread = Thread(target=warm_up, daemon=True)
    thread.start()
    thread.join(seconds)
    return not thread.is_alive()


def warm_up() -> None:
    with _lock:
        _run_every_kernel()


@cache
@on_own_thread
def _run_every_kernel() -> None:
    tasks = (Task("1", 2, 1, 3), Task("2", 2, 1, 3))
    loads = (Load("1", "x", 5.0), Load("2", "y", 5.0))
    actors = (Actor("a", (("x", 1.0), ("y", 0.8))), Actor("b", (("y", 1.0),)))
    instance = make_instance(Project(tasks, loads, actors, ("x", "y")), Scenario(), 4)
    network, rng, budget = instance.network, np.random.default_rng(0), Budget()
    events = stretched(network, network.first, 4)
    events = level(instance, network, events, 4, moves_per_event=5, heat=1, rng=rng, budget=budget)
    staffer = Staffer(instance, prices(instance, 4), network.first, network.last)
    if staffing := staffer.staff(events, budget):
        list(descend(instance, network, staffer, staffing, rng, budget, set()))
        sheet = split(instance, staffing.hours, staffing.cover)
        tidied(instance, events, sheet, 5, 0, budget)
        Annealer(instance, network, Draft(events, sheet), 0).cheapest(1, budget)
    Packer(instance, rng).breed()
    Orderer(Builder(instance), rng).breed()
    Refuter(Contention(instance, 4), 4).bring_forward(3)
