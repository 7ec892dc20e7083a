"""The model's equations with the current plan's numbers in them, and guided experiments."""

from functools import partial

import streamlit as st

from flexdash.charts.task_gantt import task_gantt
from flexdash.study.equations import EQUATIONS
from flexdash.study.experiments import EXPERIMENTS
from flexdash.study.samples import sample, sample_name
from flexdash.study.sweeps import setting
from flexdash.ui import status
from flexdash.ui.markup import md
from flexdash.ui.session import Session
from flexdash.ui.widgets import headline, page_title, show_chart


def show(session: Session) -> None:
    say = session.say
    page_title(say("Learn"))
    status.show(session)
    tabs = st.tabs(
        [say("Experiments"), say("Equations")], key=f"learn-tab-{say.language}", on_change="rerun"
    )
    for tab, draw in zip(tabs, (_experiments, _equations), strict=True):
        if tab.open:
            with tab:
                draw(session)


def _experiments(session: Session) -> None:
    say, current = session.say, session.current
    index = st.segmented_control(
        say("Experiments"),
        range(len(EXPERIMENTS)),
        default=0,
        required=True,
        key="experiment",
        format_func=lambda i: md(f"{i + 1}. {say(EXPERIMENTS[i].title)}"),
        label_visibility="collapsed",
    )
    experiment = EXPERIMENTS[index]
    st.markdown(md(say(experiment.question)))
    steps = [
        sample(experiment.sample).scenario.replace(**{experiment.parameter: x})
        for x in experiment.values
    ]
    on_sample = sample_name(current.project) == experiment.sample
    with st.container(horizontal=True):
        for label, value, scenario in zip(
            (say("First"), say("Then")), experiment.values, steps, strict=True
        ):
            st.button(
                md(say("{place}: {text}", place=label, text=setting(experiment.parameter, value))),
                type="primary" if on_sample and current.scenario == scenario else "secondary",
                on_click=session.action(
                    partial(session.open_sample, experiment.sample, **{experiment.parameter: value})
                ),
            )
    with st.container():
        if on_sample and current.scenario == steps[1]:
            st.info(md(say(experiment.lesson)), icon=":material/lightbulb:")
    if on_sample and current.scenario in steps and current.plan:
        headline(current, say)
        show_chart(task_gantt({"": current}, say), "task-gantt")


def _equations(session: Session) -> None:
    say, solution = session.say, session.shown
    st.caption(
        md(
            say(
                "Numbers in brackets are those of Edi et al. (2010). "
                "Each example is from the current plan."
            )
        )
    )
    for equation in EQUATIONS:
        with st.container(border=True):
            left, right = st.columns([4, 5], vertical_alignment="center")
            left.latex(equation.latex)
            number = f" :gray[{md(f'[{equation.number}]')}]" if equation.number else ""
            lines = [f"**{md(say(equation.title))}**{number}", md(say(equation.meaning))]
            if solution and (example := equation.example(solution)):
                lines.append(f":blue[{md(say(example))}]")
            right.markdown("  \n".join(lines))
