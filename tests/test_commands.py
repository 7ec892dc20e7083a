"""The command line and the Python API, as scripts use them."""

import csv
import json
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

import flexdash
from docs import parameters
from flexdash.cli import main
from flexdash.domain.audit import RULES
from flexdash.export.formats import FORMATS
from tests.browser_helpers import ROOT

TEACHING = ROOT / "sample_data" / "teaching"


@pytest.fixture
def run(capsys):
    def call(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return call


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(TEACHING, tmp_path / "project")


def test_solve_prints_json_alone_on_standard_output(run):
    code, out, _ = run("solve", TEACHING, "--set", "beta=8", "--json", "--time-limit", 100)
    assert (code, json.loads(out)["costs"]["F1"]) == (0, pytest.approx(9885))


def test_solve_writes_every_format(run, tmp_path):
    paths = [tmp_path / f"plan.{extension}" for extension in FORMATS]
    outs = [f"--out={path}" for path in paths]
    code, _, err = run("solve", TEACHING, *outs)
    assert (code, "Calendar entries need dates" in err, paths[0].exists()) == (2, True, False)
    code, out, _ = run("solve", TEACHING, "--time-limit", 100, "--set=start_date=2027-03-01", *outs)
    assert (code, "€10,159" in out) == (0, True)
    assert all(path.stat().st_size > 500 for path in paths)


def test_check_audits_and_prices_a_plan_under_its_own_parameters(run, tmp_path):
    plan = tmp_path / "plan.json"
    run("solve", TEACHING, "--set", "beta=8", "--time-limit", 100, "--out", plan)
    code, out, err = run("check", TEACHING, plan)
    assert (code, "9885.00" in out, "β = 8" in err) == (0, True, True)
    code, out, _ = run("check", TEACHING, plan, "--set", "max_day_hours=4")
    assert (code, "equation 10" in out) == (1, True)


def test_a_plan_cannot_relax_a_rule_that_the_project_sets(run, folder):
    run("solve", folder, "--iterations", 2, "--out", folder / "plan.json")
    (folder / "scenario.toml").write_text("max_day_hours = 4")
    assert run("check", folder, folder / "plan.json")[0] == 1


def test_check_staffs_a_schedule(run, tmp_path):
    (tmp_path / "mine.csv").write_text(
        "task,start,duration\nT1,0,6\nT2,6,6\nT3,2,5\nT4,12,6\nT5,18,1"
    )
    code, out, _ = run("check", TEACHING, tmp_path / "mine.csv")
    assert (code, "keeps every rule" in out) == (0, True)


def test_proven_infeasible_is_3_and_none_found_is_4(run):
    code, out, err = run("solve", TEACHING, "--set", "max_days=3", "--json", "--time-limit", 100)
    assert (code, json.loads(out)["status"], "To mend it" in err) == (3, "infeasible", True)
    assert run("solve", TEACHING, "--iterations", 0)[0] == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "nowhere"], "nowhere: There is no such file"),
        (["solve", "sample:nothing"], "workshop, teaching, shutdown"),
        (["solve", TEACHING, "--set", "betta=1"], "Did you mean “beta”?"),
        (["solve", TEACHING, "--set", "beta"], "NAME=VALUE"),
        (["solve", TEACHING, "--time-limit", "nan"], "above 0"),
        (["solve", TEACHING, "--iterations", -1], "0 or more"),
        (["solve", TEACHING, "--out", "plan.pdf"], ".xlsx"),
        (["solve", TEACHING, "--out", "no/such/plan.json"], "cannot be written"),
        (["check", TEACHING, "nowhere.json"], "no such file"),
        (["check", TEACHING, "--set", "holiday_country=FR"], "start_date"),
        (["check", TEACHING, "--set", "theta_min=7", "--language", "fr"], "Indiquez un nombre"),
        (["sweep", TEACHING, "--vary", "beta=1,x"], "beta cannot take this value"),
    ],
)
def test_bad_input_is_2_with_a_message(run, arguments, message):
    code, out, err = run(*arguments)
    assert (code, out) == (2, "")
    assert message in err


def test_sweep_prints_a_row_per_scenario_in_the_order_asked(run):
    code, out, _ = run(
        "sweep",
        TEACHING,
        "--vary",
        "beta=8,5",
        "--vary",
        "max_days=30,3",
        "--csv",
        "--time-limit",
        100,
    )
    rows = list(csv.DictReader(out.splitlines()))
    assert code == 0
    assert [(r["beta"], r["max_days"], r["status"], r["duration"]) for r in rows] == [
        ("8", "30", "optimal", "18"),
        ("8", "3", "infeasible", ""),
        ("5", "30", "optimal", "17"),
        ("5", "3", "infeasible", ""),
    ]
    assert float(rows[2]["F3"]) == pytest.approx(199.2)


def test_a_scenario_changes_only_what_it_names(folder):
    (folder / "scenario.toml").write_text("max_day_hours = 9\nbeta = 0")
    result = flexdash.solve(flexdash.load(folder), flexdash.Scenario(beta=5), iterations=4)
    assert (result.scenario.beta, result.scenario.max_day_hours) == (5, 9)
    assert result.work.groupby(["actor", "day"]).hours.sum().max() <= 9 + 1e-6


