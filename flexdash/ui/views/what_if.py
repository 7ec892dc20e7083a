"""Three questions about a real project: an absence, a replanning, and the user's own plan."""

from dataclasses import replace
from datetime import date

import streamlit as st

from flexdash.analysis.comparison import Comparison
from flexdash.domain.calendar import Calendar
from flexdash.domain.edits import with_absence
from flexdash.domain.project import Absence, Replan
from flexdash.ui.markup import md, sentences
from flexdash.ui.parts import affected, status
from flexdash.ui.parts.widgets import heading, headline, page_title
from flexdash.ui.state.session import Session
from flexdash.ui.views import own_plan

_LISTED_ABSENCES = 20


def show(session: Session) -> None:
    say = session.say
    page_title(say("What if"))
    status.show(session)
    with st.container():
        if session.current.plan:
            headline(session.current, say)
            _effect(session)
        affected.show(session, expanded=True)
    left, right = st.columns(2, border=True)
    with left:
        _absence(session)
    with right:
        _replan(session)
    with st.container(border=True):
        own_plan.show(session)


def _effect(session: Session) -> None:
    """The current plan against the one kept just before the last change made here."""
    name = st.session_state.get("what-if-before")
    if name in session.study.kept and name != session.kept_as:
        scenarios, own = session.scenarios(), session.name_on_screen
        st.info(
            sentences(Comparison(scenarios[name], session.current).summary(own, name), session.say)
        )


def _keep_before(session: Session, name: str) -> None:
    session.keep_current_once(name)
    session.live.near = None  # so that it is this very plan that the next stays close to
    st.session_state["what-if-before"] = session.kept_as


def _day_input(session: Session, label: str, key: str) -> int:
    calendar = Calendar.of(session.current.scenario)
    first = calendar.when(0)
    last = calendar.when(max(1, session.current.horizon))
    if isinstance(first, date) and isinstance(last, date):
        return calendar.day_from(
            st.date_input(label, first, first, last, key=f"{key}-{first}", format="YYYY-MM-DD")
        )
    return st.number_input(label, 0, max(1, session.current.horizon), key=key)


def _absence(session: Session) -> None:
    say, current = session.say, session.current
    heading(say("Someone is away"), say("Before and after are both kept, to compare."))
    name = st.selectbox(say("Person"), list(current.project.actor), key="away-person")
    left, right = st.columns(2)
    with left:
        first = _day_input(session, say("From day"), "away-from")
    days = right.number_input(say("Working days"), 1, 260, 10, key="away-days")

    def add() -> None:
        _keep_before(session, say("Before {actor} is away", actor=name))
        calendar = Calendar.of(current.scenario)
        away = with_absence(
            current.project, name, calendar.when(first), calendar.when(first + days - 1)
        )
        session.edit(away, current.scenario)
        session.keep_current_once(say("{actor} away", actor=name))
        st.toast(say("Both scenarios are on the Compare page."))

    st.button(say("Add this absence"), on_click=session.action(add), disabled=name is None)
    if absences := current.project.absences:
        with st.expander(say("{count:absence|absences} in this plan", count=len(absences))):
            for index, absence in list(enumerate(absences))[::-1][:_LISTED_ABSENCES]:
                _absence_row(session, absence, index)


def _absence_row(session: Session, absence: Absence, index: int) -> None:
    say, project = session.say, session.current.project

    def remove() -> None:
        others = project.absences[:index] + project.absences[index + 1 :]
        session.edit(replace(project, absences=others), session.current.scenario)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            md(
                f"{absence.actor}, "
                + say("{first} to {last}", first=absence.first, last=absence.last)
            )
        )
        st.button(
            say("Delete"), key=f"absence-{index}", type="tertiary", on_click=session.action(remove)
        )


def _replan(session: Session) -> None:
    say, current = session.say, session.current
    heading(
        say("Replan from a given day"),
        say("Earlier hours are kept as worked. The rest moves as little as it can."),
    )
    if replan := current.project.replan:
        st.info(
            md(say("Replanning from {day}.", day=Calendar.of(current.scenario).label(replan.day)))
        )
        plain = replace(current.project, replan=None)
        st.button(
            say("End replanning"),
            on_click=session.action(lambda: session.edit(plain, current.scenario)),
        )
    latest = say("Current settings") if current.plan else say("Last good plan")
    offers = {session.study.free_name(latest): session.shown or current} | session.study.kept
    plans = {name: solution.plan for name, solution in offers.items() if solution.plan}
    if not plans:
        return
    chosen = st.selectbox(say("Plan followed so far"), list(plans), key="replan-plan")
    day = _day_input(session, say("First day to replan"), "replan-day")

    def start() -> None:
        _keep_before(session, say("Before replanning"))
        session.edit(replace(current.project, replan=Replan(day, plans[chosen])), current.scenario)
        session.live.near = offers[chosen]

    st.button(say("Replan"), on_click=session.action(start))
