"""Upload a plan of one's own, and see it judged and priced."""

from dataclasses import replace

import streamlit as st

from flexdash.analysis.figures import COSTS, FIGURES
from flexdash.analysis.own_plan import judge, needs_staffing, pinned
from flexdash.analysis.rules_applied import rules_named
from flexdash.analysis.sweeps import Point
from flexdash.domain.plan import Plan
from flexdash.inputs import Upload, read_plan
from flexdash.ui.importing.questions import ask
from flexdash.ui.markup import bullets, md, show_notices, show_problems, text_table
from flexdash.ui.parts.widgets import heading
from flexdash.ui.state.services import redraw
from flexdash.ui.state.session import Session

_LISTED_VIOLATIONS = 200


def show(session: Session) -> None:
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
    ask(session, reading.questions, answers)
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
        redraw()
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
    elsewhere = say("Choose others in the sidebar.")
    st.caption(md(f"{say(rules_named(best.scenario))} {elsewhere}"))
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
    text_table(
        [say("Figure"), say("My plan"), say("Optimised plan")][: 1 + len(costs)], rows, amounts=True
    )
