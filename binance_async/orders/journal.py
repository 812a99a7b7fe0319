"""The journal: a log of events, from which the next run rebuilds what this one knew.

A write costs one commit, before it leaves. What is learned of it travels with the next commit, or
follows within 10 ms: if a kill loses that, the write is only looked up again.
"""

import asyncio
import logging
import os
import sqlite3
from collections import defaultdict
from contextlib import ExitStack, closing, suppress
from itertools import islice
from pathlib import Path
from typing import Any
from weakref import WeakSet
from zlib import crc32

import orjson

from binance_async.core.endpoint import Params
from binance_async.core.errors import ConfigError, Unavailable
from binance_async.orders import journal_file
from binance_async.orders.memory import Memory
from binance_async.orders.pending import Pending, window_of

logger = logging.getLogger("binance_async.journal")

_APPEND = "INSERT INTO log (events, crc) VALUES (?, ?)"
#: The log is replaced by a summary after this many commits, or more if the summary is long.
PRUNE_AFTER = 512
_RECENT_SUMMARISED = 256
_WATCHES_KEPT = 1000
# A commit that carries no new write waits this long. So a busy bot hardly pays for any, and an
# outcome that takes a few turns of the loop to reach the program is not struck off before it does.
_FLUSH_SECONDS = 0.01


class History:
    """What the events of a journal add up to."""

    def __init__(self, path: Path, contents: journal_file.Contents) -> None:
        self.path = path
        self.origin = contents.origin
        self.serial = 0
        self.memory = Memory()
        self.traded: dict[str, set[str]] = defaultdict(set)
        #: By serial: the ``sent`` event of each unsettled write, and its latest ``doubt``.
        self._sent: dict[int, Any] = {}
        self._doubts: dict[int, Any] = {}
        #: By serial: the ``watch`` event of each order that may yet appear late.
        self._watches: dict[int, Any] = {}
        try:
            for event in contents.events:
                self._replay(event)
            self.pending()
            self.watches()
        except journal_file.DAMAGE:
            raise journal_file.damaged(path) from None

    def _replay(self, event: Any) -> None:
        match event:
            case ["sent", int(serial), _, _, dict()]:
                self._sent[serial] = event
                self.serial = max(self.serial, serial)
            case ["doubt", int(serial), *_]:
                self._doubts[serial] = event
            case ["settled", int(serial)]:
                self._sent.pop(serial, None)
                self._doubts.pop(serial, None)
            case ["watch", int(serial), until, *_]:
                self._set_watch(serial, until and event)
            case ["order", [scope, number, origin, serial, known_after]]:
                self.memory.recent.append((tuple(scope), number, origin, serial, known_after))
            case ["open", scope, numbers]:
                for number in numbers:
                    self.memory.opened(tuple(scope), number)
            case ["traded", product, symbols]:
                self.traded[product].update(symbols)
            case ["serial", serial]:
                self.serial = max(self.serial, serial)
            case _:
                raise ValueError("an unknown event")

    def _set_watch(self, serial: int, event: Any) -> None:
        self._watches.pop(serial, None)
        if event:
            self._watches[serial] = event
            if len(self._watches) > _WATCHES_KEPT:
                del self._watches[next(iter(self._watches))]

    def watches(self) -> list[tuple[Pending, float]]:
        """The orders that were ruled out, each with the time until which it is to be looked for."""
        # An order with a caller's id is told from its repeat only while that is remembered.
        recent = self.memory.recent
        known_from = recent[0][3] if len(recent) >= _RECENT_SUMMARISED else 0
        found = [(self._write(e[1], *e[3:]), float(e[2])) for e in self._watches.values()]
        return [(w, until) for w, until in found if not w.callers_ids or w.serial >= known_from]

    def _write(self, serial: int, head: Any, flags: Any, params: Params) -> Pending:
        product, operation, at, window = head
        sent = float(at), window_of(window)
        return Pending(self.origin, serial, product, operation, params, *sent, *flags)

    def pending(self) -> list[Pending]:
        """The unsettled writes, oldest first."""
        writes = []
        for serial, event in self._sent.items():
            write = self._write(*event[1:])
            write.cause = f"{write.operation} has no reply on record"
            if doubt := self._doubts.get(serial):
                write.lost_at, write.cause, write.status, write.slow = doubt[2:]
            writes.append(write)
        # Those that were in flight had no chance to hear what the others heard.
        slow = {write.product for write in writes if write.slow}
        for write in writes:
            write.slow = write.slow or (write.product in slow and not write.lost_at)
        return writes

    def _summary(self) -> list[Any]:
        latest = [*islice(reversed(self.memory.recent), _RECENT_SUMMARISED)]
        return [
            ("serial", self.serial),
            *(("traded", product, sorted(symbols)) for product, symbols in self.traded.items()),
            *(("open", scope, [*ids]) for scope, ids in self.memory.open.items() if ids),
            *(("order", order) for order in reversed(latest)),
            *self._sent.values(),
            *self._doubts.values(),
            *self._watches.values(),
        ]


