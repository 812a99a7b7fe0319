"""How far a reader has got, kept in the journal so that the next run goes on from there.

Items can be found late, so a position alone would not do. The journal has a time before which
everything has been handled, and each item that has been handled since then.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from binance_async.orders.journal import Journal

_SINCE, _SYMBOL = "since", "symbol "
# An item's time over REST can differ a little from its event's, so marks are kept this much longer.
_MARGIN_MS = 60_000


class Checkpoint:
    """With no ``journal`` it keeps nothing."""

    def __init__(self, journal: "Journal | None" = None, name: str = "") -> None:
        self._journal = journal
        self._name = name
        marks = {} if journal is None else journal.marks(name)
        #: Where the last run stopped, in epoch milliseconds; what it had handled from there on;
        #: and the symbols that it was following.
        self.since = marks.get(_SINCE)
        self.handled = frozenset(marks)
        self.symbols = {key.removeprefix(_SYMBOL) for key in marks if key.startswith(_SYMBOL)}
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
        self.follow(symbols)

    def follow(self, symbols: Iterable[str]) -> None:
        """The next run must read these too. They are kept until ``since`` next moves on."""
        until = self.since if self._next is None else self._next[1]
        self._write({_SYMBOL + symbol: until or 0 for symbol in symbols})

    def _write(self, marks: dict[str, int]) -> None:
        if self._journal is None:
            return
        for key, time_ms in marks.items():
            self._journal.mark(self._name, key, time_ms)
        if self._next is not None and self._done >= self._next[0]:
            self.since, self._next = self._next[1], None
            self._journal.mark(self._name, _SINCE, self.since)
            self._journal.forget_marks(self._name, self.since - _MARGIN_MS)
