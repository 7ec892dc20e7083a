"""Put a chart on the page."""

from collections.abc import Callable
from functools import lru_cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import msgspec
import streamlit as st
from streamlit import runtime
from streamlit.components import v1, v2

from flexdash.charts import timeline
from flexdash.charts.style import Spec
from flexdash.text import Translator

_SCRIPT = (Path(__file__).parents[1] / "assets" / "plotly_view.js").read_text(encoding="utf-8")
_LIBRARY_FOLDER = str(files("plotly") / "package_data")
_LIBRARY_FILE = f"plotly.min.js?v={version('plotly')}"


def show_chart(spec: Spec, stretch: bool = True) -> None:
    st.vega_lite_chart(spec=spec, width="stretch" if stretch else "content")


@lru_cache(maxsize=1)
def _components(server: object) -> tuple[str, Callable[..., object]]:
    """The address of Plotly's script, and the view. Declared once for each server."""
    served = v1.declare_component("plotly", path=_LIBRARY_FOLDER)
    view = v2.component("plotly_view", js=timeline.SCRIPT + _SCRIPT, isolate_styles=False)
    return f"component/{served.name}/{_LIBRARY_FILE}", view


def show_gantt(figure: Spec, key: str, say: Translator) -> None:
    """`st.plotly_chart` would discard the chart at each change, flash, and draw it three times."""
    library, view = _components(runtime.get_instance())
    words = {
        "Download plot as a PNG": say("Download as a picture"),
        "Zoom": say("Zoom"),
        "Pan": say("Pan"),
        "Description": say(
            "Gantt chart. Plus and minus zoom, the arrows move, and 0 shows everything. The Tables "
            "tab of the Plan page has the same plan as text."
        ),
        "Everything": say("Show everything"),
        "Fullscreen": say("Fullscreen"),
    }
    data = {
        "library": library,
        "figure": msgspec.json.encode(figure).decode(),
        "name": key,
        "words": words,
        "height": figure["layout"]["height"],
    }
    view(key=key, data=data)
