"""What is written reads back identically, and no bytes at all can raise."""

import io
import zipfile
from dataclasses import replace
from datetime import date

import pandas as pd
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Absence, Actor, Link, Load, Project, Replan, Task
from flexdash.domain.scenario import Scenario
from flexdash.inputs import (
    TABLES,
    csv_bytes,
    project_files,
    project_frames,
    project_workbook,
    project_zip,
    read_frames,
    read_plan,
    read_project,
)
from flexdash.inputs.files.cells import one_line, tidy
from flexdash.inputs.values.names import skill_name
from tests.builders import actor, project, task
from tests.inputs.files import CLEAN, EXPECTED, places, sound, told, upload, uploads

SEEDED = settings(
    derandomize=True, database=None, deadline=None, max_examples=80,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
AWKWARD = [
    *"AB1-=+@'\",;|#{<%", " ", "FS", "SS+1", "007", "1.10", "NA", "Total", "task", "actor", "skill",
    "name", "hours", "cost", "none", "(h)", "---", "_x0041_", "é", "sep=", "<r>", "</r>",
]  # fmt: skip
TEXT = st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=3).map("".join) | st.text(max_size=5)
NAMES = TEXT.map(lambda text: one_line(tidy(text)))
AMOUNTS = st.floats(0, 1e7) | st.sampled_from([1.234, 12.345, 1000.0, 0.1 + 0.2])
DATES = st.dates(date(1900, 1, 1), date(2200, 12, 31))
WHENS = st.none() | st.integers(0, 5000) | DATES
SCENARIOS = st.fixed_dictionaries(
    {},
    optional={
        "theta_min": st.floats(0, 1),
        "storage_cost": st.floats(-1e7, 1e7),
        "max_days": st.none() | st.integers(0, 5000),
        "headcount_rule": st.booleans(),
        "start_rule": st.just("earliest"),
        "start_date": st.none() | DATES,
        "working_weekdays": st.sampled_from([(), ("mon", "sat")]),
        "closures": st.lists(DATES, max_size=3),
    },
).map(lambda values: Scenario(**values))


def ids(least):
    return st.lists(NAMES.filter(bool), min_size=least, max_size=4, unique_by=str.casefold)


def some(items):
    return st.lists(st.sampled_from(items), unique=True).map(tuple) if items else st.just(())


@st.composite
def projects(draw):
    task_ids, actor_ids = draw(ids(1)), draw(ids(0))
    skills = [skill for skill in draw(ids(0)) if skill == skill_name(skill)]
    actors, tasks = [], []
    for name in actor_ids:
        theta = tuple((skill, draw(st.floats(0, 1))) for skill in skills)
        terms = [draw(st.none() | AMOUNTS), *(draw(AMOUNTS) for _ in range(3))]
        actors.append(
            Actor(name, tuple(x for x in theta if x[1]), *terms, draw(st.none() | AMOUNTS))
        )
    for index, name in enumerate(task_ids):
        low, standard, high = sorted(draw(st.integers(0, 5000)) for _ in range(3))
        kinds, lags = st.sampled_from(["FS", "SS", "FF", "SF"]), st.integers(-2, 2)
        links = tuple(Link(x, draw(kinds), draw(lags)) for x in draw(some(task_ids[:index])))
        more = draw(NAMES), draw(WHENS), draw(WHENS), draw(WHENS), draw(some(actor_ids))
        tasks.append(Task(name, standard, low, high, links, *more, draw(NAMES), draw(AMOUNTS)))
    held = [skill for skill in skills if any(skill in actor.theta for actor in actors)]
    loads = [
        Load(t.id, skill, draw(AMOUNTS) or 1.0, draw(st.none() | AMOUNTS), draw(some(actor_ids)))
        for t in tasks
        for skill in draw(some(held if t.max_duration else []))
    ]
    away = [Absence(name, day, day) for name in actor_ids if (day := draw(WHENS)) is not None]
    tables = map(tuple, (tasks, loads, actors, skills, away))
    return Project(*tables, None, draw(SCENARIOS), draw(st.sampled_from(["", "GBP", "CLP"])))


