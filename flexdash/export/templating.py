"""Fill the HTML templates. Every value is escaped."""

from functools import cache
from pathlib import Path

import jinja2


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )


def render(template: str, /, **values: object) -> str:
    return _environment().get_template(template).render(values)
