"""Checks that a book or an account that says it is in sync is not behind for longer than it may."""

import asyncio
from collections import deque

from .records import Check, fill_name

#: The default ``max_age``, and time for the exchange to send a change.
LINK_SECONDS = 5.5


class Lag:
    """The exchange's changes that one reader lacks, each with the span in which it was made."""

    def __init__(self, has):
        self._has = has
        self._missing = deque()

    def add(self, change, span):
        if not self._missing or self._missing[-1][0] != change:
            self._missing.append((change, span))

    def oldest(self):
        """The span of the oldest change that the reader lacks, or None if it lacks none."""
        while self._missing and self._has(self._missing[0][0]):
            self._missing.popleft()
        return self._missing[0][1] if self._missing else None


class Staleness:
    """Watches one bot.

    A slow or dead link must show within ``max_age``. A loss on a healthy link can only be found by
    asking the exchange, which other faults can prevent, so it is allowed ``silent_seconds``.
    """

    def __init__(self, bot, injector, silent_seconds):
        self._bot = bot
        self._silent_until = injector.silent_until
        self._silent_seconds = silent_seconds
        self._fills_read = 0
        self._checked_at = asyncio.get_running_loop().time()
        self._book = Lag(lambda update_id: update_id <= bot.book.last_update_id)
        self._account = Lag(bot.fill_names.__contains__)

    def check(self):
        bot, now = self._bot, asyncio.get_running_loop().time()
        exchange = bot.adapter.exchange
        span, self._checked_at = (self._checked_at, now), now
        self._book.add(exchange.book(bot.book.symbol).last_update_id, span)
        for fill in exchange.fills[self._fills_read :]:
            self._fills_read += 1
            if fill.account is bot.account:
                self._account.add(fill_name(fill), span)
        for name, view, lag, check in (
            ("book", bot.book, self._book, Check.STALE_BOOK),
            ("account", bot.live, self._account, Check.STALE_ACCOUNT),
        ):
            silent_until = self._silent_until(name)
            if (oldest := lag.oldest()) is None:
                continue
            # A change made while events were being lost may be first seen after that has ended.
            earliest, since = oldest
            is_silent = earliest <= silent_until
            if now - since <= (self._silent_seconds if is_silent else LINK_SECONDS):
                continue
            if view.in_sync:
                yield check, f"it says in_sync at {now:.1f}, and is {now - since:.1f} s behind"
            else:
                bot.records.counts[f"stale {name}s flagged"] += 1
