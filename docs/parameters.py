"""Write parameters.md from the declarations: `python -m docs.parameters`."""

from pathlib import Path

from flexdash.domain.scenario import PARAMETERS
from flexdash.text import ENGLISH

PAGE = Path(__file__).with_suffix(".md")
_HEAD = """# Parameters

Set them in the sidebar, in `scenario.toml`, with `--set NAME=VALUE`, or as
`Scenario(name=value)`. The first five are the sliders. The working-time defaults are French.

```toml
beta = 3
start_date = 2027-03-01
holiday_country = "FR"
closures = ["2027-05-07", "2027-08-02..2027-08-13"]
```

`contract_date` and `deadline_date` set `contract_days` and `max_days` to the working days up to
and including that date, and follow any change of the calendar. Of a date and its length, the one
set last wins, as `--set` does over `scenario.toml`. Given together, they must agree.

| Name | In the page | Default | Meaning | Values |
|---|---|---|---|---|
"""


def page() -> str:
    lines = []
    for name, parameter in PARAMETERS.items():
        unit = f", {parameter.unit}" if parameter.unit else ""
        default = ENGLISH.value(parameter.shown(parameter.default))
        cells = f"`{name}`", f"{parameter.title}{unit}", default, parameter.help, parameter.expected
        lines.append(f"| {' | '.join(map(str, cells))} |\n")
    return _HEAD + "".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
