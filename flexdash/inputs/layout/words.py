"""The words for columns: English, French and the paper's symbols, and planning tools' own."""

import re

# Spaces, case, accents and punctuation do not count. Where two headers compete, the first wins.
ROW_NUMBERS = "id, code, ref, n, no, num, numéro, number, #, nr, s no, sl no, sr no, row, key"
SURE_LINKS = (
    "predecessors, prédécesseurs, predecessor, prédécesseur, depends on, dependencies, "
    "dépendances, dépend de, antécédents, antériorités, preds, pred, links, liens"
)
WORDS = {
    "task": "task, tâche, task id, id tâche, n tâche, n tâche i, tâche i, task i, task no, "
    "task number, task code, code tâche, numéro de tâche, tasks, tâches, activity, activité, "
    f"activity id, {ROW_NUMBERS}, i, task #, activity code, issue key, unique id, item no",
    "name": "name, nom, task name, nom de la tâche, nom tâche, activity name, libellé, intitulé, "
    "désignation, label, title, titre, task title, nombre de tarea, nome da tarefa, "
    "vorgangsname, nome attività, taaknaam, nombre, nome",
    "duration": "duration, durée, standard duration, durée standard, duration days, durée jours, "
    "durée en jours, duration in days, durée nominale, durée prévue, days, jours, d, di, "
    "original duration, planned duration, work days, working days",
    "min_duration": "min duration, duration min, minimum duration, durée min, durée mini, "
    "durée minimale, durée minimum, min durée, min days, minimum days, shortest, "
    "dmin, dimin, dmini, min, minimum",
    "max_duration": "max duration, duration max, maximum duration, durée max, durée maxi, "
    "durée maximale, durée maximum, max durée, max days, maximum days, longest, "
    "dmax, dimax, dmaxi, max, maximum",
    "predecessors": f"{SURE_LINKS}, "
    "predecessor details, vorgänger, predecesoras, predecessoras, predecessori, "
    "after, après, follows, inward issue link (blocks)",
    "earliest_start": "earliest start, début au plus tôt, not before, start no earlier than, "
    "pas avant",
    "fixed_start": "fixed start, début imposé, début fixe, début fixé, must start on",
    "deadline": "deadline, échéance, date limite, due date, due, fin au plus tard, due on, "
    "target date",
    "forbidden_actors": "forbidden actors, acteurs interdits, acteurs exclus, excluded actors",
    "skill": "skill, compétence, skills, compétences, compétence k, skill k, trade, métier, k",
    "hours": "hours, heures, load, charge, workload, charge de travail, load hours, "
    "charge en heures, charge heures, work, travail, effort, hours worked, heures travaillées, "
    "nb heures, nombre d'heures, hrs, h, Ω, Ωik, omega, omega ik",
    "max_hours_per_day": "max hours per day, heures max par jour, max heures par jour, "
    "charge max par jour, heures max/jour, max hours/day, max h/day, daily rate",
    "min_crew": "min crew, minimum crew, smallest crew, équipe min, équipe minimale",
    "max_crew": "max crew, maximum crew, largest crew, équipe max, équipe maximale",
    "only_actors": "only actors, acteurs autorisés, acteurs imposés, allowed actors, réservé à",
    "actor": "actor, acteur, n acteur, n acteur a, acteur a, actor a, actor id, id acteur, actors, "
    "acteurs, resource, ressource, resource name, nom de la ressource, person, personne, "
    f"employee, employé, salarié, worker, opérateur, name, nom, employee name, full name, who, "
    f"qui, staff, team member, member, collaborateur, login, {ROW_NUMBERS}",
    "efficiency": "efficiency, efficacité, efficacité par compétence, θ, θak, theta, theta ak, "
    "rendement, level, niveau, skill level, proficiency",
    "hourly_cost": "hourly cost, coût horaire, hourly rate, taux horaire, cost per hour, "
    "standard rate, taux standard, std rate, cost, coût, rate, taux, u, ua, price/unit",
    "flex_weight": "flex weight, flexibility weight, poids flexibilité, poids de flexibilité, "
    "poids flex",
    "overtime_used": "overtime used, heures sup utilisées, heures supplémentaires utilisées, "
    "heures sup effectuées, heures supplémentaires effectuées, hsp",
    "hours_used": "hours used, heures utilisées, heures effectuées, heures déjà travaillées",
    "max_day_hours": "max day hours, max hours per day, heures max par jour, "
    "max heures par jour, heures max/jour, max hours/day, max h/day, dmaxj, hours per day, "
    "heures par jour",
    "max_week_hours": "max week hours, max hours per week, heures max par semaine, "
    "max heures par semaine, heures max/semaine, max hours/week, max h/week, dmaxs",
    "contract_hours": "contract hours, contracted hours, part time hours, heures contrat, "
    "heures contractuelles, heures au contrat",
    "weekly_pattern": "weekly pattern, working pattern, work pattern, working days, work days, "
    "days worked, jours travaillés, jours de présence, rythme hebdomadaire",
    "from": "from, du, de, start, début, first day, premier jour, start date, date de début, "
    "date début, first, date, day, jour",
    "to": "to, au, à, until, jusqu'au, end, fin, last day, dernier jour, end date, date de fin, "
    "date fin, last",
    "parameter": "parameter, paramètre, setting, réglage, key, clé, name, nom",
    "value": "value, valeur",
    "start": "start, début, start day, jour de début, first day, premier jour, start date, "
    "date de début, date début, from, du, planned start, begin date, early start",
    "finish": "last day, dernier jour, finish, fin, end, finish date, end date, date de fin, "
    "date fin, to, au, planned finish, planned end, early finish",
    "day": "day, jour, working day, jour ouvré, j",
    "date": "date",
}
# A skill may bear these names: they mean a column only in a planner's list and its sheets.
LIST_WORDS = {
    "successors": "successors, successeurs, successor, successor details, "
    "outward issue link (blocks)",
    "phase": "phase, stage, section, section/column, workstream, work package, lot, category, "
    "catégorie, epic, bucket name, wbs name",
    "subtask": "subtask, sub task, subtasks, sous-tâche",
    "parent": "parent, parent task, parent id, tâche parente",
    "wbs": "wbs, wbs code, outline number, numéro hiérarchique",
    "outline_level": "outline level, level, niveau, nivel, indent, gliederungsebene",
    "summary": "summary, is summary, récapitulative",
    "active": "active, actif",
    "constraint_type": "constraint type, type de contrainte, primary constraint",
    "constraint_date": "constraint date, date de la contrainte, primary constraint date",
    "resources": "resource names, noms ressources, noms des ressources, resources, ressources, "
    "resource, ressource, resource name, assigned to, assignee, assignees, trade, trades, skill, "
    "skills, métier, compétence, owner, who, qui, role, rôle, ressourcennamen, coordinator, "
    "resource id",
    "work": "work, travail, effort, hours, heures, hrs, charge, workload, scheduled work, "
    "budgeted units, budgeted labor units, original estimate, time estimate, estimate",
    "units": "units, unités, assignment units, allocation, allocation %, % allocation, "
    "assignments, crew size, people, headcount, number of people, workers, effectif",
    "fixed_cost": "fixed cost, fixed costs, coût fixe, coûts fixes, costo fijo, feste kosten, "
    "material cost, materials, materials cost, expenses, expense cost",
    "cost": "cost, coût, total cost, coût total, budget",
    "successor": "successor, successeur, successor id, to, to task",
    "predecessor": "predecessor, prédécesseur, predecessor id, from, from task",
    "link_type": "relationship type, link type, dependency type, type, type de lien",
    "lag": "lag, décalage, retard",
    "max_units": "max units, capacité max, capacidad máxima, max units/time, headcount, effectif, "
    "number of people, quantity, fte, etp, availability, disponibilité, quotité",
    "group": "skills, skill, compétences, compétence, trade, trades, métier, group, groupe, role, "
    "rôle, job title, primary role, default role",
    "resource_type": "type, resource type, tipo",
    "cost_per_use": "cost per use, cost/use, coût/utilisation",
    "reason": "reason, leave type, type of leave, absence type, motif, type de congé",
    "status": "status, statut, approval",
    "days": "days, jours, duration, durée, number of days, days off",
}
REMARKS = (
    "name, nom, first name, prénom, task name, nom de la tâche, libellé, description, note, notes, "
    "comment, comments, commentaire, commentaires, remark, remarks, remarque, remarques, index, "
    f"unnamed 0, {ROW_NUMBERS}"
)

