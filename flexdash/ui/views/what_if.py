"""Three questions about a real project: an absence, a replanning, and the user's own plan."""

from dataclasses import replace
from datetime import date

import streamlit as st

from flexdash.domain.calendar import Calendar
from flexdash.domain.edits import with_absence
from flexdash.domain.plan import Plan
from flexdash.domain.project import Replan
from flexdash.inputs import Upload, read_plan
from flexdash.study.figures import COSTS, FIGURES
from flexdash.study.own_plan import judge, needs_staffing, pinned
from flexdash.study.sweeps import Point
from flexdash.ui import status
from flexdash.ui.markup import bullets, md, show_notices, show_problems, text_table
from flexdash.ui.session import Session
from flexdash.ui.uploads import ask
from flexdash.ui.widgets import heading, headline, page_title

_LISTED_VIOLATIONS = 200


def show(session: Session) -> None:
    say = session.say
    page_title(say("What if"))
    status.show(session)
    with st.container():
        if session.current.plan:
            headline(session.current, say)
    left, right = st.columns(2, border=True)
    with left:
        _absence(session)
    with right:
        _replan(session)
    with st.container(border=True):
        _own_plan(session)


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
        session.keep_current_once(session.suggested_name())
        calendar = Calendar.of(current.scenario)
        away = with_absence(
            current.project, name, calendar.when(first), calendar.when(first + days - 1)
        )
        session.edit(away, current.scenario)
        session.keep_current_once(say("{actor} away", actor=name))
        st.toast(say("Both scenarios are on the Compare page."))

    st.button(say("Add this absence"), on_click=session.action(add), disabled=name is None)


def _replan(session: Session) -> None:
    say, current = session.say, session.current
    heading(
        say("Replan from a given day"),
        say(
            "Earlier hours are kept as worked. "
            "The rest moves only if it must, or if that saves money."
        ),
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
    offers = {session.study.free_name(say("Current settings")): current} | session.study.kept
    plans = {name: solution.plan for name, solution in offers.items() if solution.plan}
    if not plans:
        return
    chosen = st.selectbox(say("Plan followed so far"), list(plans), key="replan-plan")
    day = _day_input(session, say("First day to replan"), "replan-day")

    def start() -> None:
        session.keep_current_once(session.suggested_name())
        session.edit(replace(current.project, replan=Replan(day, plans[chosen])), current.scenario)

    st.button(say("Replan"), on_click=session.action(start))


def _own_plan(session: Session) -> None:
    say, current = session.say, session.current
    heading(
        say("Check my own plan"),
        say(
            "A schedule (task, start, duration), a timesheet (actor, task, skill, day, hours), "
            "or both."
        ),
    )
    files = st.file_uploader(
        say("My plan"), accept_multiple_files=True, key="own-plan", label_visibility="collapsed"
    )
    if not files:
        return
    answers = st.session_state.setdefault("own-plan-answers", {}).setdefault(files[-1].file_id, {})
    uploads = [Upload(file.name, file.getvalue()) for file in files]
    reading = read_plan(uploads, current.project, current.scenario, answers)
    show_problems(reading.problems, say)
    ask(reading.questions, answers, say, "own-answer")
    show_notices(reading.notices, say)
    plan = reading.plan
    if plan and needs_staffing(current.project, current.scenario, plan):
        plan = _staffed(session, plan)
    if plan:
        _verdict(session, plan)


def _staffed(session: Session, schedule: Plan) -> Plan | None:
    say, live = session.say, session.live
    point = Point(*pinned(session.current.project, session.current.scenario, schedule), ())
    if "own" not in live.explorations or live.explorations["own"].points != [point]:
        live.explore("own", [point], 5.0, session.study)
        st.rerun()
    batch = live.explorations["own"].batch
    show_problems(batch.problems, say)
    (found,) = batch.solutions
    if found and not found.plan:
        refusal = md(say("No legal hours were found for this schedule."))
        st.error(f"**{refusal}**\n\n{bullets(map(say, found.reasons))}")
    else:
        st.caption(
            md(say("The schedule has no hours, so it is priced with the cheapest that fit it."))
        )
    return found.plan if found else None


def _verdict(session: Session, plan: Plan) -> None:
    say, best = session.say, session.current
    verdict = judge(best.project, best.scenario, plan)
    (st.error if verdict.violations else st.success)(md(say(verdict.summary)))
    if verdict.violations:
        with st.container(height=260 if len(verdict.violations) > 8 else "content", border=False):
            st.markdown(bullets(v.describe(say) for v in verdict.violations[:_LISTED_VIOLATIONS]))
    if verdict.evaluation is None:
        return
    if not verdict.violations and (better := best.adopt(plan)) is not best and best.plan:
        best = better
        session.study = replace(session.study, current=better)
    costs = [verdict.evaluation.costs, *([best.evaluation.costs] if best.plan else [])]
    if best.plan:
        st.markdown(f"**{md(say(verdict.saving(best)))}**")
    rows = (
        [say(FIGURES[k].label), *(say.money(c.by_name()[k]) for c in costs)]
        for k in ("real", *COSTS, "F")
    )
    text_table(["", say("My plan"), say("Optimised plan")][: 1 + len(costs)], rows, amounts=True)
