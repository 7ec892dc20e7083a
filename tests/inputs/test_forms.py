"""Each way of saving the same project gives the same project."""

import unicodedata
from datetime import date

import pytest

from flexdash.domain.project import Absence, Link
from flexdash.domain.scenario import Scenario
from flexdash.inputs import read_path, read_project
from tests.conftest import SHARED
from tests.inputs.files import (
    CLEAN,
    EXPECTED,
    ods,
    read,
    rows_of,
    sound,
    told,
    upload,
    uploads,
    xlsx,
    zipped,
)

SHEETS = {name: rows_of(text) for name, text in CLEAN.items()}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_separators_and_line_ends(encoding, separator, line_end):
    def saved(rows):
        lines = (separator.join(f'"{c}"' if separator in c else c for c in row) for row in rows)
        return line_end.join(lines).encode(encoding)

    assert sound(read(**{name: saved(rows) for name, rows in SHEETS.items()})) == EXPECTED


FORMS = {
    "french": {
        "tasks": "sep=;\nTâche;Nom;Durée;Durée min;Durée max;Prédécesseurs\nT1;Étude;5 j;3;8;-\n"
        'T2;Tôlerie;2 sem;;;T1DD+2 jours\nT3;Contrôle;2,0;1;3;"T1;T2FD-1 jour"\n',
        "loads": "Tâche;Compétence;Charge\nT1;Câblage;12,5 h\nT2;Soudure;1\u202f200\n"
        "T3;Câblage;7h00",
        "efficiencies": "Acteur;Compétence;Efficacité\nÉlectricien;Câblage;100 %\n"
        "Soudeur;Soudure;1\nSoudeur;Câblage;0,8\n",
    },
    "as MS Project writes": {
        "tasks": "Predecessors,Task Name,ID,Duration,Duration (min),Duration (max)\n"
        ',Étude,T1,5 days?,3,8\nT1SS+2 days,Tôlerie,T2,2 wks,,\n"T1, T2FS-1 day",Contrôle,T3,2d,1,3'
    },
    "symbols": {"loads": 'i,k,"Ω(i,k)"\nT1,Câblage,12.5\nT2,Soudure,1200\nT3,Câblage,7\n'},
    "thousands": {"loads": CLEAN["loads"].replace("1200", '"1,200"')},
    "decorated": {
        "loads": "Workload; spring\n\n,,,,\n, HOURS ,Notes,skill,Task \n,12.5,,câblage, t1\n,,,,\n"
        ",1200,urgent,SOUDURE,T2\n,7,,Câblage,T3\n,0,,Soudure,T3\n,1219.5,,,Total\n\nSource: site"
    },
    "decomposed": {"loads": unicodedata.normalize("NFD", CLEAN["loads"])},
    "wide loads": {
        "loads": "task,Name,Câblage (h),Soudure,Total\nT1,a,12.5,-,12.5\n"
        "T2,b,,1200,1200\nT3,c,7,0,7"
    },
    "by task name": {"loads": CLEAN["loads"].replace("T2", "tôlerie")},
    "row of units": {
        "loads": "task,skill,hours\n,,min\nT1,Câblage,750\nT2,Soudure,1200 h\nT3,Câblage,420"
    },
    "blank corner": {"efficiencies": ",Câblage,Soudure\nÉlectricien,1,\nSoudeur,80%,1\n"},
    "percent header": {"efficiencies": "actor,Câblage (%),Soudure\nÉlectricien,100,\nSoudeur,80,1"},
    "text column": {"efficiencies": "actor,Site,Câblage,Soudure\nÉlectricien,N,1,\nSoudeur,S,.8,1"},
    "ages and means": {
        "efficiencies": "actor,Age,Câblage,Soudure\nÉlectricien,30,1,\nSoudeur,41,.8,1\nMean,,.9,.5"
    },
    "row of dashes": {"efficiencies": CLEAN["efficiencies"].replace("\n", "\n,-,-\n", 1)},
    "fenced": {"efficiencies": f"```csv\n{CLEAN['efficiencies']}```\n"},
    "markdown": {
        "efficiencies": "|actor|Câblage|Soudure|\n|---|---|---|\n|Électricien|1|0|\n|Soudeur|0.8|1|"
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_tables(form):
    assert sound(read(**FORMS[form])) == EXPECTED


@pytest.mark.parametrize("save", [xlsx, ods])
def test_workbooks(save):
    whole = save({"Lisez-moi": [["Some words"]], **SHEETS})
    assert sound(read_project([upload("p.bin", whole)])) == EXPECTED
    apart = [upload(f"{n}.x", save({"Sheet1": rows})) for n, rows in enumerate(SHEETS.values())]
    assert sound(read_project(apart)) == EXPECTED


def test_a_zip_of_a_folder():
    files = {f"p/{name}.csv": text for name, text in CLEAN.items()}
    files |= {"__MACOSX/p/._tasks.csv": b"\0\5", "p/old tasks.csv": "task,duration\nX,1"}
    assert sound(read_project([upload("p.zip", zipped(files))])) == EXPECTED


def test_a_folder_takes_french_names_and_ignores_other_files(tmp_path):
    (tmp_path / "TÂCHES.xlsx").write_bytes(xlsx({"Feuil1": SHEETS["tasks"]}))
    (tmp_path / "Charges.txt").write_bytes(CLEAN["loads"].encode())
    (tmp_path / "efficacités.ods").write_bytes(ods({"Feuille1": SHEETS["efficiencies"]}))
    (tmp_path / "draft.csv").write_text("task,duration\nX,oops")
    assert sound(read_path(tmp_path)) == EXPECTED


def test_columns_win_over_names():
    misnamed = [upload(f"data{n}.csv", text) for n, text in enumerate(CLEAN.values())]
    reading = read_project(misnamed)
    assert sound(reading) == EXPECTED
    assert [(r.file, r.table, r.rows) for r in sorted(reading.reports, key=lambda r: r.file)] == [
        ("data0.csv", "tasks", 3),
        ("data1.csv", "loads", 3),
        ("data2.csv", "efficiencies", 2),
    ]


def test_the_report_says_how_a_file_was_read():
    reading = read(loads="Titre\nTâche;Compétence;Charge;Avis\nT1;Câblage;1;x".encode("cp1252"))
    report = next(report for report in reading.reports if report.table == "loads")
    assert str(report.how) == "Windows-1252 text separated by semicolons; headers in row 2"
    assert [(column.header, column.meaning) for column in report.columns] == [
        ("Tâche", "task"), ("Compétence", "skill"), ("Charge", "hours"), ("Avis", "ignore"),
    ]  # fmt: skip


def test_ids_stay_as_typed():
    tasks = "task,duration,predecessors\n007,1,\n7,1,007\n1.10,1,7\n1.1,1,1.10\nNA,1,1.1\nX,1,NA"
    found = sound(read(tasks=tasks, loads="task,skill,hours\n1.10,Soudure,1"))
    assert list(found.task) == ["007", "7", "1.10", "1.1", "NA", "X"]
    assert [t.links[0].predecessor for t in found.tasks[1:]] == list(found.task)[:-1]


def test_with_both_id_and_task_the_links_say_which_is_the_id():
    tasks = "ID,Task,Duration,Predecessors\n1,Dig,1,\n2,Fill,1,{}"
    loads = "task,skill,hours\nDig,Soudure,1"
    assert sound(read(tasks=tasks.format("1SS"), loads=loads)).task["2"].name == "Fill"
    assert sound(read(tasks=tasks.format("Dig"), loads=loads)).task["Fill"].links == (Link("Dig"),)


def test_weeks_follow_the_scenario_and_the_header():
    tasks = "task,Duration (weeks)\nT1,2\nT2,3 days\nT3,0.5"
    found = sound(read(tasks=tasks, scenario="days_per_week = 4"))
    assert [task.duration for task in found.tasks] == [8, 3, 2]


def test_skills_on_a_second_header_line():
    table = "Tableau\n\nN° Acteur a\tefficacité θa,k\t\n\tk = 1\tk = 2\n1\t0\t1\n2\t0,9\t1"
    found = sound(read(efficiencies=table, loads="task,skill,hours\nT1,k1,1\nT2,2,1\nT3,k=2,1"))
    assert found.actor["2"].theta == {"K1": 0.9, "K2": 1}
    assert [load.skill for load in found.loads] == ["K1", "K2", "K2"]


def test_skills_named_by_letters_are_not_symbols():
    found = sound(read(efficiencies="actor,H,K,N,U\nA,1,1,1,1", loads="task,H,K,N,U\nT1,1,2,3,4"))
    assert {x.skill: x.hours for x in found.loads} == {"H": 1, "K": 2, "N": 3, "U": 4}


def test_brackets_in_a_skills_name_are_not_a_unit():
    found = sound(read(efficiencies="actor,Weld (M)\nA,1", loads="task,Weld (M)\nT1,30"))
    assert (found.loads[0].skill, found.loads[0].hours) == ("Weld (M)", 30)


def test_a_scenario_typed_in_a_word_processor():
    typed = "start_rule\xa0= “earliest”\r\n".encode("utf-16")
    assert sound(read(scenario=typed)).scenario == Scenario(start_rule="earliest")


def test_costs_beside_the_skills():
    team = "Person,Hourly rate,Câblage,Soudure\nÉlectricien,€42.50,1,0\nSoudeur,,0.8,1"
    found = sound(read_project([*uploads(efficiencies=None), upload("team.csv", team)]))
    assert [actor.hourly_cost for actor in found.actors] == [42.5, None]
    assert found.skills == EXPECTED.skills


def test_native_cells_and_merged_names():
    def merge(sheet):
        if sheet.name == "loads":
            sheet.merge_range("A2:A3", "T1")

    sheets = SHEETS | {
        "loads": [["task", "skill", "hours"], ["", "Câblage", 1.234], ["", "Soudure", "7:30"]],
        "Congés": [["Acteur", "Du", "Au"], ["Soudeur", date(2027, 3, 1), date(2027, 3, 2)]],
        "scenario": [["parameter", "value"], ["Beta", 2], ["headcount_rule", False]],
    }
    found = sound(read_project([upload("p.xlsx", xlsx(sheets, merge))]))
    assert [(load.task, load.hours) for load in found.loads] == [("T1", 1.234), ("T1", 7.5)]
    assert found.absences == (Absence("Soudeur", date(2027, 3, 1), date(2027, 3, 2)),)
    assert found.scenario == Scenario(beta=2, headcount_rule=False)


def test_decisions_and_part_time():
    found = sound(
        read(
            tasks="task,duration,Début au plus tôt,fixed start,deadline,forbidden_actors\n"
            "T1,1,3,,,soudeur\nT2,1,,1er mars 2027,,\nT3,1,,,46447,",
            loads='task,skill,hours,only_actors\nT2,Câblage,1,"Soudeur, électricien"',
            actors="actor,max_day_hours,max_week_hours\nSoudeur,4 h,17:30",
        )
    )
    first, second, third = found.tasks
    assert (first.earliest_start, first.forbidden_actors) == (3, ("Soudeur",))
    assert second.fixed_start == third.deadline == date(2027, 3, 1)
    assert found.loads[0].only_actors == ("Soudeur", "Électricien")
    assert (found.actors[1].max_day_hours, found.actors[1].max_week_hours) == (4, 17.5)


def test_a_base_gives_what_is_not_uploaded():
    base = sound(read(scenario="beta = 1", absences="actor,from,to\nÉlectricien,1,2"))
    changed = sound(read_project([upload("x.csv", "task,Soudure\nT1,3")], base=base))
    assert (changed.tasks, changed.absences) == (base.tasks, base.absences)
    assert (changed.loads[0].hours, changed.scenario.beta) == (3, 1)
    assert sound(read_project(uploads(), base=base)) == EXPECTED
    smaller = read_project([upload("skills.csv", "actor,Câblage,Soudure\nAide,1,1")], base=base)
    assert sound(smaller).absences == ()
    assert "Électricien is no longer in the team" in told(smaller.notices)


@pytest.mark.skipif(not SHARED.is_dir(), reason="the reference cases are not beside the checkout")
def test_the_reference_cases_and_the_papers_table():
    folders = [path.parent for path in SHARED.glob("cases/*/*/tasks.csv")]
    assert folders
    for folder in folders:
        rows = len((folder / "tasks.csv").read_text().splitlines()) - 1
        assert len(sound(read_path(folder)).tasks) == rows
    paper = (SHARED / "paper.md").read_text(encoding="utf-8")
    table = paper[paper.index("**Tableau 1** :") : paper.index("Dans ce **Tableau 1**")]
    found = sound(read(efficiencies=table, loads="task,K4\nT1,1"))
    assert (len(found.actors), found.actor["2"].theta) == (5, {"K1": 1, "K4": 0.5})


def test_a_lone_skill_may_be_called_k():
    made = sound(read(loads="task,K\nT1,5\n", efficiencies="actor,K\nA,0.5\n"))
    assert (made.load["T1", "K"].hours, made.actor["A"].theta) == (5, {"K": 0.5})
