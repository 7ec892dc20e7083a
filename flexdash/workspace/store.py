"""Workspaces in SQLite. Each scenario is a row of its own, holding a one-scenario study file, so
that a save touches nothing else and two browser tabs do not overwrite each other."""

import base64
import hashlib
import hmac
import os
import re
import secrets
import sqlite3
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from flexdash.domain.problems import InputError, Problem
from flexdash.domain.solution import Solution
from flexdash.text import Message
from flexdash.workspace.study import Note, Study
from flexdash.workspace.study_file import holds_agreed_plan, holds_data_of, read_study, study_bytes

VERSION = 2  # 1 lacks the tables `drafts` and `links`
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
CREATE TABLE IF NOT EXISTS drafts (
    workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    name TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (workspace, name)
);
CREATE TABLE IF NOT EXISTS links (
    workspace TEXT PRIMARY KEY REFERENCES workspaces ON DELETE CASCADE,
    salt BLOB NOT NULL,
    id TEXT NOT NULL UNIQUE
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
    note = Note(desk.project_title, automatic=True)
    return replace(study, kept=study.kept | {name: desk.current}, notes=study.notes | {name: note})


def _link_id(workspace: str, salt: bytes) -> str:
    """It cannot be worked back to the workspace's id, nor made from a copy of the database."""
    return base64.urlsafe_b64encode(hmac.digest(workspace.encode(), salt, "sha256")[:24]).decode()


def _joined(rows: Mapping[str, Study], blank: Study) -> Study:
    """A row's note is filed under the name of the desk, as each row is a study of one."""
    desk, kept = rows.get(_CURRENT, blank), {name: row for name, row in rows.items() if name}
    notes = {name: row.notes[_CURRENT] for name, row in kept.items() if _CURRENT in row.notes}
    return Study(desk.current, {name: row.current for name, row in kept.items()}, desk.title, notes)


def _bring_up_to_date(database: sqlite3.Connection, file: str) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > VERSION:
        what = Message("The saved workspaces are from a newer flexdash.")
        raise StoreError([Problem(what, Message("Update flexdash to open it."))])
    if version == 0:
        names = {name for (name,) in database.execute(_TABLE_NAMES)}
        if names - {"workspaces", "scenarios", "drafts", "links"}:
            raise sqlite3.DatabaseError(f"{file} belongs to another program")
    if version < VERSION:
        # On a full or read-only disk, version 1 can still be read as it is.
        with suppress(sqlite3.OperationalError) if version else nullcontext():
            database.executescript(f"{_TABLES} PRAGMA user_version = {VERSION};")


@dataclass(frozen=True)
class Store:
    path: Path

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with closing(sqlite3.connect(self.path, timeout=10)) as database:
                database.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;")
                _bring_up_to_date(database, self.path.name)
                with database:
                    yield database
        except (sqlite3.Error, OSError) as error:
            why = getattr(error, "strerror", None) or str(error)
            raise StoreError([Problem(Message("Nothing can be saved: {why}.", why=why))]) from error

    def read(self, workspace: str) -> tuple[dict[str, Study], list[Problem]]:
        """The rows that open, by name, and what is wrong with the others, which are kept."""
        return self._read(_key(workspace))

    def _read(self, key: str) -> tuple[dict[str, Study], list[Problem]]:
        query = "SELECT name, study FROM scenarios WHERE workspace = ? ORDER BY position, name"
        with self._transaction() as database:
            rows = database.execute(query, (key,)).fetchall()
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
        return _joined(rows, blank), problems

    def save(self, workspace: str, study: Study, saved: Study | None) -> Study:
        """Write what differs from `saved`, the study as it was last loaded or saved.

        Returns the study, in which a new scenario is renamed if another tab has taken its name,
        data that another tab has put on the desk is kept as a scenario, and a plan that another
        tab has agreed stays as it is.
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
            note = study.notes.get(name)
            noted = saved is not None and saved.notes.get(name) == note
            if before.get(name) is solution and places[name] == place and noted:
                continue
            if saved and not saved.note(name).agreed and (agreed := self._agreed(workspace, name)):
                solution, note = agreed.current, agreed.note(_CURRENT)
                kept, notes = study.kept | {name: solution}, study.notes | {name: note}
                study = replace(study, kept=kept, notes=notes)
            rows[name] = place, Study(solution, notes={_CURRENT: note} if note else {})
        if on_desk:
            rows[_CURRENT] = -1, Study(study.current, title=study.title)
        self.write(workspace, rows)
        return study

    def _value(self, query: str, *values: str) -> Any:
        with self._transaction() as database:
            row = database.execute(query, values).fetchone()
        return row and row[0]

    def _row_if(self, workspace: str, name: str, test: Callable[[bytes], bool]) -> Study | None:
        query = "SELECT study FROM scenarios WHERE workspace = ? AND name = ?"
        data = self._value(query, _key(workspace), name)
        with suppress(InputError):
            if data and test(data):
                return read_study(data, name)
        return None

    def _changed_desk(self, workspace: str, expected: Solution) -> Study | None:
        return self._row_if(workspace, _CURRENT, lambda x: not holds_data_of(x, expected.project))

    def _agreed(self, workspace: str, name: str) -> Study | None:
        return self._row_if(workspace, name, holds_agreed_plan)

    def draft(self, workspace: str, name: str) -> bytes | None:
        """Work in progress, such as refused edits or a sweep."""
        query = "SELECT data FROM drafts WHERE workspace = ? AND name = ?"
        data: bytes | None = self._value(query, _key(workspace), name)
        return data

    def save_draft(self, workspace: str, name: str, data: bytes | None) -> None:
        key = _key(workspace)
        with self._transaction() as database:
            database.execute("DELETE FROM drafts WHERE workspace = ? AND name = ?", (key, name))
            if data:
                database.execute("INSERT INTO drafts VALUES (?, ?, ?)", (key, name, data))

    def link(self, workspace: str) -> str | None:
        """The id of the workspace's read-only link, if it has one."""
        salt = self._value("SELECT salt FROM links WHERE workspace = ?", _key(workspace))
        return _link_id(workspace, salt) if salt else None

    def share(self, workspace: str) -> None:
        salt = secrets.token_bytes(16)
        row = _key(workspace), salt, _key(_link_id(workspace, salt))
        with self._transaction() as database:
            database.execute("INSERT OR IGNORE INTO links VALUES (?, ?, ?)", row)

    def stop_sharing(self, workspace: str) -> None:
        with self._transaction() as database:
            database.execute("DELETE FROM links WHERE workspace = ?", (_key(workspace),))

    def load_shared(self, link: str, blank: Study) -> tuple[Study, list[Problem]]:
        """The only thing that a link's id can do: every change takes the workspace's own."""
        key = self._value("SELECT workspace FROM links WHERE id = ?", _key(link))
        if key is None:
            what = Message("This link has been withdrawn, or its workspace deleted.")
            raise StoreError([Problem(what, Message("Ask its sender for a new one."))])
        rows, problems = self._read(key)
        return _joined(rows, blank), problems

    def delete(self, workspace: str) -> None:
        with self._transaction() as database:
            database.execute("DELETE FROM workspaces WHERE id = ?", (_key(workspace),))

    def forget_old(self) -> None:
        with self._transaction() as database:
            limit = time.time() - RETENTION_DAYS * 86_400
            database.execute("DELETE FROM workspaces WHERE visited < ?", (limit,))
