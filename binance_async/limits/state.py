"""Pauses noted on disk, so that a process that starts during one sends nothing into it.

Each pause is one small file, named for what it stops and for when it ends. A file appears whole
and never changes, so processes need no lock. Whatever goes wrong here, the client goes on as if
nothing had been noted.
"""

import hashlib
import logging
import os
import re
import time
from collections.abc import Iterable
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import NamedTuple

import orjson

from binance_async.limits import simulation

logger = logging.getLogger("binance_async.limits")

_VERSION = 1
_NAME = re.compile(rf"pause{_VERSION}-(?P<origin>\w+)-(?P<address>\w+)-\w+-(?P<until>\d+)\.json")
_MAX_BYTES = 4096
_LONGEST_SECONDS = 4 * 86_400
_LARGEST_OFFSET_MS = 1e13
# A note from further in the future than this shows that the machine's clock has been set back.
_CLOCK_STEP_SECONDS = 60
_TROUBLE = (OSError, ValueError, RuntimeError)


class Pause(NamedTuple):
    """A window's closed gate, or a ban if it names no budget."""

    #: In milliseconds, on the server's clock.
    until: float
    budget: str = ""
    seconds: int = 0
    account: str = ""


def note(origin: str, proxy: str | None, pauses: Iterable[Pause], offset: float) -> None:
    """``offset`` is how many milliseconds the server's clock is ahead of this machine's."""
    try:
        if (folder := _folder()) is None:
            return
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        now, stem = time.time(), f"pause{_VERSION}-{_digest(origin)}-{_address(proxy)}"
        for pause in pauses:
            until = (pause.until - offset) / 1000
            path = folder / f"{stem}-{_digest(repr(pause[1:]))}-{ceil(until)}.json"
            if not path.exists():
                fields = {"version": _VERSION, "noted_at": now, "clock_offset": offset}
                _write(path, orjson.dumps(fields | pause._asdict() | {"until": until}))
        for path, name in _notes():
            if int(name["until"]) < now:
                path.unlink(missing_ok=True)
    except _TROUBLE as error:
        logger.info("the pause is not noted for other processes: %s", error)


def recall(origin: str, proxy: str | None) -> tuple[list[Pause], float]:
    """The pauses still in force, and the clock offset that their times assume."""
    found, wanted, now = [], (_digest(origin), _address(proxy)), time.time()
    for path, name in _notes():
        if (name["origin"], name["address"]) == wanted:
            with suppress(*_TROUBLE, KeyError, TypeError):
                found.append(_read(path, now))
    _, offset, _ = max(found, default=(0, 0.0, None))  # The latest note knows the clock best.
    return [pause._replace(until=pause.until * 1000 + offset) for _, _, pause in found], offset


def forget(origin: str) -> None:
    for path, name in _notes():
        if name["origin"] == _digest(origin):
            with suppress(OSError):
                path.unlink()


def _folder() -> Path | None:
    if simulation.CURRENT.get():
        return None
    if chosen := os.environ.get("BINANCE_ASYNC_STATE", "").strip():
        return None if chosen.lower() == "off" else Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_state_path("binance-async", appauthor=False)


def _notes() -> list[tuple[Path, re.Match[str]]]:
    with suppress(*_TROUBLE):
        if (folder := _folder()) is not None:
            return [
                (path, name) for path in folder.iterdir() if (name := _NAME.fullmatch(path.name))
            ]
    return []


def _write(path: Path, content: bytes) -> None:
    draft = path.with_suffix(f".{os.urandom(8).hex()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _read(path: Path, now: float) -> tuple[float, float, Pause]:
    """When it was noted, the clock offset then, and the pause with its end in local seconds."""
    if not path.is_file() or path.stat().st_size > _MAX_BYTES:
        raise ValueError("not a note")
    fields = orjson.loads(path.read_bytes())
    pause = Pause(*(fields[name] for name in Pause._fields))
    noted_at, offset = fields["noted_at"], fields["clock_offset"]
    if not (
        fields["version"] == _VERSION
        and [type(value) for value in pause[1:]] == [str, int, str]
        and noted_at - _CLOCK_STEP_SECONDS < now < pause.until < now + _LONGEST_SECONDS
        and abs(offset) < _LARGEST_OFFSET_MS
    ):
        raise ValueError("over, or damaged")
    return noted_at, offset, pause


def _address(proxy: str | None) -> str:
    """A proxy's user may choose the address. Its password is kept even from the digest."""
    return _digest(re.sub(r"(://[^:]*):.*@", r"\1@", proxy or ""))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
