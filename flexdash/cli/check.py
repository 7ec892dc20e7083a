"""`flexdash check`."""

import json
from argparse import Namespace
from dataclasses import replace

from flexdash.analysis.figures import COSTS, FIGURES
from flexdash.analysis.own_plan import judge, needs_staffing, pinned
from flexdash.analysis.rules_applied import rules_notes
from flexdash.analysis.sweeps import setting
from flexdash.cli.terminal import VIOLATIONS, assignments, print_columns, read_case, tell
from flexdash.domain.problems import InputError
from flexdash.domain.project import Project
from flexdash.domain.rule_sets import GOVERNED, PAPER
from flexdash.domain.scenario import PARAMETERS, Scenario
from flexdash.domain.timing import check_usable, contract_days
from flexdash.inputs import Upload, read_plan
from flexdash.inputs.project.projects import uploads_at
from flexdash.jobs.request import DEFAULT_SECONDS, Request, answer
from flexdash.text import Translator
from flexdash.workspace.sources import how_to_answer


def _has_seven_day_weeks(values: dict[str, object]) -> bool:
    weekdays = values.get("working_weekdays")
    return (
        len(weekdays) if isinstance(weekdays, list) and weekdays else values.get("days_per_week")
    ) == 7


def _with_plan_parameters(project: Project, given: Scenario, uploads: list[Upload]) -> Scenario:
    """A plan's JSON brings its parameters, but cannot relax a rule that the project sets, nor
    depart from a set of rules that is named."""
    scenario = project.scenario
    settled = GOVERNED if given.sets("rules") or scenario.sets("rules") else ()
    for upload in uploads:
        try:
            values = json.loads(upload.data)["parameters"].items()
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            continue  # not such a file; `read_plan` says what it is
        known = {name: value for name, value in values if name in PARAMETERS}
        if known and "max_days_in_week" not in known and _has_seven_day_weeks(known):
            known["max_days_in_week"] = 7  # it was made before there was a weekly rest
        known = {name: value for name, value in known.items() if name not in settled}
        try:
            scenario = scenario.replace(
                **{
                    name: value
                    for name, value in known.items()
                    if PARAMETERS[name].prices_only or not project.scenario.sets(name)
                }
            )
        except InputError as error:
            raise InputError(replace(p, file=upload.name) for p in error.problems) from None
    return scenario


def run(arguments: Namespace, say: Translator) -> int:
    project, given, say = read_case(arguments, say)
    uploads = [upload for path in arguments.plan for upload in uploads_at(path)]
    scenario, own = (
        given.over(_with_plan_parameters(project, given, uploads)),
        given.over(project.scenario),
    )
    check_usable(project, scenario)
    if not uploads:
        print(
            say(
                "The data holds {tasks:task|tasks}, {actors:person|people} and "
                "{skills:skill|skills}.",
                tasks=len(project.tasks),
                actors=len(project.actors),
                skills=len(project.skills),
            )
        )
        print(
            say(
                "No problem found. The contract is {days:day|days}.",
                days=contract_days(project, scenario),
            )
        )
        return 0
    if taken := [setting(*change) for change in scenario.changes_from(own).items()]:
        tell(say("Using the plan's own parameters: {settings}.", settings=taken))
    reading = read_plan(uploads, project, scenario, dict(assignments(arguments.answer)))
    if reading.plan is None:
        raise InputError([*reading.problems, *how_to_answer(reading.questions)])
    tell(*(notice.describe(say) for notice in reading.notices))
    plan = reading.plan
    is_json = any(upload.data.lstrip()[:1] == b"{" for upload in uploads)
    if not is_json and needs_staffing(project, scenario, plan):
        staffed = answer(Request(*pinned(project, scenario, plan), DEFAULT_SECONDS, threads=2))
        if staffed.plan is None:
            print(
                say("No legal hours were found for this schedule."),
                *map(say, staffed.reasons),
                sep="\n",
            )
            return VIOLATIONS
        tell(say("The schedule has no hours, so it is priced with the cheapest that fit it."))
        plan = staffed.plan
    if scenario.rules != PAPER:
        tell(" ".join(map(say, rules_notes(project, scenario))))
    verdict = judge(project, scenario, plan)
    print(say(verdict.summary), *(v.describe(say) for v in verdict.violations), sep="\n")
    if verdict.evaluation:
        amounts = verdict.evaluation.costs.by_name()
        print_columns([[say(FIGURES[k].label), f"{amounts[k]:.2f}"] for k in (*COSTS, "real", "F")])
    return VIOLATIONS if verdict.violations else 0
