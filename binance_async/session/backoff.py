"""What a 429, a 418 or a run of 403s does to the limiter."""

import logging
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from email.utils import parsedate_to_datetime
from typing import Any

from binance_async.core.observer import Stats
from binance_async.core.refusals import TOO_MANY_ORDERS
from binance_async.limits.budgets import UNIT_SECONDS, Host
from binance_async.limits.clock import Clock
from binance_async.limits.window import UNLIMITED, Charge, Window
from binance_async.session.meter import Meter
from binance_async.session.verdict import Failure, Next, millis
from binance_async.transport.failures import Refused

logger = logging.getLogger("binance_async.session")

_SHORTEST_BAN_SECONDS = 120.0
_SHORTEST_PAUSE_SECONDS = 0.25
# Binance bans for three days at most, and no window of its limits is longer than one.
_LONGEST_BAN_SECONDS = 3 * 86_400
_LONGEST_PAUSE_SECONDS = 86_400
# A wait is measured against our clock and rounded, so it may be out by this much.
_SLACK_SECONDS = 60
_RETRY_AFTER_STEP_MS = 1000
_BANNED_UNTIL = re.compile(r"banned until (\d{13})\b")
_NAMED_WINDOW = re.compile(r"per (\d{1,6} )?(SECOND|MINUTE|HOUR|DAY)")


