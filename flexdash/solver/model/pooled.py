"""The pooled model: windows and hours chosen together, for a range of lengths.

Actors give hours to pools and loads draw on them, which loses only the headcount rule. That
rule is written out, actor by actor, for the (skill, day) pairs in `counted`. If there are any,
so is the weekly rest.
"""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np

from flexdash.solver.core.arrays import NO_HOURS, Floats
from flexdash.solver.core.budget import Budget
from flexdash.solver.core.instance import COVERED, Instance
from flexdash.solver.core.network import Network, within
from flexdash.solver.core.prices import Prices
from flexdash.solver.model.pooled_hours import working_time_rows
from flexdash.solver.model.programme import Programme, Term
from flexdash.solver.model.steps import Steps

# Past these sizes HiGHS proves nothing in a minute, and its first LP cannot be interrupted.
_MOST_STEPS, _MOST_HOURS = 700, 4000


def is_small(
    instance: Instance, length: int, leeway: int = 1, network: Network | None = None
) -> bool:
    hours = int(np.count_nonzero(instance.team.theta)) * length
    steps = _step_count(network or within(instance.network, length))
    return steps <= leeway * _MOST_STEPS and hours <= leeway * _MOST_HOURS


def _step_count(network: Network) -> int:
    """The number of binary variables, which is what makes the model slow."""
    days = network.last - network.first
    return int(days[::2].sum() + days[1::2][network.shortest < network.longest].sum())


class PooledModel:
    def __init__(
        self,
        instance: Instance,
        network: Network,
        prices: Prices,
        budget: Budget,
        shortest_length: int = 0,
        counted: Collection[tuple[int, int]] = (),
        elastic: bool = False,
    ) -> None:
        """With `elastic`, loads may fall short, and their shortfall alone is minimised."""
        self.instance, self.counted = instance, counted if instance.scenario.headcount_rule else ()
        self.programme = Programme("flexdash_pooled", budget)
        self.steps = Steps(self.programme, network, shortest_length)
        self.shortfall: list[Any] = []
        self._draws: dict[tuple[int, int], dict[int, list[Term]]] = defaultdict(dict)
        self._worked: dict[tuple[int, int], list[Any]] = defaultdict(list)
        self._places: dict[tuple[int, int], list[Term]] = defaultdict(list)
        self._load_places: dict[int, list[Term]] = defaultdict(list)
        self._pooled: list[tuple[int, int, int, Any]] = []
        self._assigned: list[tuple[int, int, int, Any]] = []

        for load in range(len(instance.loads.hours)):
            self._load_rows(load, elastic)
        for (pool, day), draws in self._draws.items():
            self._balance_rows(pool, day, draws)
        for (skill, day), terms in self._places.items():
            self.programme.row(f"headcount_k{skill}_d{day}", terms, "<=", instance.holders[skill])
        for load, places in self._load_places.items() if not elastic else ():
            if needed := instance.loads.places[load]:
                self.programme.row(f"places_l{load}", places, ">=", needed)
        self.cost = working_time_rows(self.programme, instance, prices, self._worked, bool(counted))
        self.programme.minimise(
            [(short, 1.0) for short in self.shortfall] if elastic else self.cost
        )

    def _load_rows(self, load: int, elastic: bool) -> None:
        programme, steps, loads = self.programme, self.steps, self.instance.loads
        task, pool = int(loads.task[load]), int(loads.pool[load])
        hours, cap = float(loads.hours[load]), float(loads.day_cap[load])
        start, finish = 2 * task, 2 * task + 1
        days = range(steps.first[start], steps.last[finish])
        if not elastic and hours >= cap * steps.network.longest[task] - COVERED:
            # It needs its full rate on every day of its longest window.
            for day in days:
                self._draws[pool, day][load] = steps.running(
                    task, day, hours / steps.network.longest[task]
                )
            return
        covered: list[Term] = []
        if elastic:
            self.shortfall.append(programme.variable(f"short_l{load}", hours))
            covered.append((self.shortfall[-1], 1.0))
        cap = min(cap, hours)
        for day in days:
            draw = [(programme.variable(f"cover_l{load}_d{day}", cap), 1.0)]
            self._draws[pool, day][load] = draw
            covered += draw
            if not steps.last[start] <= day < steps.first[finish]:
                programme.row(
                    f"window_l{load}_d{day}", draw + steps.running(task, day, -cap), "<=", 0
                )
        programme.row(f"load_covered_l{load}", covered, "==", hours)

    def _balance_rows(self, pool: int, day: int, draws: dict[int, list[Term]]) -> None:
        programme, team = self.programme, self.instance.team
        skill = int(self.instance.pool_skill[pool])
        present = np.flatnonzero(team.theta[:, pool] * team.day_cap[:, day]).tolist()
        groups = {f"p{pool}": (-1, [term for draw in draws.values() for term in draw])}
        if (skill, day) in self.counted:
            groups = {f"l{load}": (load, draw) for load, draw in draws.items()}
        else:
            self._place_rows(skill, day, draws)
        for name, (load, draw) in groups.items():
            terms = [(item, -factor) for item, factor in draw]
            for actor in present:
                cap, suffix = team.day_cap[actor, day], f"a{actor}_{name}_d{day}"
                hours = programme.variable(f"hours_{suffix}", cap)
                terms.append((hours, team.theta[actor, pool]))
                self._worked[actor, day].append(hours)
                if load < 0:
                    self._pooled.append((actor, pool, day, hours))
                    continue
                self._assigned.append((actor, load, day, hours))
                place = programme.variable(f"assigned_{suffix}", 1, whole=True)
                most = min(cap, self.instance.loads.hours[load] / team.theta[actor, pool])
                programme.row(f"assignment_{suffix}", [(hours, 1.0), (place, -most)], "<=", 0)
                self._places[skill, day].append((place, 1.0))
                self._load_places[load].append((place, 1.0))
            programme.row(f"balance_{name}_d{day}", terms, "==", 0)

    def _place_rows(self, skill: int, day: int, draws: dict[int, list[Term]]) -> None:
        """Fractions of places, where whole ones are not counted."""
        loads = self.instance.loads
        for load, draw in draws.items():
            if np.isfinite(loads.place_cap[load]):
                spare = self.programme.variable(f"spare_l{load}_d{day}", 1)
                terms = [(spare, 1.0), *self.steps.running(int(loads.task[load]), day, -1.0)]
                self.programme.row(f"window_spare_l{load}_d{day}", terms, "<=", 0)
                places = [(spare, 1.0), *((x, share / loads.place_cap[load]) for x, share in draw)]
                self._places[skill, day] += places
                self._load_places[load] += places

    def hours(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """Rows (actor, pool, day, hours), the cover they give each load per day, and rows
        (actor, load, day, hours) where the headcount is counted."""

        def rows(items: list[tuple[int, int, int, Any]]) -> Floats:
            found = [(*key, self.programme.value(hours, values)) for *key, hours in items]
            return np.reshape([row for row in found if row[3] > NO_HOURS], (-1, 4))

        cover = np.zeros((len(self.instance.loads.hours), max(self.steps.last)))
        for (pool, day), draws in self._draws.items():
            if (self.instance.pool_skill[pool], day) not in self.counted:
                for load, draw in draws.items():
                    cover[load, day] = sum(self.programme.value(x, values) * a for x, a in draw)
        return rows(self._pooled), cover, rows(self._assigned)
