"""What members tell each other beside their counts: pauses, and the exchange's time and limits."""

import asyncio
import logging
from math import ceil

from binance_async.limits.budgets import Budget, Host
from binance_async.limits.clock import Clock
from binance_async.limits.fleet.store import Notice
from binance_async.limits.state import Pause

logger = logging.getLogger("binance_async.limits")

_HINT_MS = 600_000


class Notices:
    """``clock_name`` and ``budgets_name`` are the products whose clock and budgets are meant."""

    def __init__(
        self, host: Host, clock: Clock, clock_name: str, budgets_name: str, account: str
    ) -> None:
        self._host = host
        self._clock = clock
        self._clock_notice = f"clock:{clock_name}"
        self._product = budgets_name
        self._account = account

    def pauses(self, *, news: bool) -> list[Notice]:
        """The pauses in force here. They travel as durations, which need no common clock."""
        now = self._clock.now()
        return [
            Notice(
                f"gate:{budget}:{seconds}" if budget else "ban",
                bool(account),
                ceil(until - now),
                mode="urgent" if news else "restore",
            )
            for until, budget, seconds, account in self._host.pauses(now)
            if account in ("", self._account)
        ]

    def obey_pauses(self, notices: list[Notice]) -> None:
        now = self._clock.now()
        for name, by_account, left_ms, _, _ in notices:
            if name == "ban":
                if now >= self._host.limiter.banned_until:
                    logger.error("the fleet reports this IP banned for %.0f s", left_ms / 1000)
                self._host.pause(Pause(now + left_ms))
            elif name.startswith("gate:"):
                budget, _, seconds = name.removeprefix("gate:").rpartition(":")
                account = self._account if by_account else ""
                self._host.pause(Pause(now + left_ms, budget, int(seconds), account))

    def hints(self) -> list[Notice]:
        """The exchange's time and limits, so that even a newcomer's first call, which asks for
        them, is counted in the right window."""
        hints = []
        if self._clock.round_trip is not None:
            time_at_expiry = int(self._clock.now()) + _HINT_MS
            hints.append(Notice(self._clock_notice, False, _HINT_MS, time_at_expiry))
        for account in ("", self._account) if self._has_learned() else ():
            sizes = {b.name: b.sizes for b in self._budgets() if b.account == account}
            hints.append(Notice(f"limits:{self._product}", bool(account), _HINT_MS, sizes))
        return hints

    def hints_version(self) -> object:
        """Changes whenever there is something new to hint."""
        return self._host.version, self._has_learned(), self._clock.round_trip

    def take_time(self, notices: list[Notice]) -> None:
        """The clock still counts as unsynced, until its own probe."""
        for name, _, left_ms, value, _ in notices:
            if name == self._clock_notice and self._clock.round_trip is None:
                self._clock.zero = value - left_ms - asyncio.get_running_loop().time() * 1000

    def take_limits(self, notices: list[Notice]) -> None:
        for name, _, _, value, _ in notices:
            if name == f"limits:{self._product}" and not self._has_learned():
                for budget in self._budgets():
                    if value.get(budget.name):
                        self._host.learn(budget, value[budget.name])

    def _budgets(self) -> list[Budget]:
        return [
            budget
            for (name, account), budget in tuple(self._host.budgets.items())
            if name.startswith(f"{self._product} ") and account in ("", self._account)
        ]

    def _has_learned(self) -> bool:
        return any(product == self._product for product, _ in tuple(self._host.learned_at))
