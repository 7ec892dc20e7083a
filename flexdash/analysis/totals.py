"""What a project adds up to before it is solved, for checking against the file it came from."""

from statistics import fmean

from flexdash.domain.calendar import Calendar
from flexdash.domain.phases import Phase, outline
from flexdash.domain.project import Load, Project
from flexdash.domain.scenario import Scenario
from flexdash.domain.timing import contract_days
from flexdash.text import Translator


def _plain_cost(project: Project, scenario: Scenario, load: Load) -> float:
    """At the mean rate of those best at it, with no overtime."""
    able = [x for x in project.actors if load.skill in x.theta and project.may_work(x.id, load)]
    best = max((actor.theta[load.skill] for actor in able), default=0)
    rates = [actor.rate(scenario) for actor in able if actor.theta[load.skill] == best]
    return load.hours * fmean(rates) / best if rates else 0


def totals(project: Project, scenario: Scenario, links: int, say: Translator) -> dict[str, str]:
    """Each label with its figure. `links` is counted in the file, where phases have links too."""
    calendar, days = Calendar.of(scenario), contract_days(project, scenario)
    phases = sum(isinstance(row, Phase) for row in outline(project.tasks))
    wages = sum(_plain_cost(project, scenario, load) for load in project.loads)
    found = {
        say("Tasks"): say.number(len(project.tasks)),
        say("Phases"): say.number(phases),
        say("Links"): say.number(links),
        say("Hours"): say.number(sum(load.hours for load in project.loads), 0),
        say("People"): say.number(len(project.actors)),
    }
    if calendar.has_dates:
        found[say("Start")] = say.value(calendar.when(0))
        found[say("Finish")] = say.value(calendar.when(max(0, days - 1)))
    else:
        found[say("Length")] = say("{days:day|days}", days=days)
    found[say("Hours × rates")] = say.money(wages)
    if project.fixed_cost:
        found[say("Fixed costs")] = say.money(project.fixed_cost)
    return found
