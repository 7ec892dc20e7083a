"""The literal model's rows for steps, shortest shifts, supervision and crews."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from flexdash.domain.project import Load, Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.shifts import PRESENCE, is_learner, padding
from flexdash.solver.model.programme import Programme, Term


class ShiftRows:
    def __init__(self, programme: Programme, project: Project, scenario: Scenario) -> None:
        self.programme, self.project, self.scenario = programme, project, scenario
        self._days: dict[tuple[str, int], list[Any]] = defaultdict(list)

    def add_load(
        self, load: Load, name: str, crews: Mapping[int, Mapping[str, Any]], done: list[Term]
    ) -> None:
        """`crews` holds each person's hours per day, and `done` the lines already worked."""
        programme, spare = self.programme, padding(load, self.scenario)
        useful, surplus = list(done), [*done, (spare, -len(done))]
        for day, crew in crews.items():
            own = f"{name}_d{day}"
            lines = {actor: self._line(actor, day, hours) for actor, hours in crew.items()}
            cover = [(x, self.project.actor[a].theta[load.skill]) for a, x in crew.items()]
            unpadded = cover + [(line, -spare) for line in lines.values()]
            counted = programme.variable(f"counted_{own}", load.max_hours_per_day)
            programme.row(f"load_counted_{own}", [*cover, (counted, -1.0)], ">=", 0)
            if load.max_hours_per_day is not None:
                programme.row(f"daily_rate_{own}", unpadded, "<=", load.max_hours_per_day)
            useful.append((counted, 1.0))
            surplus += unpadded
            self._company_rows(load, own, crew, lines)
        programme.row(f"load_covered_{name}", useful, ">=", load.hours)
        programme.row(f"load_covered_most_{name}", surplus, "<=", load.hours)

    def _line(self, actor: str, day: int, hours: Any) -> Any:
        """A binary that is 1 where there are hours."""
        programme, step = self.programme, self.scenario.hour_step
        most = self.project.actor[actor].day_limit(self.scenario)
        line = programme.variable(f"line_{hours.name}", 1, True)
        programme.row(f"has_{hours.name}", [(hours, 1.0), (line, -most)], "<=", 0)
        if step:
            steps = programme.variable(f"steps_{hours.name}", int(most / step + 1e-6), True)
            programme.row(f"hour_step_{hours.name}", [(hours, 1.0), (steps, -step)], "==", 0)
            programme.row(f"hour_step_line_{hours.name}", [(steps, 1.0), (line, -1.0)], ">=", 0)
        self._days[actor, day].append(hours)
        return line

    def _company_rows(
        self, load: Load, name: str, crew: Mapping[str, Any], lines: Mapping[str, Any]
    ) -> None:
        programme, least = self.programme, load.min_crew or 0
        if load.max_crew:
            everyone = [(line, 1.0) for line in lines.values()]
            programme.row(f"crew_size_most_{name}", everyone, "<=", load.max_crew)
        theta = {actor: self.project.actor[actor].theta[load.skill] for actor in crew}
        learners = [actor for actor in crew if is_learner(theta[actor], self.scenario)]
        if least <= 1 and not learners:
            return
        present = {}
        for actor, hours in crew.items():
            present[actor] = flag = programme.variable(f"present_{hours.name}", 1, True)
            programme.row(f"presence_{hours.name}", [(hours, 1.0), (flag, -PRESENCE)], ">=", 0)
        for actor, line in lines.items():
            own = crew[actor].name
            if least > 1:
                terms = [*((flag, 1.0) for flag in present.values()), (line, -least)]
                programme.row(f"crew_size_least_{own}", terms, ">=", 0)
            if actor in learners:
                mentors = [(present[other], 1.0) for other in crew if other not in learners]
                programme.row(f"supervision_{own}", [*mentors, (line, -1.0)], ">=", 0)

    def add_shifts(self, actor_names: Mapping[str, str]) -> None:
        """After the last load."""
        least = self.scenario.min_shift_hours
        for (actor, day), lines in self._days.items() if least else ():
            own, most = f"{actor_names[actor]}_d{day}", self.project.actor[actor].day_limit
            comes = self.programme.variable(f"comes_{own}", 1, True)
            total = [(hours, 1.0) for hours in lines]
            self.programme.row(f"min_shift_{own}", [*total, (comes, -least)], ">=", 0)
            self.programme.row(
                f"min_shift_off_{own}", [*total, (comes, -most(self.scenario))], "<=", 0
            )
