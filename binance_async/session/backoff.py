"""What a 429 or a 418 does to the limiter."""

import logging
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from email.utils import parsedate_to_datetime
from math import isfinite
from typing import TYPE_CHECKING, Any

from binance_async.limits.window import Charge, Window
from binance_async.session import verdict
from binance_async.session.verdict import Failure, Next
from binance_async.transport.ws_api import Frame

if TYPE_CHECKING:
    from binance_async.session.session import Session

logger = logging.getLogger("binance_async.session")

_NO_REPORTS: Mapping[Window, int] = {}
_SHORTEST_BAN_SECONDS = 120.0
_SHORTEST_PAUSE_SECONDS = 0.25
_BANNED_UNTIL = re.compile(r"banned until (\d{13})\b")


class Backoff:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self._stats = session.observer.stats

    def apply(
        self, failure: Failure, charge: Charge, reports: Mapping[Window, int], seconds: float | None
    ) -> Failure:
        """After a 429 or a 418, stop every caller before this reply lets the next one go."""
        if failure.next not in (Next.BACK_OFF, Next.BANNED):
            return failure
        session, now = self._session, self._session.clock.now()
        self._stats.rate_limited += 1
        if failure.next is Next.BANNED:
            if seconds is None:
                seconds = self._ban_seconds(failure.message, now)
            seconds = max(seconds, _SHORTEST_PAUSE_SECONDS)
            session.limiter.ban(now + seconds * 1000)
            logger.error("this IP is banned for %.0f s: %s", seconds, failure.text)
        else:
            windows = session.meter.culprits(charge, reports, failure)
            again = any(window.reopening and now >= window.closed_until for window in windows)
            if seconds is None or (seconds <= 0 and again):  # "At once" has proved wrong.
                for window in windows:
                    window.roll(now)
                seconds = (max((window.end for window in windows), default=now) - now) / 1000
            seconds = max(seconds, _SHORTEST_PAUSE_SECONDS)
            session.limiter.close_gate(windows, now + seconds * 1000)
            logger.warning("holding calls back for %.1f s: %s", seconds, failure.text)
        if session.fleet is not None:
            session.fleet.announce()
        return replace(failure, retry_after=seconds)

    def apply_unclaimed(self, frame: Frame) -> None:
        """A 429 or a 418 counts even if its caller has stopped waiting."""
        failure = verdict.judge(
            "a call", frame["status"], frame.get("error"), self._session.profile
        )
        self.apply(failure, (), _NO_REPORTS, self.seconds_until(failure.data))

    def seconds_in(self, retry_after: str | None) -> float | None:
        """Read a ``Retry-After`` header: seconds from the exchange, or a date from a gateway."""
        with suppress(TypeError, ValueError):
            seconds = float(retry_after or "")
            return seconds if isfinite(seconds) else None
        with suppress(TypeError, ValueError):
            moment = parsedate_to_datetime(retry_after or "")
            return moment.timestamp() - self._session.clock.now() / 1000
        return None

    def _ban_seconds(self, message: str, now: float) -> float:
        until = _BANNED_UNTIL.search(message)
        # A clock that was never synced may be past the end of a ban that still holds.
        if until is None or (int(until[1]) <= now and self._session.clock.round_trip is None):
            return _SHORTEST_BAN_SECONDS
        return (int(until[1]) - now) / 1000

    def seconds_until(self, data: Any) -> float | None:
        """The WebSocket API gives a moment where REST gives a duration."""
        with suppress(TypeError, KeyError, AttributeError, ValueError):
            server_time = data.get("serverTime") or self._session.clock.now()
            return (verdict.millis(data["retryAfter"]) - verdict.millis(server_time)) / 1000
        return None