@SEEDED
@given(projects())
@example(project([task("A", 1)], actors=[actor("actor", {"Weld (M)": 1})]))
@example(project([task("A", 1)], actors=[actor("A", {"Steel 5 %": 0.5, "(h)": 1})]))
@example(project([task("A", 0)], actors=[actor("-", {}), actor("A;", {})]))
@example(project([task("Total", 1)], actors=[actor("A", {";task;hours": 1, "Cost": 1})]))
def test_every_form_reads_back(written):
    for files in (
        project_files(written),
        {"p.zip": project_zip(written)},
        {"p.xlsx": project_workbook(written)},
    ):
        found = sound(read_project([upload(*file) for file in files.items()]))
        assert (found, found.scenario.given) == (written, written.scenario.given)
    assert sound(read_frames(project_frames(written), written, written.scenario)) == written
    assert sound(read_project([], base=written)) == written


def undated(workbook):
    """A workbook holds the time of its making, which would change the examples from run to run."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(out, "w") as new:
        for name in sorted(set(old.namelist()) - {"docProps/core.xml"}):
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return out.getvalue()


WHOLE = [
    project_zip(EXPECTED),
    undated(project_workbook(EXPECTED)),
    *map(str.encode, CLEAN.values()),
]


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(WHOLE))
    start = draw(st.integers(0, len(data)))
    patch = draw(st.binary(max_size=4) | TEXT.map(lambda text: text.encode(errors="replace")))
    return data[:start] + patch + data[start + draw(st.integers(0, 40)) :]


@SEEDED
@given(damaged() | st.binary(), st.sampled_from(["tasks.csv", "x", "a.toml", "a.xml", "a.json"]))
def test_any_bytes_give_a_result_or_problems(data, name):
    reading = read_project([upload(name, data), *uploads(tasks=None)])
    assert (reading.project is None) == bool(told(reading.problems))
    plan = read_plan([upload(name, data)], EXPECTED, Scenario())
    assert (plan.plan is None) == bool(told(plan.problems))


def test_text_is_never_a_formula():
    assert csv_bytes(["=a"], [["@b", -1.5, "-c", None]]) == b"\xef\xbb\xbf'=a\r\n'@b,-1.5,'-c,\r\n"
    data = project_workbook(project([task("=1+1", 1), task("<r>&</r>", 2)]))
    assert CalamineWorkbook.from_object(io.BytesIO(data)).get_sheet_by_index(0).to_python() == [
        ["task", "duration", "min_duration", "max_duration"],
        ["=1+1", 1, 1, 1],
        ["<r>&</r>", 2, 2, 2],
    ]


def test_what_says_nothing_is_left_out_of_files_but_not_of_frames():
    files, frames = project_files(EXPECTED), project_frames(EXPECTED)
    assert list(files) == ["tasks.csv", "loads.csv", "efficiencies.csv"]
    assert files["loads.csv"].decode("utf-8-sig").splitlines() == CLEAN["loads"].splitlines()
    assert tuple(frames) == TABLES
    assert frames["loads"].iloc[0].tolist() == ["T1", "Câblage", "12.5", "", "", "", ""]


def test_edited_frames_are_checked():
    frames = project_frames(EXPECTED)
    added = pd.DataFrame([{"task": "T4", "duration": "1 wk"}, {"task": None}])
    frames["tasks"] = pd.concat([frames["tasks"], added])
    assert sound(read_frames(frames, EXPECTED, Scenario())).task["T4"] == task("T4", 5)
    frames["loads"].loc[1, "hours"] = "many"
    assert places(read_frames(frames, EXPECTED, Scenario()).problems) == [
        ("loads", 2, "hours", "many")
    ]


def test_a_replan_is_kept_while_it_fits():
    past = Plan((Window("T1", 0, 5),), (Work("Soudeur", "T1", "Câblage", 0, 5),))
    base = replace(EXPECTED, replan=Replan(1, past))
    frames = project_frames(base)
    assert sound(read_frames(frames, base, Scenario())) == base
    reading = read_frames(frames | {"loads": frames["loads"][1:]}, base, Scenario())
    assert sound(reading).replan is None
    assert "replanning was ended" in told(reading.notices)
