"""The project, the five sliders, and the rest folded away."""

import html
from pathlib import Path

import streamlit as st

from flexdash.domain.scenario import PARAMETERS, SLIDERS
from flexdash.text import LANGUAGES, Translator
from flexdash.ui.importing import uploads
from flexdash.ui.parts.parameter_controls import key_showing, parameter_control
from flexdash.ui.state.session import CURRENCIES, Session
from flexdash.workspace.samples import SAMPLES, sample_name

_LAST_WORKSPACE = (Path(__file__).parent / "assets" / "last_workspace.js").read_text(
    encoding="utf-8"
)
_CALENDAR = (
    "start_date",
    "contract_date",
    "deadline_date",
    "working_weekdays",
    "holiday_country",
    "closures",
    "extra_working_days",
)


def show(session: Session) -> None:
    say = session.say
    _project_picker(session)
    for name in SLIDERS:
        parameter_control(session, name)
    with st.expander(say("Upload your own data"), icon=":material/upload:"):
        uploads.show_uploaders(session)
    others = [name for name in PARAMETERS if name not in SLIDERS + _CALENDAR]
    for key, title, names in (
        ("calendar", say("Calendar"), _CALENDAR),
        ("more", say("More parameters"), others),
    ):
        folded = st.expander(title, key=f"open-{key}", on_change="rerun")
        with folded:
            for name in names if folded.open else ():
                parameter_control(session, name)
    current = session.current
    st.button(
        say("Reset parameters"),
        icon=":material/restart_alt:",
        type="tertiary",
        disabled=current.scenario == current.project.scenario,
        on_click=session.action(lambda: _reset(session)),
    )
    _language(session)
    _way_back(session)


def _reset(session: Session) -> None:
    session.edit(session.current.project, session.current.project.scenario)
    session.own_values = {}


def _project_picker(session: Session) -> None:
    """The open project, the visitor's other kept ones, and the samples."""
    say, chosen = session.say, sample_name(session.current.project) or ""
    kept = {f"kept:{name}": name for name in session.study.other_projects()}
    titles = {} if chosen else {"": session.title}
    titles |= {option: say("Kept: {name}", name=name) for option, name in kept.items()}
    titles |= {name: say(title) for name, title in SAMPLES.items()}
    # A new key makes the browser drop the labels it has.
    key = key_showing(f"project-{hash(tuple(titles.values()))}", chosen)

    def open_project(picked: str) -> None:
        if picked in SAMPLES:
            session.open_sample(picked)
        elif solution := session.study.kept.get(kept.get(picked, "")):
            session.switch_to(solution, kept[picked])

    st.selectbox(
        say("Project"),
        [*titles],
        [*titles].index(chosen),
        format_func=titles.__getitem__,
        key=key,
        help=say("The samples are invented."),
        filter_mode=None,
        on_change=session.on_change(key, open_project, chosen),
    )


def _language(session: Session) -> None:
    say, (left, right) = session.say, st.columns(2)

    def change() -> None:
        session.say = Translator(st.session_state["language"], st.session_state["currency"])

    codes = [*LANGUAGES]
    left.selectbox(
        say("Language"),
        codes,
        codes.index(say.language),
        LANGUAGES.__getitem__,
        "language",
        on_change=change,
        filter_mode=None,
    )
    right.selectbox(
        say("Currency"),
        CURRENCIES,
        CURRENCIES.index(say.currency),
        key="currency",
        on_change=change,
        help=say("A label only: no amount is converted."),
        filter_mode=None,
    )


def _way_back(session: Session) -> None:
    """A link to the last workspace worked in from this browser, for those who kept no bookmark."""
    has_work = bool(session.study.kept) or not sample_name(session.current.project)
    label = html.escape(session.say("Reopen my last workspace"))
    facts = f'data-own="{session.workspace}" data-used="{int(has_work)}"'
    link = f'<a id="last-workspace" {facts} hidden>{label}</a>'
    st.html(f"{link}<script>{_LAST_WORKSPACE}</script>", unsafe_allow_javascript=True)