@dataclass(slots=True, eq=False, repr=False)
class Backoff:
    """Turns a session's refusals into pauses."""

    host: Host
    clock: Clock
    meter: Meter
    stats: Stats
    #: Tells the fleet, if there is one, that a pause has begun.
    announce: Callable[[], None]

    def apply(
        self, failure: Failure, charge: Charge, reports: Mapping[Window, int], seconds: float | None
    ) -> Failure:
        """Stop every caller that this failure concerns, before its reply lets the next one go.

        ``seconds`` is the wait that the reply asks for.
        """
        if failure.next is Next.BANNED:
            seconds = self._ban(failure, seconds)
        elif failure.next is Next.BACK_OFF:
            seconds = self._pause(failure, self._refused_windows(failure, charge, reports), seconds)
        else:
            if failure.status == 403:
                self._count_403(failure, charge, seconds)
            return failure
        self.stats.rate_limited += 1
        return replace(failure, retry_after=seconds)

    def apply_to_handshake(self, refused: Refused, charge: Charge, sent_at: float) -> None:
        """A refused handshake has no body to say which limit it met."""
        step = {418: Next.BANNED, 429: Next.BACK_OFF}.get(refused.status, Next.FAILED)
        seconds, weight = self.seconds_in(refused.retry_after), self.meter.weight_windows()
        may_be_weight = step is Next.BACK_OFF and any(limit in weight for limit, _, _ in charge)
        if may_be_weight:
            # A wait that seems to outlast the weight's window is put down to the connections, so
            # as not to keep orders from REST.
            until = sent_at + (_believed(seconds, _LONGEST_PAUSE_SECONDS) or 0) * 1000
            if all(until > window.counter.end + _RETRY_AFTER_STEP_MS for window in weight):
                charge = tuple(part for part in charge if part[0] not in weight)
        self.apply(Failure(step, str(refused), refused.status), charge, {}, seconds)
        if may_be_weight:  # That was only a guess, so the next call goes alone.
            self.host.limiter.close_gate(weight, self.clock.now())

    def seconds_in(self, retry_after: str | None) -> float | None:
        """Read a ``Retry-After`` header: seconds from the exchange, or a date from a gateway."""
        with suppress(ValueError):
            return float(retry_after or "")
        with suppress(TypeError, ValueError, OverflowError):
            return parsedate_to_datetime(retry_after or "").timestamp() - self.clock.now() / 1000
        return None

    def seconds_until(self, data: Any) -> float | None:
        """The WebSocket API gives a moment where REST gives a duration."""
        with suppress(TypeError, KeyError, AttributeError, ValueError, OverflowError):
            return (
                millis(data["retryAfter"]) - millis(data.get("serverTime") or self.clock.now())
            ) / 1000
        return None

    def _ban(self, failure: Failure, asked: float | None) -> float:
        now, seconds = self.clock.now(), _believed(asked, _LONGEST_BAN_SECONDS)
        named = _BANNED_UNTIL.search(failure.message)
        # A clock that was never synced may be past the end of a ban that still holds.
        if seconds is None and named and (int(named[1]) > now or self.clock.round_trip is not None):
            seconds = _believed((int(named[1]) - now) / 1000, _LONGEST_BAN_SECONDS)
        seconds = _SHORTEST_BAN_SECONDS if seconds is None else seconds
        seconds = max(seconds, _SHORTEST_PAUSE_SECONDS)
        self.host.limiter.ban(now + seconds * 1000)
        logger.error("this IP is banned for %.0f s: %s", seconds, failure.text)
        self._tell_others()
        return seconds

    def _pause(self, failure: Failure, windows: list[Window], asked: float | None) -> float:
        now = self.clock.now()
        longest = max([_LONGEST_PAUSE_SECONDS, *(window.seconds for window in windows)])
        seconds = _believed(asked, longest)
        again = any(window.gate.is_retrying(now) for window in windows)
        if seconds is None or (seconds <= 0 and again):  # "At once" has proved wrong.
            for window in windows:
                window.roll(now)
            seconds = (max((window.counter.end for window in windows), default=now) - now) / 1000
        seconds = max(seconds, _SHORTEST_PAUSE_SECONDS)
        if any(window in windows for window in self.meter.weight_windows()):
            windows = windows + self.meter.rest_trading
        self.host.limiter.close_gate(windows, now + seconds * 1000)
        logger.warning("holding calls back for %.1f s: %s", seconds, failure.text)
        self._tell_others()
        return seconds

    def _tell_others(self) -> None:
        self.announce()
        self.host.note_pauses(self.clock)

    def _count_403(self, failure: Failure, charge: Charge, asked: float | None) -> None:
        # Calls on an open socket pass no firewall gate, so their weight is what can stop them.
        own, weight, now = _windows(charge), self.meter.weight_windows(), self.clock.now()
        firewall = [window for window in own if window.size == UNLIMITED]
        windows = firewall or [window for window in own if window in weight] or weight
        if windows and (pause_ms := self.host.refusals[windows[0]].add(windows[0].gate, now)):
            seconds = max(pause_ms / 1000, _believed(asked, _LONGEST_PAUSE_SECONDS) or 0)
            self._pause(failure, windows, seconds)

    def _refused_windows(
        self, failure: Failure, charge: Charge, reports: Mapping[Window, int]
    ) -> list[Window]:
        """The windows that a 429 is about: the full ones, the one named, or else the shortest."""
        code, message = failure.code, failure.message
        if isinstance(failure.data, dict) and "newOrderResult" in failure.data:
            # A cancel-replace that got as far as its halves was within the weight.
            code, message = TOO_MANY_ORDERS, str(failure.data.get("newOrderResponse"))
        about_orders = code == TOO_MANY_ORDERS
        orders, weight = [*self.meter.orders.windows.values()], self.meter.weight_windows()
        suspects = [
            window
            for window in _windows(charge)
            if window.size != UNLIMITED and (window in orders) == about_orders
        ] or (orders if about_orders else weight)
        found = [w for w in suspects if reports.get(w, w.counter.used) >= w.size]
        reported = [window for window in suspects if window.is_reported] or suspects
        if named := _NAMED_WINDOW.search(message):
            length = UNIT_SECONDS[named[2]] * int(named[1] or 1)
            found += [window for window in reported if window.seconds == length]
        found = found or sorted(reported, key=lambda window: window.seconds)[:1]
        # The other transport's weight may be the same count on the server.
        lengths = {window.seconds for window in found if window in weight}
        return found + [window for window in weight if window.seconds in lengths]


def _windows(charge: Charge) -> list[Window]:
    return [limit for limit, _, _ in charge if isinstance(limit, Window)]


def _believed(seconds: float | None, longest: float) -> float | None:
    """Anything else is an epoch time in place of a duration, the reverse, or junk."""
    is_sane = seconds is not None and -_SLACK_SECONDS <= seconds <= longest + _SLACK_SECONDS
    return seconds if is_sane else None
