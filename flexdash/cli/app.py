"""`flexdash app`: start Streamlit with the settings that a checkout keeps in .streamlit/."""

import json
import os
import re
import tomllib
from argparse import Namespace
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from flexdash.cli.terminal import assignments
from flexdash.installed import STREAMLIT_CONFIG
from flexdash.text import Translator
from flexdash.workspace.sources import read_source

_SCRIPT = Path(__file__).parents[1] / "ui" / "script" / "dashboard.py"
_HOSTS = "STREAMLIT_SERVER_ALLOWED_HOSTS"


def _flags(settings: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """An operator's STREAMLIT_... variable wins over the packaged setting."""
    for key, value in settings.items():
        name = prefix + key
        variable = "STREAMLIT_" + re.sub(r"(?<=[a-z])(?=[A-Z])|\.", "_", name).upper()
        if isinstance(value, dict):
            yield from _flags(value, f"{name}.")
        elif variable not in os.environ:
            yield from (
                f"--{name}={item}" for item in (value if isinstance(value, list) else [value])
            )


def run(arguments: Namespace, _: Translator) -> int:
    from streamlit.web.cli import main

    if arguments.project:
        answers = dict(assignments(arguments.answer))
        read_source(arguments.project, answers)  # a fault is reported here, not in the browser
        os.environ["FLEXDASH_ANSWERS"] = json.dumps(answers)
        os.environ["FLEXDASH_PROJECT"] = arguments.project
    if hosts := os.environ.get(_HOSTS):  # Streamlit splits it at spaces only
        os.environ[_HOSTS] = hosts.replace(",", " ")
    flags = list(_flags(tomllib.loads(STREAMLIT_CONFIG.read_text(encoding="utf-8"))))
    if arguments.port is not None:
        flags.append(f"--server.port={arguments.port}")
    main(["run", str(_SCRIPT), *flags], prog_name="streamlit")
    return 0
