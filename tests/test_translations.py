"""Every sentence that the source can say has its French, and nothing else is in the catalogue."""

import ast
import re
from datetime import date
from pathlib import Path
from string import Formatter

import pytest

import flexdash
from flexdash.text import LANGUAGES, Message, Translator
from flexdash.text.translator import catalogue

SOURCE = Path(flexdash.__file__).parent
TRANSLATED = [language for language in LANGUAGES if language != "en"]


def first_arguments():
    for path in SOURCE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and node.args:
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
                if name in ("Message", "say"):
                    yield path, node.args[0]


def templates():
    found = {arg.value: path for path, arg in first_arguments() if isinstance(arg, ast.Constant)}
    for path in SOURCE.rglob("*.jinja"):
        texts = re.findall(r'say\(\s*"([^"]*)"', path.read_text(encoding="utf-8"))
        found |= dict.fromkeys(texts, path)
    return found


def field_names(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


@pytest.mark.parametrize("language", TRANSLATED)
def test_no_translation_is_missing(language):
    known = catalogue(language)
    missing = [
        f"{path.relative_to(SOURCE)}: {t}" for t, path in templates().items() if t not in known
    ]
    assert not missing, "\n".join(missing)


@pytest.mark.parametrize("language", TRANSLATED)
def test_no_translation_is_left_over(language):
    assert sorted(catalogue(language).keys() - templates().keys()) == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_translations_keep_their_fields(language):
    changed = [k for k, v in catalogue(language).items() if field_names(k) != field_names(v)]
    assert changed == []


def test_no_template_is_built_at_run_time():
    built = (ast.JoinedStr, ast.BinOp)
    assert [f"{p}:{arg.lineno}" for p, arg in first_arguments() if isinstance(arg, built)] == []


def test_numbers_money_and_dates_follow_the_language():
    values = {"n": 1234.5, "m": 1234.5, "p": 0.004, "d": date(2027, 3, 1), "k": 0}
    message = Message("{n}|{m:money}|{p:percent}|{d}|{k:a|b}", **values)
    assert str(message) == "1,234.5|€1,234|0.4\xa0%|1 Mar 2027|0 b"
    assert Translator("fr")(message) == "1\u202f234,5|1\u202f234\xa0€|0,4\xa0%|1 mars 2027|0 a"


def test_users_text_is_never_read_as_a_template():
    assert str(Message("Task {task}", task="{task} {0.__class__}")) == "Task {task} {0.__class__}"
