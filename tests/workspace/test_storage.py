"""Study files and workspaces: nothing is lost, and what is damaged says so."""

import json
import math
import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import holidays
import pytest

from flexdash.analysis.rules_applied import unusual_rules
from flexdash.domain import calendar
from flexdash.domain.audit import audit
from flexdash.domain.problems import InputError
from flexdash.inputs import Upload, read_plan
from flexdash.jobs.exploration import Exploration
from flexdash.workspace.store import Store, StoreError, is_workspace_id, new_workspace_id
from flexdash.workspace.study import MAX_KEPT, Study
from flexdash.workspace.study_file import plans_left_out, read_study, study_bytes
from flexdash.workspace.table_edits import Draft

FIXTURES = Path(__file__).parents[1] / "fixtures"
STUDY_FILE = (FIXTURES / "study-1.flexdash").read_bytes()
STUDY = read_study(STUDY_FILE, "study")
BLANK = Study(replace(STUDY.current, plan=None))


def is_the_version_1_study(study):
    base, replanned, impossible = study.kept.values()
    assert (study.title, list(study.kept)) == ("Version 1", ["Base", "Replanned", "Impossible"])
    assert (base.status, round(base.objective, 2)) == ("optimal", 1397.24)
    assert str(base.scenario.closures[0][0]) == "2027-03-12"
    assert (base.project.task["B"].links[0].lag, str(base.project.task["B"].deadline)) == (
        -1,
        "2027-03-31",
    )
    assert base.project.load["B", "y"].only_actors == ("Fitter",)
    assert (replanned.project.replan.day, len(replanned.project.absences)) == (2, 2)
    assert impossible.status == "infeasible"
    return True


def test_a_version_1_study_opens():
    assert is_the_version_1_study(STUDY)


def test_a_version_2_study_opens():
    base = read_study((FIXTURES / "study-2.flexdash").read_bytes(), "study").kept["Base"]
    scenario, first, mate = base.scenario, base.project.task["A"], base.project.actor["Mate"]
    assert (base.status, base.evaluation.costs.real) == ("optimal", pytest.approx(2364))
    assert (scenario.rules, scenario.departures) == ("fr-35h", {"max_day_hours": 9})
    assert (scenario.goal, scenario.hour_step, scenario.contract_days) == ("money", 0.25, 8)
    assert (first.phase, first.fixed_cost, base.project.currency) == ("Works > Frame", 250, "GBP")
    assert (mate.contract_hours, mate.weekly_pattern[2]) == (20, 4)
    assert (base.project.load["A", "x"].max_crew, base.before.worked_days) == (2, 10)


def test_a_plan_from_before_the_weekly_rest_opens_at_its_cost():
    study = read_study((FIXTURES / "study-1-seven-days.flexdash").read_bytes(), "study")
    assert (study.current.scenario.max_days_in_week, study.current.objective) == (7, 1302.5)
    assert "without a day of rest" in str(unusual_rules(study.current)[-1])
    assert STUDY.kept["Base"].scenario.max_days_in_week == 6


def test_a_version_1_database_opens(tmp_path):
    store = Store(Path(shutil.copy(FIXTURES / "workspaces-1.sqlite", tmp_path)))
    study, problems = store.load("w" * 32, BLANK)
    assert is_the_version_1_study(study)
    assert problems == []


def test_a_version_1_plan_opens():
    base = STUDY.kept["Base"]
    upload = Upload("plan.json", (FIXTURES / "plan-1.json").read_bytes())
    plan = read_plan([upload], base.project, base.scenario).plan
    assert plan == base.plan
    assert audit(base.project, base.scenario, plan) == []


def test_a_study_reads_back_whole(awkward):
    study = STUDY.keep("=é <b>", awkward)
    assert read_study(study_bytes(study), "study") == study


def edited(change):
    record = json.loads(STUDY_FILE)
    change(record)
    return json.dumps(record).encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a flexdash study"),
        (STUDY_FILE[:900], "not a flexdash study, or it is damaged"),
        (b"\x80\x04\x95", "not a flexdash study"),
        (edited(lambda r: r.update(format=99)), "newer flexdash"),
        (edited(lambda r: r["kept"]["Base"].update(bound=1e9)), "damaged"),
        (edited(lambda r: r["kept"]["Base"].update(project=9)), "damaged"),
        (edited(lambda r: r["projects"][0]["tasks"][0].update(max_duration=10**9)), "out of range"),
    ],
    ids=range(7),
)
def test_a_damaged_or_newer_study_gets_a_clear_message(data, message):
    with pytest.raises(InputError, match=message):
        read_study(data, "mine.flexdash")


