"""One visitor's state, and every way that the pages change it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from flexdash.analysis.plan_exchange import exchanged
from flexdash.analysis.sweeps import setting
from flexdash.domain.problems import InputError, Problem
from flexdash.domain.project import Project
from flexdash.domain.scenario import Scenario, overridden
from flexdash.domain.solution import Solution
from flexdash.text import LANGUAGES, Message, Translator
from flexdash.ui.markup import md
from flexdash.ui.state import services
from flexdash.ui.state.live_solves import Live
from flexdash.workspace.samples import DEFAULT_SAMPLE, SAMPLES, sample, sample_name
from flexdash.workspace.sources import read_source
from flexdash.workspace.store import StoreError, default_store, is_workspace_id, new_workspace_id
from flexdash.workspace.study import Study, unsolved
from flexdash.workspace.study_file import plans_left_out

CURRENCIES = ("EUR", "USD", "GBP", "CHF", "CAD", "XOF", "MAD")


def _first_study() -> Study:
    source = os.environ.get("FLEXDASH_PROJECT")
    project = read_source(source)[0] if source else sample(DEFAULT_SAMPLE)
    title = Path(source).resolve().stem if source and not sample_name(project) else ""
    return Study(unsolved(project, project.scenario), title=title)


class Session:
    def __init__(self, workspace: str, say: Translator) -> None:
        self.workspace, self.say = workspace, say
        self.live = Live(
            services.pool(), services.runner(workspace), workspace, services.visitor_presence()
        )
        self.problems: tuple[Problem, ...] = ()  # of the last action
        self.store_problems: list[Problem] = []
        self.own_values: dict[str, object] = {}  # parameters set by hand; they outlast an upload
        self.drawn_parameters: dict[str, tuple[str, object]] = {}  # each widget's key and value
        self.generation = 0  # part of the uploaders' keys: raising it empties them
        self.study = _first_study()
        self._saved: Study | None = None
        self._unreadable: list[Problem] = []
        self._may_save, self._visited = True, False
        self._drawn: Solution | None = None
        self._exchanged: list[Solution] = []
        try:
            self.study, self._unreadable = default_store().load(workspace, self.study)
            self._saved, self.problems = self.study, plans_left_out(self.study)
        except StoreError as error:
            # Saving later would overwrite a workspace that was never read.
            self._unreadable, self._may_save = list(error.problems), False
        if self.current.status == "optimal":
            self.live.accept(self.current)

    @property
    def current(self) -> Solution:
        return self.study.current

    @property
    def shown(self) -> Solution | None:
        """The current plan or, while there is none, the last good one."""
        return self.current if self.current.plan else next(iter(self.live.recent), None)

    @property
    def title(self) -> str:
        name = sample_name(self.current.project)
        return self.say(SAMPLES[name]) if name else self.study.title or self.say("My project")

    def _moved_widgets(self) -> dict[str, object]:
        """Read on every run. A callback can be lost when a second move interrupts the first."""
        drawn = self.drawn_parameters.items()
        now = {name: (st.session_state.get(key, value), value) for name, (key, value) in drawn}
        return {name: new for name, (new, old) in now.items() if new != old}

    def take_moves(self) -> None:
        if moved := self._moved_widgets():
            with self.trying():
                self.set_parameters(**moved)
            self.drawn_parameters |= {n: (self.drawn_parameters[n][0], x) for n, x in moved.items()}

    def refresh(self) -> None:
        self.study = self.live.updated(self.study)
        self.save()
        self._drawn = self.current

    @property
    def has_moved_on(self) -> bool:
        """Streamlit may deliver a widget's change along with a poll, and not redraw the page."""
        drawn, now = self._drawn, self.current
        if self._moved_widgets():
            return True
        return (
            drawn is None or drawn.project is not now.project or drawn.scenario is not now.scenario
        )

    def save(self) -> None:
        self.store_problems = list(self._unreadable)
        try:
            if self._may_save and not (self._visited and self.study == self._saved):
                self.study = default_store().save(self.workspace, self.study, self._saved)
                self._saved, self._visited = self.study, True
        except StoreError as error:
            self.store_problems += error.problems

    @contextmanager
    def trying(self) -> Iterator[None]:
        """A refused action changes nothing, and its problems are shown."""
        before, self.problems = self.study, ()
        try:
            yield
        except InputError as error:
            self.study, self.problems = before, error.problems

    def action(self, change: Callable[[], object]) -> Callable[[], None]:
        """A widget's callback."""

        def run() -> None:
            self.take_moves()
            with self.trying():
                change()

        return run

    def on_change(
        self, key: str, change: Callable[[Any], object], default: object = None
    ) -> Callable[[], None]:
        """The `on_change` of the widget with this key: `change` gets each new value once.

        A poll that was on its way when a widget was replaced reports that widget as changed.
        """
        seen = [st.session_state.get(key, default)]

        def once() -> None:
            if (value := st.session_state.get(key, seen[0])) not in seen:
                seen.append(value)
                self.action(lambda: change(value))()

        return once

    def edit(self, project: Project, scenario: Scenario) -> None:
        """Change the case on the desk."""
        title = self.study.title
        if sample_name(self.current.project):
            title = self.say("{title} (edited)", title=self.title)
        if (project, scenario) != (self.current.project, self.current.scenario):
            self.study = replace(self.study, current=unsolved(project, scenario), title=title)
            self.live.key = ""

    def set_parameters(self, **values: object) -> None:
        self.edit(self.current.project, self.current.scenario.replace(**values))
        self.own_values = overridden(self.own_values, values)

    def protect(self) -> None:
        """Keep the user's own data as a scenario before other data replaces it."""
        project, study = self.current.project, self.study
        if study.would_lose(project):
            self.keep(study.free_name(self.title))
            st.toast(
                self.say("Your data was kept as a scenario. Restore it from the Compare page.")
            )

    def switch_to(self, solution: Solution, title: str = "") -> None:
        """Put another case on the desk. If it has a plan, that is shown as it is."""
        if not solution.project.has_data_of(self.current.project):
            self.protect()
            self.generation += 1
        self.study = replace(self.study, current=solution, title=title or self.study.title)
        self.own_values = {}
        if solution.plan:
            self.live.accept(solution)
        else:
            self.live.key = ""

    def open_sample(self, name: str, **values: object) -> None:
        self.switch_to(unsolved(sample(name), sample(name).scenario.replace(**values)))

    @property
    def changed_settings(self) -> list[Message]:
        """The parameters that differ from those that came with the project."""
        changes = self.current.scenario.changes_from(self.current.project.scenario)
        return [setting(*change) for change in changes.items()]

    def suggested_name(self) -> str:
        texts = map(self.say, self.changed_settings[:3])
        return self.study.free_name(" · ".join(texts) or self.say("Base"))

    def keep(self, name: str, solution: Solution | None = None, announce: bool = False) -> None:
        self.study = self.study.keep(name, solution or self.current)
        if solution is None and (self.current.plan is None or self.live.ticket):
            self.live.finish(self.current, self.study)
        if announce:
            st.toast(md(self.say("“{name}” is kept. See it on the Compare page.", name=name)))

    @property
    def kept_as(self) -> str | None:
        """The name under which the current case is kept, if it is."""
        case = self.current.project, self.current.scenario
        return next(
            (n for n, s in self.study.kept.items() if (s.project, s.scenario) == case), None
        )

    def keep_current_once(self, name: str) -> None:
        if self.kept_as is None:
            self.keep(self.study.free_name(name))

    def scenarios(self) -> dict[str, Solution]:
        """The kept ones and the current, each having tried the others' plans."""
        solutions = [self.current, *self.study.kept.values()]
        if list(map(id, solutions)) != list(map(id, self._exchanged)):
            current, *kept = self._exchanged = exchanged(solutions)
            self.study = replace(
                self.study, current=current, kept=dict(zip(self.study.kept, kept, strict=True))
            )
        unkept = (
            {}
            if self.kept_as
            else {self.study.free_name(self.say("Current settings")): self.current}
        )
        return self.study.kept | unkept

    def open_study(self, study: Study) -> None:
        """Its scenarios join those already here."""
        for name, solution in study.kept.items():
            if self.study.kept.get(name) != solution:
                self.study = self.study.keep(
                    self.study.free_name(name) if name in self.study.kept else name, solution
                )
        self.switch_to(study.current, study.title)

    def delete_workspace(self) -> None:
        default_store().delete(self.workspace)
        self.live.close()
        st.session_state.clear()
        del st.query_params["w"]


def wished_translator() -> Translator:
    language = st.query_params.get("lang") or (st.context.locale or "")[:2].lower()
    currency = st.query_params.get("currency", "")
    return Translator(
        language if language in LANGUAGES else "en", currency if currency in CURRENCIES else "EUR"
    )


def this_session() -> Session:
    """The workspace, language and currency live in the address, so a refresh finds them again."""
    address = st.query_params
    if "session" not in st.session_state:
        services.forget_old_workspaces()
        workspace = address.get("w", "")
        st.session_state["session"] = Session(
            workspace if is_workspace_id(workspace) else new_workspace_id(), wished_translator()
        )
    session: Session = st.session_state["session"]
    wanted = {
        "w": session.workspace,
        "lang": session.say.language,
        "currency": session.say.currency,
    }
    if any(address.get(name) != value for name, value in wanted.items()):
        address.update(wanted)
    return session
