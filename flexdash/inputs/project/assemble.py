"""From recognised tables to a validated project."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project, Replan, Task
from flexdash.domain.scenario import Scenario
from flexdash.inputs.findings import Findings
from flexdash.inputs.layout.table import Table
from flexdash.inputs.project.loads import read_loads, skills_named
from flexdash.inputs.project.tasks import read_tasks
from flexdash.inputs.project.team import Team, read_absences, read_actors, read_efficiencies
from flexdash.inputs.values.names import Names
from flexdash.text import Message


def assemble(
    tables: Mapping[str, Table | None], scenario: Scenario, in_effect: Scenario, findings: Findings
) -> Project | None:
    """Every table that is there is checked, even when another is missing or broken."""
    team = Team.unread()
    if table := tables.get("efficiencies"):
        with findings.catching():
            team = read_efficiencies(table, skills_named(tables.get("loads")))
    tasks: dict[str, Task] = {}
    task_names = Names("task", unread=True)
    if table := tables.get("tasks"):
        tasks, task_names = read_tasks(table, team.actors, len(in_effect.weekdays_worked))
    loads = read_loads(table, tasks, task_names, team) if (table := tables.get("loads")) else ()
    if table := tables.get("actors"):
        read_actors(table, team)
    absences = read_absences(table, team.actors) if (table := tables.get("absences")) else ()
    if not findings.problem_count:
        with findings.catching():
            members, skills = team.members(), team.skills.ids
            return Project(tuple(tasks.values()), loads, members, skills, absences, None, scenario)
    return None


def with_replan(project: Project, replan: Replan | None, findings: Findings) -> Project:
    """The project with the work already done, if its tasks, loads and people still hold it."""
    if replan is None:
        return project
    begun = [window.task for window in replan.plan.windows if window.start < replan.day]
    if all(name in project.task for name in begun):
        with suppress(InputError):
            return replace(project, replan=replan)
    what = Message("The work already done no longer fits these tables, so replanning was ended.")
    findings.notice(Problem(what))
    return project