def test_a_plan_that_fails_the_audit_is_left_out_and_its_data_opens():
    study = read_study(edited(lambda r: r["kept"]["Base"]["plan"]["work"].pop()), "study")
    base, (problem,) = study.kept["Base"], plans_left_out(study)
    assert (base.status, base.project) == ("unknown", STUDY.kept["Base"].project)
    assert problem.describe().startswith("Base: The saved plan breaks a rule")
    assert study.kept["Replanned"] == STUDY.kept["Replanned"]


def test_proofs_are_dropped_when_the_public_holidays_have_changed(monkeypatch):
    saved, country_holidays = study_bytes(STUDY), holidays.country_holidays

    def with_one_more(*arguments, **named):
        days = country_holidays(*arguments, **named)
        days[STUDY.current.scenario.start_date + timedelta(days=1)] = "A new holiday"
        return days

    monkeypatch.setattr(holidays, "country_holidays", with_one_more)
    monkeypatch.setattr(calendar, "_working_dates", calendar._WorkingDates)
    reopened = read_study(saved, "study").kept
    assert (reopened["Base"].bound, reopened["Impossible"].status) == (-math.inf, "unknown")


def test_a_workspace_that_two_tabs_overfilled_downloads_and_opens():
    study = replace(STUDY, kept={str(number): STUDY.current for number in range(MAX_KEPT + 2)})
    assert read_study(study_bytes(study), "study") == study


def test_random_damage_gives_a_study_or_a_message_and_nothing_else():
    rng, refused = random.Random(0), 0
    for _ in range(400):
        data = bytearray(STUDY_FILE)
        data[rng.randrange(len(data))] = rng.choice(b'019-"[]{},:ex\xff')
        try:
            read_study(bytes(data), "study")
        except InputError:
            refused += 1
    assert refused > 200


@pytest.fixture
def store(tmp_path):
    made = Store(tmp_path / "data" / "workspaces.sqlite")
    made.save("mine", STUDY, None)
    return made


def test_workspaces_are_apart_and_can_be_deleted(store):
    assert store.load("mine", BLANK) == (STUDY, [])
    assert store.load("yours", BLANK) == (BLANK, [])
    store.delete("mine")
    assert store.load("mine", BLANK) == (BLANK, [])
    assert b"Fitter" not in store.path.read_bytes()


def test_ids_are_long_and_not_kept_in_the_database(store):
    workspace = new_workspace_id()
    store.save(workspace, STUDY, None)
    assert is_workspace_id(workspace)
    assert not is_workspace_id("1")
    assert workspace.encode() not in store.path.read_bytes()


def test_two_tabs_do_not_undo_each_others_scenarios(store):
    store.save("mine", STUDY.keep("'; DROP TABLE scenarios; --", STUDY.current), STUDY)
    store.save("mine", STUDY.delete("Impossible").rename("Base", "First"), STUDY)
    assert list(store.load("mine", BLANK)[0].kept) == [
        "First",
        "Replanned",
        "'; DROP TABLE scenarios; --",
    ]


def test_two_tabs_that_choose_one_name_keep_both_scenarios(store):
    store.save("mine", STUDY.keep("New", STUDY.kept["Base"]), STUDY)
    assert "New (2)" in store.save("mine", STUDY.keep("New", STUDY.current), STUDY).kept
    assert store.load("mine", BLANK)[0].kept["New"] == STUDY.kept["Base"]


def test_data_that_another_tab_put_on_the_desk_is_kept(store, awkward):
    store.save("mine", replace(STUDY, current=awkward, title="Uploaded"), STUDY)
    moved = store.save("mine", replace(STUDY, current=STUDY.kept["Impossible"]), STUDY)
    assert store.load("mine", BLANK)[0].kept["Uploaded"] == awkward
    again = store.save("mine", replace(moved, current=STUDY.kept["Base"]), moved)
    assert list(again.kept) == [*STUDY.kept, "Uploaded"]


def test_a_plan_agreed_in_one_tab_is_not_replaced_from_another(store):
    seen = store.save("w", STUDY.with_all_notes(), None)
    store.save("w", seen.agree("Base"), seen)
    other = store.save("w", seen.improved({"Base": seen.kept["Replanned"]}), seen)
    for study in (other, store.load("w", BLANK)[0]):
        assert (study.kept["Base"], study.baseline) == (STUDY.kept["Base"], "Base")


