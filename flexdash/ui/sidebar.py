"""The project, the five sliders, and the rest folded away."""

import html
from dataclasses import replace
from pathlib import Path

import streamlit as st

from flexdash.domain.edits import own_scenario
from flexdash.domain.scenario import CALENDAR, DATE_FOR, PARAMETERS, SLIDERS
from flexdash.text import LANGUAGES
from flexdash.ui.importing import uploads
from flexdash.ui.parts import rules_box
from flexdash.ui.parts.parameter_controls import key_showing, parameter_control
from flexdash.ui.state.session import Session
from flexdash.workspace.presets import PRESET_NAMES, PRESETS, preset_for, preset_of
from flexdash.workspace.samples import SAMPLES, sample_name, shown_title
from flexdash.workspace.study import MAX_NAME

_LAST_WORKSPACE = (Path(__file__).parent / "assets" / "last_workspace.js").read_text(
    encoding="utf-8"
)
_CALENDAR = (CALENDAR[0], *DATE_FOR.values(), *CALENDAR[1:])
_CURRENCIES = ("EUR", "USD", "GBP", "CHF", "CAD", "XOF", "MAD")


def show(session: Session) -> None:
    say = session.say
    if not session.read_only:
        _project_picker(session)
        _project_actions(session)
    _model_switch(session)
    for name in SLIDERS:
        parameter_control(session, name)
    if not session.read_only:
        with st.expander(say("Upload your own data"), icon=":material/upload:"):
            uploads.show_uploader(session)
    elsewhere = SLIDERS + _CALENDAR + rules_box.PARAMETERS_SHOWN
    others = [name for name in PARAMETERS if name not in elsewhere]
    for key, title, names in (
        ("calendar", say("Calendar"), _CALENDAR),
        ("rules", say("Working-time rules"), ()),
        ("more", say("More parameters"), others),
    ):
        folded = st.expander(title, key=f"open-{key}", on_change="rerun")
        with folded:
            for name in names if folded.open else ():
                parameter_control(session, name)
            if key == "rules" and folded.open:
                rules_box.show(session)
    current = session.current
    st.button(
        say("Reset parameters"),
        icon=":material/restart_alt:",
        type="tertiary",
        disabled=current.scenario == own_scenario(current.project, current.scenario),
        on_click=session.action(lambda: _reset(session)),
    )
    _language(session)
    if not session.read_only:
        _way_back(session)


def _reset(session: Session) -> None:
    project = session.current.project
    session.edit(project, own_scenario(project, session.current.scenario))
    session.own_values = {}


def _model_switch(session: Session) -> None:
    say, chosen = session.say, preset_of(session.current.scenario)
    key = key_showing(f"model-{say.language}", chosen)

    def switch(name: str | None) -> None:
        if name:
            session.set_parameters(**preset_for(name, session.current.project))

    st.segmented_control(
        say("Model"),
        [*PRESETS],
        default=chosen,
        required=True,
        format_func=lambda name: say(PRESET_NAMES[name]),
        key=key,
        on_change=session.on_change(key, switch, chosen),
        label_visibility="collapsed",
        width="stretch",
    )


def _project_picker(session: Session) -> None:
    """The open project, the visitor's other kept ones, and the samples."""
    say, chosen = session.say, sample_name(session.current.project) or ""
    kept = {f"kept:{name}": name for name in session.study.other_projects()}
    titles = {} if chosen else {"": session.title}
    for option, name in kept.items():
        title = session.study.note(name).project
        titles[option] = say("Kept: {name}", name=shown_title(title) if title else name)
    titles |= {name: say(title) for name, title in SAMPLES.items()}
    titles[chosen] = session.title
    # A new key makes the browser drop the labels it has.
    key = key_showing(f"project-{hash(tuple(titles.values()))}", chosen)

    def open_project(picked: str) -> None:
        if picked in SAMPLES:
            session.open_sample(picked)
        elif picked in kept:
            session.restore(kept[picked])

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


def _project_actions(session: Session) -> None:
    say = session.say

    def rename() -> None:
        session.study = session.study.retitle(st.session_state["project-name"])

    with st.container(horizontal=True, vertical_alignment="center", key="project_actions"):
        if page := session.pages.get("new"):
            st.page_link(page, icon=":material/add:")
        with (
            st.popover(say("Rename"), icon=":material/edit:", type="tertiary"),
            st.form("rename-project", clear_on_submit=True, border=False),
        ):
            st.text_input(say("New name of the project"), key="project-name", max_chars=MAX_NAME)
            st.form_submit_button(say("Rename the project"), on_click=session.action(rename))


def _language(session: Session) -> None:
    say, (left, right) = session.say, st.columns(2)

    def set_currency(code: str) -> None:
        session.say = replace(session.say, currency=code)

    codes = [*LANGUAGES]
    left.selectbox(
        say("Language"),
        codes,
        codes.index(say.language),
        LANGUAGES.__getitem__,
        "language",
        on_change=session.on_change("language", session.set_language, say.language),
        filter_mode=None,
    )
    named = say.currency, session.current.project.currency or say.currency
    codes, key = list(dict.fromkeys((*_CURRENCIES, *named))), key_showing("currency", say.currency)
    right.selectbox(
        say("Currency"),
        codes,
        codes.index(say.currency),
        key=key,
        on_change=session.on_change(key, set_currency, say.currency),
        help=say("A label only: no amount is converted."),
        filter_mode=None,
    )


def _way_back(session: Session) -> None:
    """A link to the last workspace worked in from this browser, for those who kept no bookmark."""
    has_work = bool(session.study.kept) or not sample_name(session.current.project)
    label = html.escape(session.say("Reopen my last workspace"))
    facts = f'data-own="{session.saving.workspace}" data-used="{int(has_work)}"'
    link = f'<a id="last-workspace" {facts} hidden>{label}</a>'
    st.html(f"{link}<script>{_LAST_WORKSPACE}</script>", unsafe_allow_javascript=True)
