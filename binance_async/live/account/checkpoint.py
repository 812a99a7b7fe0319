"""How far a reader has got, kept in the journal so that the next run goes on from there.

Items can be found late, so a position alone would not do. The journal has a time before which
everything has been handled, and each item that has been handled since then.
"""

import logging
from collections.abc import Iterable
from typing import Protocol

from binance_async.core.errors import BinanceError

logger = logging.getLogger("binance_async.account")

_SINCE, _SYMBOL = "since", "symbol "


class Marks(Protocol):
    """The part of the journal that keeps a time under a name and a key."""

    def marks(self, name: str) -> dict[str, int]: ...

    def mark(self, name: str, key: str, time_ms: int) -> None: ...

    def forget_marks(self, name: str, before_ms: int) -> None: ...


class Checkpoint:
    """With no ``journal`` it keeps nothing."""

    def __init__(self, journal: Marks | None = None, name: str = "") -> None:
        self._journal = journal
        self._name = name
        marks = {} if journal is None else journal.marks(name)
        #: Where the last run stopped, in epoch milliseconds; what it had handled from there on;
        #: and the symbols that it was following.
        self.since = marks.get(_SINCE)
        self.handled = frozenset(marks)
        self.symbols = {key.removeprefix(_SYMBOL) for key in marks if key.startswith(_SYMBOL)}
        self._unwritten: dict[str, int] = {}
        self._in_hand: tuple[str, int] | None = None
        self._queued = self._done = 0
        # A later ``since``, which holds once that many items are done.
        self._next: tuple[int, int] | None = None

    def queued(self, count: int) -> None:
        self._queued += count

    def take(self, key: str, time_ms: int) -> None:
        """The reader is given an item."""
        self._in_hand = key, time_ms

    def finish(self) -> None:
        """The reader asks for the next item, and so has handled the one before."""
        if self._in_hand is not None:
            (key, time_ms), self._in_hand = self._in_hand, None
            self._done += 1
            self._write({key: time_ms})

    def advance(self, since: int, symbols: Iterable[str] = ()) -> None:
        """Everything before ``since`` has been queued."""
        if self.since is None:  # Nothing can be older than the first run's start.
            self._next = 0, since
        elif self._next is None and since > self.since:
            self._next = self._queued, since
        self._write({_SYMBOL + symbol: max(since, self.since or 0) for symbol in symbols})

    def _write(self, marks: dict[str, int]) -> None:
        if self._journal is None:
            return
        was_failing = bool(self._unwritten)
        self._unwritten |= marks
        is_due = self._next is not None and self._done >= self._next[0]
        if self._next is not None and is_due:
            self.since = self._unwritten[_SINCE] = self._next[1]
            self._next = None
        try:
            for key, time_ms in tuple(self._unwritten.items()):
                self._journal.mark(self._name, key, time_ms)
                del self._unwritten[key]
            if is_due:
                self._journal.forget_marks(self._name, self.since or 0)
        except BinanceError as error:
            if not was_failing:
                logger.error("%s may be repeated after a restart: %s", self._name, error)
