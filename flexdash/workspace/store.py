"""Workspaces in SQLite. Each scenario is a row of its own, holding a one-scenario study file, so
that a save touches nothing else and two browser tabs do not overwrite each other."""

import hashlib
import os
import re
import secrets
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from platformdirs import user_data_path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.solution import Solution
from flexdash.text import Message
from flexdash.workspace.study import Study
from flexdash.workspace.study_file import holds_data_of, read_study, study_bytes

VERSION = 1
RETENTION_DAYS = 90
_CURRENT = ""  # the row of the case on the desk; a kept scenario's name is never empty
_TABLE_NAMES = "SELECT name FROM sqlite_master WHERE type = 'table'"
_TABLES = """
CREATE TABLE IF NOT EXISTS workspaces (id TEXT PRIMARY KEY, visited REAL NOT NULL);
CREATE TABLE IF NOT EXISTS scenarios (
    workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    study BLOB NOT NULL,
    PRIMARY KEY (workspace, name)
);
"""


class StoreError(InputError):
    """The data folder cannot be used just now. What it held before is untouched."""


def new_workspace_id() -> str:
    return secrets.token_urlsafe(24)


def is_workspace_id(text: str) -> bool:
    return re.fullmatch(r"[A-Za-z0-9_-]{32}", text) is not None


def default_store() -> "Store":
    folder = os.environ.get("FLEXDASH_DATA_DIR") or user_data_path("flexdash", appauthor=False)
    return Store(Path(folder) / "workspaces.sqlite")


def _key(workspace: str) -> str:
    """A copy of the database does not give away the links to its workspaces."""
    return hashlib.sha256(workspace.encode()).hexdigest()


def _with_data_of(desk: Study, study: Study) -> Study:
    """Past the limit on scenarios, if need be."""
    project = desk.current.project
    if not study.would_lose(project) or project.has_data_of(study.current.project):
        return study
    name = study.free_name(desk.title or time.strftime("%Y-%m-%d %H:%M"))
    return replace(study, kept=study.kept | {name: desk.current})


@dataclass(frozen=True)
class Store:
    path: Path

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with closing(sqlite3.connect(self.path, timeout=10)) as database:
                database.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;")
                (version,) = database.execute("PRAGMA user_version").fetchone()
                if version > VERSION:
                    what = Message("The saved workspaces are from a newer flexdash.")
                    raise StoreError([Problem(what, Message("Update flexdash to open it."))])
                if version == 0:
                    names = {name for (name,) in database.execute(_TABLE_NAMES)}
                    if names - {"workspaces", "scenarios"}:
                        raise sqlite3.DatabaseError(f"{self.path.name} belongs to another program")
                    database.executescript(f"{_TABLES} PRAGMA user_version = {VERSION};")
                with database:
                    yield database
        except (sqlite3.Error, OSError) as error:
            why = getattr(error, "strerror", None) or str(error)
            raise StoreError([Problem(Message("Nothing can be saved: {why}.", why=why))]) from error

    def read(self, workspace: str) -> tuple[dict[str, Study], list[Problem]]:
        """The rows that open, by name, and what is wrong with the others, which are kept."""
        query = "SELECT name, study FROM scenarios WHERE workspace = ? ORDER BY position, name"
        with self._transaction() as database:
            rows = database.execute(query, (_key(workspace),)).fetchall()
        studies: dict[str, Study] = {}
        problems: list[Problem] = []
        for name, data in rows:
            try:
                studies[name] = read_study(data, name)
            except InputError as error:
                problems += error.problems
        return studies, problems

    def write(self, workspace: str, rows: Mapping[str, tuple[int, Study] | None]) -> None:
        """Save (position, study) under each name, or delete it for None: all or nothing."""
        key = _key(workspace)
        encoded = {name: row and (row[0], study_bytes(row[1])) for name, row in rows.items()}
        with self._transaction() as database:
            database.execute(
                "INSERT INTO workspaces VALUES (?, ?) "
                "ON CONFLICT (id) DO UPDATE SET visited = excluded.visited",
                (key, time.time()),
            )
            for name, row in encoded.items():
                database.execute(
                    "DELETE FROM scenarios WHERE workspace = ? AND name = ?", (key, name)
                )
                if row:
                    database.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?)", (key, name, *row))

    def load(self, workspace: str, blank: Study) -> tuple[Study, list[Problem]]:
        rows, problems = self.read(workspace)
        if any(problem.file == _CURRENT for problem in problems):
            # The next save would replace it; another version of flexdash may yet open it.
            with self._transaction() as database:
                query = "UPDATE scenarios SET name = ? WHERE workspace = ? AND name = ?"
                database.execute(query, (f"unreadable {time.ctime()}", _key(workspace), _CURRENT))
        desk = rows.pop(_CURRENT, blank)
        return Study(
            desk.current, {name: row.current for name, row in rows.items()}, desk.title
        ), problems

    def save(self, workspace: str, study: Study, saved: Study | None) -> Study:
        """Write what differs from `saved`, the study as it was last loaded or saved.

        Returns the study, in which a new scenario is renamed if another tab has taken its name,
        and data that another tab has put on the desk is kept as a scenario.
        """
        before: dict[str, Solution] = saved.kept if saved else {}
        on_desk = saved is None or saved.current is not study.current or saved.title != study.title
        if on_desk and saved and (desk := self._changed_desk(workspace, saved.current)):
            study = _with_data_of(desk, study)
        if new := study.kept.keys() - before.keys():
            with self._transaction() as database:
                found = database.execute(
                    "SELECT name FROM scenarios WHERE workspace = ?", (_key(workspace),)
                )
                taken = {name for (name,) in found}
            for name in new & taken:
                study = study.rename(name, study.free_name(name, taken))
        rows: dict[str, tuple[int, Study] | None] = dict.fromkeys(before.keys() - study.kept.keys())
        places = {name: place for place, name in enumerate(before)}
        for place, (name, solution) in enumerate(study.kept.items()):
            if before.get(name) is not solution or places[name] != place:
                rows[name] = place, Study(solution)
        if on_desk:
            rows[_CURRENT] = -1, Study(study.current, title=study.title)
        self.write(workspace, rows)
        return study

    def _changed_desk(self, workspace: str, expected: Solution) -> Study | None:
        query = "SELECT study FROM scenarios WHERE workspace = ? AND name = ?"
        with self._transaction() as database:
            row = database.execute(query, (_key(workspace), _CURRENT)).fetchone()
        with suppress(InputError):
            if row and not holds_data_of(row[0], expected.project):
                return read_study(row[0], _CURRENT)
        return None

    def delete(self, workspace: str) -> None:
        with self._transaction() as database:
            database.execute("DELETE FROM workspaces WHERE id = ?", (_key(workspace),))

    def forget_old(self) -> None:
        with self._transaction() as database:
            limit = time.time() - RETENTION_DAYS * 86_400
            database.execute("DELETE FROM workspaces WHERE visited < ?", (limit,))