def test_a_version_1_database_gains_drafts_and_links_and_loses_nothing(tmp_path):
    store, own = Store(Path(shutil.copy(FIXTURES / "workspaces-1.sqlite", tmp_path))), "w" * 32
    store.save_draft(own, "tables", b"typed")
    store.share(own)
    study, _ = store.load_shared(store.link(own), BLANK)
    assert is_the_version_1_study(study)
    assert study.with_all_notes().by_project() == {"Version 1": list(study.kept)}
    assert store.draft(own, "tables") == b"typed"


def test_a_version_2_database_opens(tmp_path):
    store, own = Store(Path(shutil.copy(FIXTURES / "workspaces-2.sqlite", tmp_path))), "w" * 32
    study, _ = store.load_shared(store.link(own), BLANK)
    assert is_the_version_1_study(study)
    assert study.baseline == "Base"
    assert (
        Draft.of(study.current.project, store.draft(own, "tables")).frames["loads"].iat[0, 2]
        == "many"
    )
    assert Exploration.from_bytes(store.draft(own, "sweep curve")).batch.solutions == [
        study.kept["Base"],
        None,
    ]


def test_a_read_only_id_opens_no_workspace_and_can_be_withdrawn(store):
    store.save("w", STUDY, None)
    store.share("w")
    link = store.link("w")
    assert link.encode() not in store.path.read_bytes()
    assert store.read(link) == ({}, [])
    store.delete(link)
    assert store.load_shared(link, BLANK)[0].kept.keys() == STUDY.kept.keys()
    store.stop_sharing("w")
    store.share("w")
    with pytest.raises(StoreError, match="withdrawn"):
        store.load_shared(link, BLANK)


def test_another_programs_database_is_left_alone(tmp_path):
    store = Store(tmp_path / "accounts.sqlite")
    run_sql(store, "CREATE TABLE accounts (name)")
    before = store.path.read_bytes()
    with pytest.raises(StoreError, match="another program"):
        store.save("mine", STUDY, None)
    assert store.path.read_bytes() == before


def run_sql(store, statement):
    with closing(sqlite3.connect(store.path)) as database, database:
        database.execute(statement)


def test_old_workspaces_are_forgotten(store):
    run_sql(store, "UPDATE workspaces SET visited = visited - 89 * 86400")
    store.forget_old()
    assert store.load("mine", BLANK)[0] == STUDY
    run_sql(store, "UPDATE workspaces SET visited = visited - 2 * 86400")
    store.forget_old()
    assert store.load("mine", BLANK)[0] == BLANK


def test_one_damaged_scenario_does_not_hide_the_others(store):
    run_sql(store, "UPDATE scenarios SET study = x'00' WHERE name = 'Base'")
    study, problems = store.load("mine", BLANK)
    assert (list(study.kept), problems[0].file) == (["Replanned", "Impossible"], "Base")


def test_a_current_case_that_cannot_be_read_is_not_overwritten(store):
    run_sql(store, "UPDATE scenarios SET study = CAST('from the future' AS BLOB) WHERE name = ''")
    store.save("mine", store.load("mine", BLANK)[0], None)
    assert b"from the future" in store.path.read_bytes()


def test_a_newer_database_is_left_alone(store):
    run_sql(store, "PRAGMA user_version = 99")
    with pytest.raises(StoreError, match="newer"):
        store.save("mine", BLANK, STUDY)


SAVE_A_LARGE_SCENARIO = """
import os, resource, signal, sqlite3, sys
from dataclasses import replace
from pathlib import Path
from flexdash.workspace.store import Store, StoreError

store, real = Store(Path(sys.argv[1])), sqlite3.connect
study = store.load("mine", None)[0]

def connect(*arguments, **settings):
    database = real(*arguments, **settings)
    database.execute("PRAGMA cache_size = 1")  # so that the file is written before the commit
    database.set_trace_callback(lambda sql: sql == "COMMIT" and os.kill(os.getpid(), 9))
    return database

if sys.argv[2] == "killed":
    sqlite3.connect = connect
else:
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
try:
    store.save("mine", replace(study.delete("Base"), title="x" * 1_000_000), study)
except StoreError:
    sys.exit(5)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")
@pytest.mark.parametrize(("fate", "code"), [("killed", -9), ("disk full", 5)])
def test_a_save_that_cannot_finish_loses_nothing(store, fate, code):
    command = [sys.executable, "-c", SAVE_A_LARGE_SCENARIO, store.path, fate]
    assert subprocess.run(command, cwd=FIXTURES.parents[1], check=False).returncode == code
    assert store.load("mine", BLANK) == (STUDY, [])
