"""One visitor's way to the store: a workspace of their own, or a read-only link to another's."""

from contextlib import suppress
from dataclasses import replace

from flexdash.domain.problems import Problem
from flexdash.workspace.store import StoreError, default_store
from flexdash.workspace.study import Study


class Saving:
    """A link's visitor has no `workspace`. Every write needs one, so they can change nothing."""

    def __init__(self, workspace: str = "", link: str = "") -> None:
        self.workspace, self.link = workspace, link
        self.problems: list[Problem] = []
        self.opened = False
        self._unreadable: list[Problem] = []
        self._saved: Study | None = None
        self._visited = False

    @property
    def _may_save(self) -> bool:
        """Saving would overwrite a workspace that was never read."""
        return self.opened and bool(self.workspace)

    def load(self, blank: Study) -> Study:
        store, study = default_store(), blank
        try:
            study, self._unreadable = (
                store.load(self.workspace, blank)
                if self.workspace
                else store.load_shared(self.link, blank)
            )
            self._saved, self.opened = study, True
        except StoreError as error:
            self._unreadable = list(error.problems)
        self.problems = list(self._unreadable)
        noted = study.with_all_notes()
        if self._saved:
            # A row whose plan was left out is not to be rewritten, and lose it, for a note's sake.
            spared = {name: noted.note(name) for name, s in study.kept.items() if s.reasons}
            self._saved = replace(study, notes=study.notes | spared)
        return noted

    def save(self, study: Study) -> Study:
        self.problems = list(self._unreadable)
        try:
            if self._may_save and not (self._visited and study == self._saved):
                study = self._saved = default_store().save(self.workspace, study, self._saved)
                self._visited = True
        except StoreError as error:
            self.problems += error.problems
        return study

    def draft(self, name: str) -> bytes | None:
        with suppress(StoreError):  # saving the study says what is wrong
            return default_store().draft(self.workspace, name) if self._may_save else None
        return None

    def save_draft(self, name: str, data: bytes | None) -> None:
        with suppress(StoreError):
            if self._may_save:
                default_store().save_draft(self.workspace, name, data)
