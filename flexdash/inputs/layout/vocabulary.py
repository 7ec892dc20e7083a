"""The words for tables and columns, in English, in French and in the paper's symbols."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from flexdash.inputs.files.cells import fold
from flexdash.text import Message

LIST_COLUMNS = ("predecessors", "forbidden_actors", "only_actors")
_LONGEST_HEADER = 80

# Spaces, case, accents and punctuation do not count. Where two headers compete, the first wins.
_ROW_NUMBERS = "id, code, ref, n, no, num, numéro, number, #"
_WORDS = {
    "task": "task, tâche, task id, id tâche, n tâche, n tâche i, tâche i, task i, task no, "
    "task number, task code, code tâche, numéro de tâche, tasks, tâches, activity, activité, "
    f"activity id, {_ROW_NUMBERS}, i, wbs",
    "name": "name, nom, task name, nom de la tâche, nom tâche, activity name, libellé, intitulé, "
    "désignation, label, title, titre",
    "duration": "duration, durée, standard duration, durée standard, duration days, durée jours, "
    "durée en jours, duration in days, durée nominale, durée prévue, days, jours, d, di",
    "min_duration": "min duration, duration min, minimum duration, durée min, durée mini, "
    "durée minimale, durée minimum, min durée, min days, minimum days, shortest, "
    "dmin, dimin, dmini, min, minimum",
    "max_duration": "max duration, duration max, maximum duration, durée max, durée maxi, "
    "durée maximale, durée maximum, max durée, max days, maximum days, longest, "
    "dmax, dimax, dmaxi, max, maximum",
    "predecessors": "predecessors, prédécesseurs, predecessor, prédécesseur, depends on, "
    "dependencies, dépendances, dépend de, antécédents, antériorités, preds, pred, links, liens",
    "earliest_start": "earliest start, début au plus tôt, not before, start no earlier than, "
    "pas avant",
    "fixed_start": "fixed start, début imposé, début fixe, début fixé, must start on",
    "deadline": "deadline, échéance, date limite, due date, due, fin au plus tard",
    "forbidden_actors": "forbidden actors, acteurs interdits, acteurs exclus, excluded actors",
    "skill": "skill, compétence, skills, compétences, compétence k, skill k, trade, métier, k",
    "hours": "hours, heures, load, charge, workload, charge de travail, load hours, "
    "charge en heures, charge heures, work, travail, effort, hours worked, heures travaillées, "
    "nb heures, nombre d'heures, hrs, h, Ω, Ωik, omega, omega ik",
    "max_hours_per_day": "max hours per day, heures max par jour, max heures par jour, "
    "charge max par jour, heures max/jour, max hours/day, max h/day, daily rate",
    "only_actors": "only actors, acteurs autorisés, acteurs imposés, allowed actors, réservé à",
    "actor": "actor, acteur, n acteur, n acteur a, acteur a, actor a, actor id, id acteur, actors, "
    "acteurs, resource, ressource, resource name, nom de la ressource, person, personne, "
    f"employee, employé, salarié, worker, opérateur, name, nom, {_ROW_NUMBERS}",
    "efficiency": "efficiency, efficacité, efficacité par compétence, θ, θak, theta, theta ak, "
    "rendement",
    "hourly_cost": "hourly cost, coût horaire, hourly rate, taux horaire, cost per hour, "
    "standard rate, taux standard, cost, coût, rate, taux, u, ua",
    "flex_weight": "flex weight, flexibility weight, poids flexibilité, poids de flexibilité, "
    "poids flex",
    "overtime_used": "overtime used, heures sup utilisées, heures supplémentaires utilisées, "
    "heures sup effectuées, heures supplémentaires effectuées, hsp",
    "hours_used": "hours used, heures utilisées, heures effectuées, heures déjà travaillées",
    "max_day_hours": "max day hours, max hours per day, heures max par jour, "
    "max heures par jour, heures max/jour, max hours/day, max h/day, dmaxj",
    "max_week_hours": "max week hours, max hours per week, heures max par semaine, "
    "max heures par semaine, heures max/semaine, max hours/week, max h/week, dmaxs",
    "from": "from, du, de, start, début, first day, premier jour, start date, date de début, "
    "date début, first",
    "to": "to, au, à, until, jusqu'au, end, fin, last day, dernier jour, end date, date de fin, "
    "date fin, last",
    "parameter": "parameter, paramètre, setting, réglage, key, clé, name, nom",
    "value": "value, valeur",
    "start": "start, début, start day, jour de début, first day, premier jour, start date, "
    "date de début, date début, from, du",
    "finish": "last day, dernier jour, finish, fin, end, finish date, end date, date de fin, "
    "date fin, to, au",
    "day": "day, jour, working day, jour ouvré, j",
    "date": "date",
}
_REMARKS = (
    "name, nom, first name, prénom, task name, nom de la tâche, libellé, description, note, notes, "
    "comment, comments, commentaire, commentaires, remark, remarks, remarque, remarques, index, "
    f"unnamed 0, {_ROW_NUMBERS}"
)
_TOTAL = re.compile(
    r"(grand |sub ?|sous )?(totals?|totaux|sum|somme|average|mean|moyenne)"
    r"( (general|hours|heures|h|days|jours|project|projet|duration|duree|load|charge))?"
)
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\s*[*:]?")


@lru_cache(maxsize=4096)
def _squeezed(text: str) -> str:
    return fold(text).replace(" ", "")


def _keys(words: str) -> tuple[str, ...]:
    return tuple(_squeezed(word) for word in words.split(", "))


SYNONYMS = {column: _keys(words) for column, words in _WORDS.items()}
_ALL_SYNONYMS = frozenset(key for keys in SYNONYMS.values() for key in keys)
_REMARK_KEYS = frozenset(_keys(_REMARKS))
_ROW_NUMBER_KEYS = frozenset(_keys(_ROW_NUMBERS))


def split_unit(header: str) -> tuple[str, str]:
    """“Duration (weeks)” gives “Duration” and “weeks”."""
    match = _BRACKETED.fullmatch(header) if len(header) <= _LONGEST_HEADER else None
    if match:
        return match[1], match[2]
    return (header[:-1].rstrip(), "%") if header.endswith("%") else (header, "")


def header_keys(header: str) -> tuple[str, ...]:
    """What a header is looked up by: whole, then without its unit. An escaped one has no key."""
    if not header or header.startswith("'") or len(header) > _LONGEST_HEADER:
        return ()
    return _squeezed(header), _squeezed(split_unit(header)[0])


def is_column_name(header: str) -> bool:
    return not _ALL_SYNONYMS.isdisjoint(header_keys(header))


def is_row_number(header: str) -> bool:
    return not _ROW_NUMBER_KEYS.isdisjoint(header_keys(header))


def is_total(text: str) -> bool:
    return text[:1] in "agmstAGMST" and bool(_TOTAL.fullmatch(fold(text[:_LONGEST_HEADER])))


def is_remark(header: str) -> bool:
    """Whether a column of a wide table is plainly not a skill."""
    if len(header) == 1 and header.isalpha():
        return False
    return is_total(header) or not _REMARK_KEYS.isdisjoint(header_keys(header))


def _is_reserved(name: str, in_header: bool) -> bool:
    bare = name.lstrip("'")
    if in_header and (is_column_name(bare) or is_remark(bare) or "%" in split_unit(bare)[1]):
        return True
    return is_total(bare)


def escape(name: str, in_header: bool = False) -> str:
    """An apostrophe says that “Total”, or a skill called “Cost”, is really a name."""
    return "'" + name if _is_reserved(name, in_header) else name


def unescape(text: str, in_header: bool = False) -> str:
    return text[1:] if text.startswith("'") and _is_reserved(text, in_header) else text


@dataclass(frozen=True)
class Kind:
    """One kind of table. The first required column says what a row is about."""

    name: str
    label: Message
    titles: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    may_be_wide: bool = False  # a column per skill, in place of the other required columns

    @property
    def key(self) -> str:
        return self.required[0]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional

    @cached_property
    def _title_keys(self) -> tuple[str, ...]:
        return _keys(self.titles)

    def is_titled(self, title: str) -> bool:
        return _squeezed(title) in self._title_keys

    def is_mentioned(self, title: str) -> bool:
        return self.is_titled(title) or any(w in self._title_keys for w in fold(title).split())


TASKS = Kind(
    "tasks", Message("Tasks"), "tasks, task, tâches, tâche, activities, activités",
    ("task", "duration"),
    ("name", "min_duration", "max_duration", "predecessors", "earliest_start", "fixed_start",
     "deadline", "forbidden_actors"),
)  # fmt: skip
LOADS = Kind(
    "loads", Message("Loads"), "loads, load, charges, charge, workload, workloads",
    ("task", "skill", "hours"), ("max_hours_per_day", "only_actors"), may_be_wide=True,
)  # fmt: skip
ACTORS = Kind(
    "actors", Message("Actors"), "actors, actor, acteurs, acteur",
    ("actor",),
    ("hourly_cost", "flex_weight", "overtime_used", "hours_used", "max_day_hours",
     "max_week_hours"),
)  # fmt: skip
EFFICIENCIES = Kind(
    "efficiencies", Message("Efficiencies"),
    "efficiencies, efficiency, efficacités, efficacité, skills, compétences",
    ("actor", "skill", "efficiency"), may_be_wide=True,
)  # fmt: skip
ABSENCES = Kind(
    "absences", Message("Absences"), "absences, absence, leave, congés, congé",
    ("actor", "from", "to"),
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

PROJECT_KINDS = (TASKS, LOADS, EFFICIENCIES, ACTORS, ABSENCES, SCENARIO)
PLAN_KINDS = (TIMESHEET, SCHEDULE)