def test_a_result_with_no_plan_says_why():
    result = flexdash.solve(
        flexdash.load(TEACHING),
        flexdash.Scenario(max_days=3),
        100,
        on_progress=lambda r: r.objective,
    )
    assert (result.status, len(result.reasons), bool(result.fixes)) == ("infeasible", 1, True)
    with pytest.raises(ValueError, match="hard deadline is 3"):
        _ = result.tasks


def test_the_api_does_not_import_streamlit():
    script = (
        "import sys, flexdash; r = flexdash.solve(flexdash.load('sample:teaching'), iterations=2);"
        "r.tasks, r.crews, r.weekly_hours, r.actor_gantt(), r.cost_chart(), r.flexibility_chart();"
        "print('streamlit' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "False\n"


def test_the_notebook_runs():
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": ROOT}}).execute()
    assert "optimal" in notebook.cells[1].outputs[0].data["text/plain"]


def test_the_docs_name_every_parameter_rule_and_public_name():
    assert parameters.PAGE.read_text(encoding="utf-8") == parameters.page()
    for page, names in (("model", RULES), ("commands-and-python", flexdash.__all__)):
        text = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")
        assert [name for name in names if f"`{name}" not in text] == []


def test_a_results_figures_tables_and_charts_agree():
    result = flexdash.solve(flexdash.load(TEACHING), time_limit=100)
    # 9,585 + 375 + 199.20, as in the equations' worked example.
    assert result.real_cost == pytest.approx(10_159.2)
    assert result.objective == pytest.approx(result.real_cost - result.costs["F4"])
    assert (result.duration, result.contract_days, result.gap < 1e-4) == (17, 10, True)
    assert result.weekly_hours.hours.sum() == pytest.approx(result.work.hours.sum())
    bars = [days for trace in result.gantt().data if trace.type == "bar" for days in trace.x]
    assert sorted(bars) == sorted(result.tasks.duration)
    (drawn,) = result.flexibility_chart().to_dict()["datasets"].values()
    assert {row["row"]: row["value"] for row in drawn} == result.residual_flexibility


def test_weeks_in_the_files_follow_the_week_that_is_set(run, folder):
    (folder / "tasks.csv").write_text("task,duration\nT1,2 wks\nT2,1\nT3,1\nT4,1\nT5,1")
    assert "contract is 8 days" in run("check", folder, "--set", "days_per_week=4")[1]


def test_a_question_prints_the_option_that_answers_it(run, tmp_path):
    plan = tmp_path / "plan.csv"
    plan.write_text("Task,Days,Start\nCut,1,01/03/2027\n")
    code, _, told = run("check", plan)
    assert code == 2
    assert "--answer tasks.dates=day-first" in told
    code, _, told = run("check", plan, "--answer", "tasks.dates=day-first")
    assert code == 0
    assert "1 Mar 2027" in told
    with pytest.raises(flexdash.InputError, match=r'answers={"tasks.dates": "month-first"}'):
        flexdash.load(plan)
    with pytest.warns(UserWarning, match="no hours"):
        assert flexdash.load(plan, {"dates": "month-first"}).scenario.start_date.month == 1
    plan.write_text("Task,Days,Deadline\nCut,1,2027-03-01\n")
    assert "--set start_date=" in run("check", plan)[2]


def test_a_crash_is_not_taken_for_violations(run, monkeypatch):
    monkeypatch.setattr("flexdash.cli.check.contract_days", None)
    assert run("check", TEACHING)[0] == 70


def test_the_api_refuses_what_it_would_misread():
    made = flexdash.load(TEACHING)
    with pytest.raises(flexdash.InputError, match="must be a list"):
        flexdash.sweep(made, {"beta": "10"})
    with pytest.raises(TypeError, match=r"flexdash\.load"):
        flexdash.solve("sample:teaching")
    with pytest.raises(ValueError, match="en, fr"):
        flexdash.solve(made, iterations=1).save("report.html", language="de")


def test_sweep_prints_plain_words_unless_asked_for_csv(run):
    _, out, _ = run("sweep", TEACHING, "--vary", "max_days=30,3", "--time-limit", 100)
    headings, possible, impossible = out.splitlines()
    assert ("Real cost" in headings, "€10,159" in possible) == (True, True)
    assert "proven impossible" in impossible


def test_solve_says_what_the_best_score_passed_over(run, tmp_path):
    # 35 h at 30 cost 1,050. Ending a day late, in a third week, adds 1 % and much spare time.
    tables = {"tasks": "duration\nT,5", "loads": "skill,hours\nT,k,35"}
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(f"task,{text}")
    (tmp_path / "efficiencies.csv").write_text("actor,k\nA,1")
    code, out, _ = run("solve", tmp_path, "--iterations", 20)
    assert (code, "less and is 6 days shorter was passed over" in out) == (0, True)
