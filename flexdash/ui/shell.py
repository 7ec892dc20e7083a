"""The frame around every page: navigation, the sidebar, and messages."""

from functools import partial
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

from flexdash.ui import sidebar
from flexdash.ui.editing.editor import has_refused_edits
from flexdash.ui.importing import step, uploads
from flexdash.ui.markup import bullets, md, show_problems
from flexdash.ui.state import services
from flexdash.ui.state.address import wished_translator
from flexdash.ui.state.session import Session, this_session
from flexdash.ui.views import (
    compare,
    data,
    explore,
    hand_over,
    learn,
    new_project,
    plan,
    what_if,
    why,
)

_ASSETS = Path(__file__).parent / "assets"
_FOR_READERS = ("plan", "compare", "hand-over", "why")


def show() -> None:
    # A Material icon here would be fetched from Google.
    st.set_page_config("flexdash", str(_ASSETS / "icon.svg"), "wide", 310)
    services.keep_replies_across_reruns()
    st.html(_ASSETS / "style.css")
    st.logo(str(_ASSETS / "logo.svg"), size="large")
    # Streamlit defines this only when the operator has set up its sign-in.
    if st.user.get("is_logged_in") is False:
        _sign_in()
        return
    session = this_session()
    page = st.navigation(_pages(session), position="top")
    if session.read_only and not session.saving.opened:
        show_problems(session.saving.problems, session.say)
        return
    session.take_moves()
    if not session.read_only:
        uploads.apply(session)
    session.refresh()
    with st.sidebar:
        sidebar.show(session)
    # On a phone Streamlit folds its bar away, so the style sheet shows these there.
    with st.container(horizontal=True, gap="xsmall", key="phone_links"):
        for path in _FOR_READERS[:3]:
            st.page_link(session.pages[path])
    # One container, so that a message does not shift, and so redraw, everything below it.
    with st.container():
        _messages(session, page.url_path == "data")
    # Files that cannot be used leave the last good plan in sight.
    if not step.is_open(session) or step.is_refusing(session):
        page.run()
    session.save()


def _pages(session: Session) -> dict[str, list[Page]]:
    """The way from data to a decision stands in the bar; the rest is under what it is for."""
    say = session.say
    groups = {
        "": {
            "plan": (say("Plan"), plan),
            "compare": (say("Compare"), compare),
            "data": (say("Data"), data),
            "hand-over": (say("Hand over"), hand_over),
            "new": (say("New project"), new_project),
        },
        say("Try changes"): {
            "what-if": (say("What if"), what_if),
            "explore": (say("Explore"), explore),
        },
        say("Understand"): {"why": (say("Why this plan"), why), "learn": (say("Learn"), learn)},
    }
    if session.read_only:
        groups = {
            "": {
                path: x
                for group in groups.values()
                for path, x in group.items()
                if path in _FOR_READERS
            }
        }
    session.pages = {
        path: st.Page(
            partial(view.show, session),
            title=title,
            url_path=path,
            default=view is plan,
            visibility="hidden" if view is new_project else "visible",
        )
        for group in groups.values()
        for path, (title, view) in group.items()
    }
    return {name: [session.pages[path] for path in group] for name, group in groups.items()}


def _sign_in() -> None:
    """A button, since an automatic redirect would loop when the provider refuses someone."""
    say = wished_translator()
    st.header(say("This server asks who you are."), anchor=False)
    st.button(say("Sign in"), type="primary", icon=":material/login:", on_click=st.login)


def _messages(session: Session, on_data_page: bool) -> None:
    say = session.say
    show_problems(session.problems, say)
    if session.saving.problems:
        advice = say(
            "The page keeps working. To keep your work, download the study from Hand over."
        )
        st.warning(f"{bullets(p.describe(say) for p in session.saving.problems)}\n\n{md(advice)}")
    if session.read_only:
        text = say("Read-only link. You can try the sliders: nothing is saved.")
        st.caption(f":material/lock: {md(text)}")
        return
    step.show(session)
    if not on_data_page and has_refused_edits(session):
        st.warning(md(say("Some edits on the Data page were refused, and are not in this plan.")))
