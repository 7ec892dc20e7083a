"""The frame around every page: navigation, the sidebar, and messages."""

from functools import partial
from pathlib import Path

import streamlit as st

from flexdash.ui import sidebar
from flexdash.ui.importing import intake_feedback, uploads
from flexdash.ui.markup import bullets, md, show_problems
from flexdash.ui.state import services
from flexdash.ui.state.session import Session, this_session, wished_translator
from flexdash.ui.views import compare, data, explore, hand_over, learn, plan, what_if, why

_ASSETS = Path(__file__).parent / "assets"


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
    say = session.say
    views = {
        "plan": (say("Plan"), plan),
        "compare": (say("Compare"), compare),
        "explore": (say("Explore"), explore),
        "why": (say("Why this plan"), why),
        "what-if": (say("What if"), what_if),
        "data": (say("Data"), data),
        "learn": (say("Learn"), learn),
        "hand-over": (say("Hand over"), hand_over),
    }
    pages = [
        st.Page(partial(view.show, session), title=title, url_path=path, default=view is plan)
        for path, (title, view) in views.items()
    ]
    page = st.navigation(pages, position="top")
    session.take_moves()
    uploads.apply(session)
    session.refresh()
    with st.sidebar:
        sidebar.show(session)
    # One container, so that a message does not shift, and so redraw, everything below it.
    with st.container():
        _messages(session, page.url_path == "data")
    page.run()
    session.save()


def _sign_in() -> None:
    """A button, since an automatic redirect would loop when the provider refuses someone."""
    say = wished_translator()
    st.header(say("This server asks who you are."), anchor=False)
    st.button(say("Sign in"), type="primary", icon=":material/login:", on_click=st.login)


def _messages(session: Session, on_data_page: bool) -> None:
    say = session.say
    show_problems(session.problems, say)
    if session.store_problems:
        advice = say(
            "The page keeps working. To keep your work, download the study from Hand over."
        )
        st.warning(f"{bullets(p.describe(say) for p in session.store_problems)}\n\n{md(advice)}")
    intake_feedback.show(session)
    if not on_data_page and data.has_refused_edits(session):
        st.warning(md(say("Some edits on the Data page were refused, and are not in this plan.")))
