"""The kinds of table, with their names and their columns."""

from dataclasses import dataclass
from functools import cached_property

from flexdash.inputs.files.cells import fold
from flexdash.inputs.layout.vocabulary import keys_of, squeezed
from flexdash.inputs.reading import IGNORE
from flexdash.text import Message

TRADE_HOURS = "trade_hours"  # a column of a task list that holds one trade's hours


@dataclass(frozen=True)
class Kind:
    """One kind of table. The first required column says what a row is about."""

    name: str
    label: Message
    titles: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    may_be_wide: bool = False  # a column per skill, in place of the other required columns
    telling: tuple[str, ...] = ()  # without one of these, only its name can say that it is this
    foreign: tuple[str, ...] = ()  # columns of planners' own files, which flexdash never writes
    likely_titles: str = ""  # words that hint at it, but may well name something else

    @property
    def key(self) -> str:
        return self.required[0]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional

    @property
    def usual(self) -> tuple[str, ...]:
        """The fewest columns that it usually has."""
        return self.required + self.telling[:1]

    @property
    def meanings(self) -> tuple[str, ...]:
        return self.columns + self.foreign

    @cached_property
    def _title_keys(self) -> tuple[str, ...]:
        return keys_of(self.titles)

    def is_titled(self, title: str) -> bool:
        return bool(self.titles) and squeezed(title) in self._title_keys

    def is_mentioned(self, title: str) -> bool:
        return self.is_titled(title) or any(w in self._title_keys for w in fold(title).split())

    def is_likely(self, title: str) -> bool:
        return not set(self.likely_titles.split()).isdisjoint(fold(title).split())


TASKS = Kind(
    "tasks", Message("Tasks"), "tasks, task, tâches, tâche, activities, activités",
    ("task",),
    ("name", "duration", "min_duration", "max_duration", "predecessors", "earliest_start",
    "fixed_start",
     "deadline", "forbidden_actors", "phase", "fixed_cost"),
    telling=("duration", "start", "finish"),
    foreign=("start", "finish", "successors", "resources", "work", "units", "hourly_cost", "cost",
             "wbs", "outline_level", "parent", "subtask", "summary", "active",
             "constraint_type", "constraint_date"),
)  # fmt: skip
LOADS = Kind(
    "loads", Message("Loads"), "loads, load, charges, charge, workload, workloads",
    ("task", "skill", "hours"), ("max_hours_per_day", "only_actors", "min_crew", "max_crew"),
    may_be_wide=True,
)  # fmt: skip
ACTORS = Kind(
    "actors", Message("People"), "actors, actor, acteurs, acteur",
    ("actor",),
    ("hourly_cost", "flex_weight", "overtime_used", "hours_used", "max_day_hours",
     "max_week_hours", "contract_hours", "weekly_pattern"),
    telling=("hourly_cost", "flex_weight", "overtime_used", "hours_used", "max_day_hours",
             "max_week_hours", "contract_hours", "weekly_pattern", "max_units"),
    foreign=("max_units", "group", "resource_type", "cost_per_use"),
    likely_titles="resources resource ressources rsrc team equipe staff people rates crew",
)  # fmt: skip
EFFICIENCIES = Kind(
    "efficiencies", Message("Efficiencies"),
    "efficiencies, efficiency, efficacités, efficacité, skills, compétences",
    ("actor", "skill", "efficiency"), may_be_wide=True,
    likely_titles="skills skill matrix competences competencies team equipe staff",
)  # fmt: skip
ABSENCES = Kind(
    "absences", Message("Absences"), "absences, absence, leave, congés, congé",
    ("actor", "from"), ("to",), telling=("to", "reason"), foreign=("days", "reason", "status"),
    likely_titles="leave holidays holiday vacation vacations conges absences pto vacances",
)  # fmt: skip
ASSIGNMENTS = Kind(
    "assignments", Message("Assignments"), "", ("task", "resources"), ("name", "work", "units"),
    telling=("work", "units"),
    likely_titles="assignments assignment affectations affectation taskrsrc",
)  # fmt: skip
LINKS = Kind(
    "links", Message("Links"), "", ("predecessor", "successor"), ("link_type", "lag"),
    likely_titles="links liens dependencies relationships taskpred",
)  # fmt: skip
SCENARIO = Kind(
    "scenario", Message("Parameters"), "scenario, parameters, paramètres", ("parameter", "value")
)
SCHEDULE = Kind(
    "schedule", Message("Schedule"), "schedule, planning",
    ("task", "start"), ("duration", "finish", "name"),
)  # fmt: skip
TIMESHEET = Kind(
    "timesheet", Message("Timesheet"), "timesheet, feuille de temps",
    ("actor", "task", "hours", "day"), ("skill", "date"),
)  # fmt: skip

PROJECT_KINDS = (TASKS, LOADS, EFFICIENCIES, ACTORS, ABSENCES, SCENARIO, ASSIGNMENTS, LINKS)
PLAN_KINDS = (TIMESHEET, SCHEDULE)
KINDS = {kind.name: kind for kind in PROJECT_KINDS + PLAN_KINDS}


def choices_for_column(kind: Kind) -> tuple[str, ...]:
    """What the user may say that a column of this kind of table means."""
    more = {TASKS: (TRADE_HOURS, "link_type", "lag"), EFFICIENCIES: ACTORS.optional}.get(kind, ())
    return (*kind.meanings, *more, IGNORE)
