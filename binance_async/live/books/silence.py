"""Finds books whose diffs have stopped on a connection that still answers pings.

Only the exchange can tell that from a quiet market, so a book that has been quiet is compared
with a small snapshot. So is one whose diffs have old stamps: pongs may be overtaking them, or they
may come from a recording. Levels are compared, because futures ids move without a change.
"""

import asyncio
import logging
from collections import deque
from dataclasses import dataclass
from typing import Protocol

from binance_async.core.errors import BinanceError
from binance_async.session.session import Session

logger = logging.getLogger("binance_async.streams")

_TICK_SECONDS = 1.0
# A book is busy if it changed in this many of the last eight ticks before it went quiet.
_BUSY_TICKS = 3
_BUSY_QUIET_SECONDS, _CALM_QUIET_SECONDS, _LONGEST_QUIET_SECONDS = 3.0, 6.0, 60.0
# Of the weight limit. Calm books get half of it, so that a busy one need not wait for them.
_SHARE = 1 / 20


class Checked(Protocol):
    #: Moves with every diff.
    update_id: int

    @property
    def is_fresh(self) -> bool: ...

    @property
    def looks_late(self) -> bool: ...

    @property
    def check_weight(self) -> int: ...

    async def check(self) -> bool:
        """Compare with a snapshot, subscribe again if diffs are missing, and say if all is well."""


@dataclass(slots=True)
class _Activity:
    update_id: int
    #: When the book last changed, or was last compared.
    since: float
    #: A bit for each of the eight ticks up to its last change: whether it changed in that one.
    history: int = 0
    quiet_ticks: int = 0
    #: Comparisons in a row that found nothing. Each doubles the wait, up to a limit.
    matches: int = 0
    task: asyncio.Task[None] | None = None
    #: Old stamps are no reason for a comparison until then.
    late_due: float = 0.0
    late_wait: float = _BUSY_QUIET_SECONDS

    @property
    def is_busy(self) -> bool:
        return self.history.bit_count() >= _BUSY_TICKS and self.matches < 2

    def due(self, longest: float) -> float:
        first = _BUSY_QUIET_SECONDS if self.is_busy else _CALM_QUIET_SECONDS
        return self.since + min(first * (1 << min(self.matches, 8)), longest)

    def observe(self, update_id: int, now: float) -> None:
        self.quiet_ticks += 1
        if update_id != self.update_id:
            self.history = (self.history << min(self.quiet_ticks, 8) | 1) & 0xFF
            self.update_id, self.since, self.quiet_ticks, self.matches = update_id, now, 0, 0


class SilenceChecks:
    """Looks at a session's books once a second, so that a diff costs nothing more."""

    def __init__(self, session: Session) -> None:
        self._meter = session.meter
        self._loop = session.loop
        self._books: dict[Checked, _Activity] = {}
        self._spent: deque[tuple[float, int]] = deque()
        self._timer: asyncio.TimerHandle | None = None

    @classmethod
    def of(cls, session: Session) -> "SilenceChecks":
        return session.resource(cls, lambda: cls(session))

    def add(self, book: Checked) -> None:
        self._books[book] = _Activity(book.update_id, self._loop.time())
        if self._timer is None:
            self._timer = self._loop.call_later(_TICK_SECONDS, self._tick)

    def remove(self, book: Checked) -> asyncio.Task[None] | None:
        """Return the comparison that this cancelled."""
        activity = self._books.pop(book, None)
        if not self._books and self._timer is not None:
            self._timer.cancel()
            self._timer = None
        if activity is None or activity.task is None:
            return None
        activity.task.cancel()
        return activity.task

    def _tick(self) -> None:
        self._timer = self._loop.call_later(_TICK_SECONDS, self._tick)
        now, due = self._loop.time(), []
        limit = min(self._meter.weight_windows(), key=lambda each: each.size / each.seconds)
        budget = limit.size * _SHARE
        # A lull must not blind us for longer than the budget of calm books requires.
        rounds = budget / 2 / sum(book.check_weight for book in self._books)
        longest = min(
            max(limit.seconds * 1.1 / rounds, _CALM_QUIET_SECONDS), _LONGEST_QUIET_SECONDS
        )
        for book, activity in self._books.items():
            has_moved = book.update_id != activity.update_id
            activity.observe(book.update_id, now)
            if activity.task is not None:
                continue
            is_late = has_moved and activity.late_due <= now and book.looks_late
            if (is_late or activity.due(longest) <= now + 0.01) and book.is_fresh:
                due.append((book, activity))
        if not due:
            return
        # A little over the window, as a request may wait before it leaves.
        while self._spent and self._spent[0][0] < now - limit.seconds * 1.1:
            self._spent.popleft()
        spent = sum(weight for _, weight in self._spent)
        due.sort(key=lambda each: (not each[1].is_busy, each[1].due(longest)))
        for book, activity in due:
            spent += book.check_weight
            if spent > (budget if activity.is_busy else budget / 2):
                break
            self._spent.append((now, book.check_weight))
            activity.task = asyncio.create_task(self._check(book, activity))

    async def _check(self, book: Checked, activity: _Activity) -> None:
        try:
            if await book.check():
                activity.matches += 1
                activity.late_wait = min(2 * activity.late_wait, _LONGEST_QUIET_SECONDS)
            else:
                activity.history, activity.matches = 0xFF, 0
                activity.late_wait = _BUSY_QUIET_SECONDS
        except BinanceError as error:
            logger.info("could not compare a quiet book with a snapshot: %s", error)
        finally:
            activity.since, activity.task = self._loop.time(), None
            activity.late_due = activity.since + activity.late_wait * book.looks_late