# What follows is searched for within a header's lower-case words, when the whole is not known.


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{words})(?!\w)")


RATE = _any_of(
    r"rates?|taux|tarifs?|tasa|wages?|salary|salaire|tjm|stundensatz|tagessatz|pay(?! grade)"
    r"|(?:cost|cout|price|prix) (?:per |par )?(?:h|hr|hour|heure|day|jour|journalier)"
)
RATE_PERIODS = {
    "hour": _any_of(r"h|hr|hours?|hourly|heures?|horaire|stundensatz"),
    "day": _any_of(r"d|days?|daily|j|jours?|journalier|tjm|tagessatz"),
    "week": _any_of(r"wk|weeks?|weekly|semaine|hebdo\w*"),
    "month": _any_of(r"months?|monthly|mois|mensuel"),
    "year": _any_of(r"yr|years?|yearly|annual|annum|an|annuel"),
}
# A column that reports on the plan, and is no part of it.
ASIDE = _any_of(
    r"actuals?|reel\w*|real|remaining|restant\w*|late|var|variance|ecart|slack|float|marge|created"
    r"|modified|updated|completed?|completado|done|progress\w*|avancement|status|statut|%|percent"
    r"|pct|overtime|ovt|sup|priority|priorite|notes?|comments?|commentaires?|url|e ?mail|phone"
    r"|colou?r|spent|logged|risk|initials|joining|birth|hired?|delay|earned|points?|critical"
)
PATTERNS = {
    "outline_level": _any_of(r"outline level|niveau hierarchique|nivel de esquema"),
    "wbs": _any_of(r"wbs|edt|eap|psp"),
    "predecessors": _any_of(
        r"(?:predecess\w*|predeces[oe]ras?|depend\w*)(?! type| lag)|prerequi\w*|preced\w*"
        r"|anterior\w*|anteced\w*|blocked by"
    ),
    "successors": _any_of(r"success(?:o|eu)rs?|sucesoras?|blocking|needed ?by"),
    "start": _any_of(r"starts?|starting|begins?|debut|inicio|comienzo|anfang|beginn|inizio"),
    "finish": _any_of(r"finish\w*|ends?|ending|fin|fim|ende|fine|termino|completion date"),
    "duration": _any_of(r"durations?|duree|duracion|duracao|dauer|durata|duur|dur|length"),
    "hourly_cost": RATE,
    "cost": _any_of(r"costs?|couts?|budget|costo|custo|kosten"),
    "units": _any_of(
        r"(?:no|nb|number|nombre|qty|#) (?:of |de |d )?(?:men|people|persons|workers|staff|heads"
        r"|operatives|resources|personnes|ouvriers)|(?:crew|gang|team) size"
    ),
    "resources": _any_of(
        r"resourc\w*|ressources?|recursos?|assign\w*|owners?|respons\w*|lead|members?|attribuee?"
        r"|affectee?|proprietaire|team|equipe|crew|persons?|personnes?|contractor"
    ),
    "subtask": _any_of(r"sub ?(?:tasks?|activity|phase)|sous taches?"),
    "name": _any_of(
        r"tasks?|activity|activities|taches?|activites?|tareas?|tarefas?|actividad\w*|atividades?"
        r"|vorgang\w*|features?|deliverables?|livrables?|entregavel|steps?|etapes?|items?|jalons?"
        r"|description|component|summary"
    ),
    "phase": _any_of(r"phases?|fase"),
    "actor": _any_of(r"names?|nom|employees?|staff|members?|persons?|people|workers?|resources?"),
    "from": _any_of(r"starts?|begins?|from|debut|first"),
    "to": _any_of(r"ends?|finish|to|until|fin|last"),
    "max_units": _any_of(r"max units|max capacity|unites max"),
    "days": _any_of(r"(?:no|nb|nombre|total|working|leave) (?:of |de )?(?:days|jours)|days taken"),
}
FLAGS = _any_of(r"milestones?|jalons?|billable|optional|required|approved|started|blocked")
LAG = _any_of(r"lags?|decalage")
CANCELLED = _any_of(r"cancell?ed|annulee?s?|abandoned|won t do")
# Small whole numbers beside a matrix of levels, but no skills.
ABOUT_THE_PERSON = _any_of(r"grade|band|years|seniority|experience|anciennete|echelon")
PROJECT_END = _any_of(
    r"end|finish|handover|deadline|completion|due|delivery|fin|livraison|reception"
)
EVERYONE = (
    "all", "everyone", "everybody", "all staff", "whole team", "all members", "all team members",
    "tous", "tout le monde",
)  # fmt: skip
# In a chart of tasks by people. Of RACI's letters, only R does the work.
TAKES_PART = _any_of(r"x|r|r ?a|a ?r|lead|join|support|assist|responsible")
LOOKS_ON = _any_of(r"a|c|i|c ?i|accountable|consulted|informed")
EFFORT = _any_of(r"work|effort|travail|charge|trabajo|arbeit|workload|labou?r units")
# With a unit of time, these name the task's own hours or days. Any other word names a trade.
PLAIN_WORDS = frozenset(
    [
        "estimated",
        "estimate",
        "estimates",
        "est",
        "planned",
        "plan",
        "baseline",
        "budgeted",
        "budget",
        "expected",
        "required",
        "total",
        "time",
        "temps",
        "tempo",
        "estimado",
        "estimee",
        "estime",
        "prevu",
        "prevues",
        "work",
        "working",
        "effort",
        "charge",
        "number",
        "nombre",
        "nb",
        "no",
        "of",
        "in",
        "en",
        "d",
        "de",
        "man",
        "person",
        "allocated",
        "task",
        "needed",
    ]
)
# The header of a column of a Gantt chart drawn in cells.
CHART_COLUMN = re.compile(
    r"[\d ]*|\w|(?:weeks?|wk|w|semaine|s|day|jour|month|mois|phase|q|sprint|periods?) ?"
    r"(?:\d+|one|two|three|four|five)?|(?:jan|fe[bv]|mar|a[pv]r|ma[yi]|ju[inl]|aug|aou|sep|oct|nov"
    r"|dec|mon|tue|wed|thu|fri|sat|sun)\w{0,6}[\d ]*"
)
