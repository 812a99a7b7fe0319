"""The journal's SQLite file: making it, owning it, and reading it without changing it."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

import orjson

from binance_async.core.errors import ConfigError
from binance_async.limits.simulation import token_hex

VERSION = 1
_APPLICATION_ID = b"BnAj"
_SCHEMA = f"""
PRAGMA page_size = 2048;
PRAGMA application_id = {int.from_bytes(_APPLICATION_ID)};
PRAGMA user_version = {VERSION};
CREATE TABLE owner (key TEXT NOT NULL, venue TEXT NOT NULL, origin TEXT NOT NULL);
CREATE TABLE log (id INTEGER PRIMARY KEY, events TEXT NOT NULL, crc INTEGER);
CREATE TABLE marks (name TEXT, key TEXT, time INTEGER, PRIMARY KEY (name, key)) WITHOUT ROWID;
"""
#: What reading a damaged file, or replaying its events, may raise.
DAMAGE = (sqlite3.DatabaseError, ValueError, TypeError, LookupError)
# These are about the disk or the machine, and say nothing of the file.
_NO_MEANS = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_NOMEM,
)


class Contents(NamedTuple):
    #: A hash of the API key.
    key: str
    venue: str
    origin: str
    events: list[Any]
    marks: list[tuple[str, str, int]]


def refusal(path: Path, problem: str) -> ConfigError:
    return ConfigError(f"{path} {problem}. It was left as it is.")


def damaged(path: Path) -> ConfigError:
    advice = "move it away, and check the account's open orders by hand"
    return refusal(path, f"is a damaged journal: {advice}")


def is_new(path: Path) -> bool:
    """Whether a journal can be made there without overwriting anything."""
    return not path.exists() or (path.is_file() and not path.stat().st_size)


def lock(path: Path) -> sqlite3.Connection:
    """Become the one owner, until the result is closed or the process ends.

    The lock is on a file of its own: a process loses its POSIX locks on a file as soon as any
    part of it, such as a backup, closes that file.
    """
    holder = sqlite3.connect(
        f"{path}-lock", timeout=0, isolation_level=None, check_same_thread=False
    )
    try:
        holder.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        holder.close()
        if error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY:
            raise refusal(path, "is in use by another client: give each its own journal") from None
        raise
    return holder


def check_header(path: Path) -> None:
    if not path.is_file():
        raise refusal(path, "is not a journal: it is not even a file")
    with path.open("rb") as file:
        header = file.read(100)
    is_sqlite = header.startswith(b"SQLite format 3\0")
    if header[68:72] == _APPLICATION_ID and is_sqlite:
        return
    if header[68:72] == _APPLICATION_ID or (is_sqlite and len(header) < 100):
        raise damaged(path)
    raise refusal(path, "is not a journal of binance-async")


def create(path: Path, key: str, venue: str) -> None:
    """Make it under another name first, so that a kill leaves no half of one."""
    draft = Path(f"{path}-new")
    for leftover in (draft, Path(f"{draft}-journal"), Path(f"{path}-wal")):
        leftover.unlink(missing_ok=True)
    draft.touch(0o600)
    with closing(sqlite3.connect(draft)) as db:
        db.executescript(f"PRAGMA synchronous = OFF; {_SCHEMA}")
        db.execute("PRAGMA synchronous = FULL")
        with db:
            db.execute("INSERT INTO owner VALUES (?, ?, ?)", (key, venue, token_hex(4)))
    draft.replace(path)


def read(path: Path) -> Contents:
    """Works on a copy, since SQLite repairs and checkpoints whatever it opens."""
    check_header(path)
    try:
        if not Path(f"{path}-wal").exists():
            return _read(f"{path.as_uri()}?immutable=1", path)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(shutil.copyfile(path, Path(folder, "journal")))
            with suppress(FileNotFoundError):
                shutil.copyfile(f"{path}-wal", f"{copy}-wal")
            return _read(copy.as_uri(), path)
    except (OSError, sqlite3.Error) as error:
        advice = "keep it, and check that the disk and the folder for temporary files have room"
        raise refusal(path, f"cannot be read ({error}): {advice}") from None


def _read(uri: str, path: Path) -> Contents:
    version = 0
    try:
        with closing(sqlite3.connect(uri, uri=True)) as db:
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if version == VERSION and db.execute("PRAGMA quick_check").fetchall() == [("ok",)]:
                key, venue, origin = db.execute("SELECT key, venue, origin FROM owner").fetchone()
                rows = db.execute("SELECT CAST(events AS BLOB), crc FROM log ORDER BY id")
                events = [event for row in rows for event in _events(*row)]
                marks = db.execute("SELECT name, key, time FROM marks").fetchall()
                return Contents(key, venue, origin, events, marks)
    except DAMAGE as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in _NO_MEANS:
            raise
    if version > VERSION:
        raise refusal(path, f"is from a later version of binance-async (format {version})")
    raise damaged(path)


def _events(text: bytes, crc: Any) -> Any:
    # SQLite checks only its own structure. With one digit wrong, a filled order would be not found.
    if crc32(text) != crc:
        raise ValueError("a row has changed")
    return orjson.loads(text)


def open_for_writing(path: Path) -> sqlite3.Connection:
    """A commit is then two writes to the operating system, with no lock and no flush."""
    db = sqlite3.connect(path, timeout=0, isolation_level=None, check_same_thread=False)
    try:
        db.executescript(
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; "
            "PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 2000; "
            "PRAGMA secure_delete = OFF; BEGIN EXCLUSIVE; COMMIT"
        )
    except sqlite3.Error:
        db.close()
        raise
    return db


def resolved(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise ConfigError("journal must be the path of a file, such as 'bot.db'")
    try:
        return Path(path).resolve()
    except (ValueError, TypeError, RuntimeError) as error:
        raise ConfigError(f"journal is not a usable path: {error}") from None
