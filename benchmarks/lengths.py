"""Rigid cases: the length against the best known, beside CP-SAT on the plain scheduling model."""

import json
import subprocess
from argparse import Namespace

from benchmarks.common import cases, header, row, timed_solve
from flexdash.domain.project import Project

_CP_SAT = """
import json, sys
from ortools.sat.python import cp_model
days, links, resources = json.load(sys.stdin)
model, horizon = cp_model.CpModel(), sum(days) + sum(abs(lag) for *_, lag in links)
starts = [model.new_int_var(0, horizon, "") for _ in days]
tasks = [model.new_fixed_size_interval_var(s, d, "") for s, d in zip(starts, days)]
for before, after, lag in links:
    model.add(starts[after] >= starts[before] + lag)
for people, crews in resources:
    model.add_cumulative([tasks[task] for task, _ in crews], [crew for _, crew in crews], people)
length = model.new_int_var(0, horizon, "")
model.add_max_equality(length, [s + d for s, d in zip(starts, days)])
model.minimize(length)
solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds, solver.parameters.num_workers = float(sys.argv[1]), 8
solver.solve(model)
print(round(solver.objective_value), round(solver.best_objective_bound))
"""


def _cp_sat(project: Project, seconds: float, python: str) -> str:
    """In a process of its own, since ortools and highspy cannot share one."""
    is_plain = all(len(actor.efficiencies) == 1 for actor in project.actors)
    if not (is_plain and all(load.max_hours_per_day for load in project.loads)):
        return "no plain model"
    index = {task.id: number for number, task in enumerate(project.tasks)}
    links = [
        (
            index[x.predecessor],
            index[task.id],
            x.lag
            + x.from_finish * project.task[x.predecessor].duration
            - x.to_finish * task.duration,
        )
        for task in project.tasks
        for x in task.links
    ]
    day = project.scenario.max_day_hours
    resources = [
        (
            len(project.holders(skill, project.scenario)),
            [
                (index[x.task], round(x.max_hours_per_day / day))
                for x in project.loads
                if x.skill == skill
            ],
        )
        for skill in project.skills
    ]
    data = json.dumps([[task.duration for task in project.tasks], links, resources])
    command = [python, "-c", _CP_SAT, str(seconds)]
    answer = subprocess.run(command, input=data, capture_output=True, text=True, check=False)
    if answer.returncode:
        return answer.stderr.splitlines()[-1]
    length, bound = answer.stdout.split()
    return f"{length}, proven" if length == bound else f"{length}, at least {bound}"


def main(arguments: Namespace) -> None:
    header("Case", "Best known", "flexdash", "Gap", "Time", "CP-SAT")
    for name, project, reference in cases(arguments, (30, 60, 120)):
        run = timed_solve(project, arguments.seconds, arguments.seed)
        solution = run.solution
        row(
            name,
            next((x for key, x in reference.items() if key.endswith("_duration")), ""),
            solution.plan.length if solution.plan else solution.status,
            "proven" if solution.status == "optimal" else f"{100 * solution.gap:.0f} %",
            f"{run.seconds:.1f} s",
            _cp_sat(project, arguments.seconds, arguments.ortools) if arguments.rivals else "",
        )