class Journal(History):
    """Its methods never raise for a file that cannot be written: ``sent`` says so."""

    def __init__(self, path: "str | os.PathLike[str]", key: str, venue: str) -> None:
        file = journal_file.resolved(path)
        try:
            with ExitStack() as stack:
                self._open(file, key, venue, stack)
                self._opened = stack.pop_all()
        except (OSError, sqlite3.Error) as error:
            raise ConfigError(f"the journal {file} cannot be opened: {error}") from None
        self._execute = self._db.cursor().execute
        self._unwritten: list[Any] = []
        self._flush_due = False
        self._closed = False
        #: Why the file is behind what is in memory, if it is.
        self._problem: str | None = None
        _open_journals.add(self)

    def _open(self, path: Path, key: str, venue: str, stack: ExitStack) -> None:
        if not journal_file.is_new(path) and not Path(f"{path}-lock").exists():
            journal_file.check_header(path)  # Leaves no lock file beside a stranger's file.
        self._lock = stack.enter_context(closing(journal_file.lock(path)))
        if journal_file.is_new(path):
            journal_file.create(path, key, venue)
        contents = journal_file.read(path)
        if contents.venue != venue:
            raise journal_file.refusal(path, f"belongs to another venue, {contents.venue}")
        if contents.key != key:
            raise journal_file.refusal(path, "belongs to another API key")
        History.__init__(self, path, contents)
        self._marks: dict[str, dict[str, int]] = defaultdict(dict)
        for name, mark, time in contents.marks:
            self._marks[name][mark] = time
        # Short runs must not add up to a log that is never pruned.
        self._commits_left = PRUNE_AFTER - len(contents.events) // 4
        self._db = stack.enter_context(closing(journal_file.open_for_writing(path)))

    @property
    def trouble(self) -> Unavailable:
        return Unavailable(
            f"Not sent: the journal {self.path} cannot be written ({self._problem}). "
            "Until it can, only cancels leave."
        )

    def sent(self, first: int, head: Any, flags: Any, items: list[Params], trades: bool) -> bool:
        """Record a write's items under serials from ``first``. Return whether that is on file."""
        events, traded = self._unwritten, self.traded
        for serial, item in enumerate(items, first):
            self._sent[serial] = event = "sent", serial, head, flags, item
            if serial > self.serial:
                self.serial = serial
            events.append(event)
            if trades and (symbol := item.get("symbol", "")) not in traded[head[0]]:
                traded[head[0]].add(symbol)
                events.append(("traded", head[0], [symbol]))
        return self._commit()

    def doubted(self, write: Pending) -> None:
        event = "doubt", write.serial, write.lost_at, write.cause, write.status, write.slow
        if write.serial in self._sent and self._doubts.get(write.serial) != event:
            self._doubts[write.serial] = event
            self._unwritten.append(event)
            self._commit()

    def settled(self, serial: int) -> None:
        if self._sent.pop(serial, None) is not None:
            if self._doubts:
                self._doubts.pop(serial, None)
            self.note(("settled", serial))

    def watch(self, write: Pending, until: float | None) -> None:
        """Note until when an order that was ruled out is looked for. ``None`` ends that."""
        event: Any = "watch", write.serial, until
        if until is not None:
            head = write.product, write.operation, write.sent_at, write.recv_window
            event += head, (write.callers_ids, write.raw), write.params
        self._set_watch(write.serial, until and event)
        self.note(event)

    def note(self, event: Any) -> None:
        """Add an event that need not be on file at once."""
        self._unwritten.append(event)
        if not self._flush_due:
            self._flush_due = True
            asyncio.get_running_loop().call_later(_FLUSH_SECONDS, self._flush)

    def _flush(self) -> None:
        self._flush_due = False
        if self._unwritten:
            self._commit()

    def _commit(self) -> bool:
        self._commits_left -= 1
        try:
            if self._commits_left > 0:
                events = orjson.dumps(self._unwritten)
                self._execute(_APPEND, (events.decode(), crc32(events)))
            else:
                self._rewrite()
        except sqlite3.Error as error:
            self._fall_behind(error)
            return False
        finally:
            self._unwritten.clear()
        return True

    def _rewrite(self) -> None:
        """Replace the log by its summary. This prunes it, and makes up for failed commits."""
        summary = orjson.dumps(self._summary())
        with self._db:
            self._execute("BEGIN")
            self._execute("DELETE FROM log")
            self._execute(_APPEND, (summary.decode(), crc32(summary)))
            if self._problem is not None:
                self._execute("DELETE FROM marks")
                rows = [(name, *mark) for name, of in self._marks.items() for mark in of.items()]
                self._db.executemany("INSERT INTO marks VALUES (?, ?, ?)", rows)
        if self._problem is not None:
            logger.warning("the journal %s can be written again", self.path)
        self._problem = None
        self._commits_left = max(PRUNE_AFTER, len(summary) // 100)

    def _fall_behind(self, error: sqlite3.Error) -> None:
        if self._problem is None and not self._closed:
            logger.error(
                "the journal %s cannot be written, so no order leaves: %s", self.path, error
            )
        self._problem, self._commits_left = str(error), 0
        with suppress(sqlite3.Error):  # Lets SQLite use the space of its own log again.
            self._execute("PRAGMA wal_checkpoint").fetchall()

    def traded_symbols(self, product: str) -> set[str]:
        """Every symbol that an order was ever sent for."""
        return self.traded.get(product, set()) - {""}

    def marks(self, name: str) -> dict[str, int]:
        """The keys under ``name``, each with its time. The journal never prunes them."""
        return dict(self._marks[name])

    def mark(self, name: str, key: str, time_ms: int) -> None:
        """On file when this returns, or as soon as the file can be written again."""
        self._marks[name][key] = time_ms
        self._change_marks("REPLACE INTO marks VALUES (?, ?, ?)", (name, key, time_ms))

    def forget_marks(self, name: str, before_ms: int) -> None:
        self._marks[name] = {key: at for key, at in self._marks[name].items() if at >= before_ms}
        self._change_marks("DELETE FROM marks WHERE name = ? AND time < ?", (name, before_ms))

    def _change_marks(self, statement: str, values: tuple[Any, ...]) -> None:
        if self._problem is not None:
            self._commit()
            return
        try:
            self._execute(statement, values)
        except sqlite3.Error as error:
            self._fall_behind(error)

    def close(self) -> None:
        if self._unwritten or self._problem is not None:
            self._commit()
        self._closed = True
        _open_journals.discard(self)
        self._opened.close()


_open_journals: WeakSet[Journal] = WeakSet()


def _leave_to_parent() -> None:
    """Keep a forked child from ever closing the file: SQLite would delete its parent's log."""
    for journal in _open_journals:
        import ctypes

        ctypes.pythonapi.Py_IncRef(ctypes.py_object(journal))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
