"""A halt's work on one account: look, cancel, close, and look again."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Coroutine
from dataclasses import dataclass
from itertools import chain
from math import inf
from typing import Any, Literal, TypeAlias, get_args

from binance_async.core.errors import BinanceError, ConfigError, NotFound, RateLimited, Unavailable
from binance_async.orders.exposure import Exposure, Found, OpenOrder
from binance_async.orders.memory import OPEN_KEPT
from binance_async.orders.tracker import Tracker

Cancel: TypeAlias = Literal["mine", "all", "none"]

# Before each look after the first. The exchange's lists can lag behind a cancel.
_PAUSES = (0, 0.25, 0.5, 1, 2)


@dataclass(frozen=True, slots=True)
class Plan:
    cancel: Cancel
    flatten: bool
    timeout: float

    def __post_init__(self) -> None:
        if self.cancel not in get_args(Cancel):
            raise ConfigError(f'cancel must be "mine", "all" or "none", not {self.cancel!r:.60}')
        if not isinstance(self.flatten, bool):
            raise ConfigError(f"flatten must be True or False, not {self.flatten!r:.60}")
        if not isinstance(self.timeout, int | float) or not 0 < self.timeout < inf:
            raise ConfigError(f"timeout must be a number of seconds, not {self.timeout!r:.60}")


class Sweep:
    def __init__(
        self, exposure: Exposure, tracker: Tracker, plan: Plan, cancelled: list[Any]
    ) -> None:
        self.exposure = exposure
        self._tracker = tracker
        self._plan = plan
        self._cancelled = cancelled
        #: What the last look showed, and why that may not be all.
        self.orders: list[OpenOrder] = []
        self.positions: list[Any] = []
        self.error: Exception | None = None
        self._has_answered = False
        #: How many of the orders that it left alone may be this client's all the same.
        self._unclaimed = 0

    @property
    def has_traded(self) -> bool:
        exposure, traded = self.exposure, self._tracker.traded()
        if exposure.is_noted_apart:
            return exposure.name in traded
        if exposure.has_symbols:
            return exposure.record in traded
        return self._tracker.has_traded_without_symbol(exposure.record)

    @property
    def is_shut_out(self) -> bool:
        """Whether it refuses the key, and nothing says that it ever took it."""
        signs = self.has_traded or self._has_answered or self.orders or self.positions
        return self.exposure.shuts_out(self.error) and not signs

    async def run(self) -> None:
        steps = [self._cancel_orders] if self._plan.cancel != "none" else []
        steps += [self._close_positions] if self._plan.flatten else []
        self.error = Unavailable(f"it was not done within {self._plan.timeout:g} s")
        errors = [await _repeat(step) for step in steps]
        self.error = next(filter(None, errors), None)
        if self.error is None and self._unclaimed:
            self.error = Unavailable(
                f"{self._unclaimed} open orders may be this client's, but it remembers only the "
                f'last {OPEN_KEPT} with ids of your own: cancel them, or use halt("all")'
            )

    def _symbols(self) -> set[str] | None:
        if self._plan.cancel == "all":
            return None
        return self._tracker.traded().get(self.exposure.record, set())

    async def _cancel_orders(self) -> list[Coroutine[Any, Any, None]]:
        exposure, everything = self.exposure, self._plan.cancel == "all"
        may_have_mine = self._tracker.has_traded_without_symbol(exposure.record)
        if not (everything or exposure.has_symbols or may_have_mine):
            return []
        exposure.found = {}
        try:
            await exposure.open_orders(self._symbols())
        except Exception:
            # One list that fails must not keep the orders of the others open. It is asked again.
            if not (exposure.found and self._note(exposure.found)):
                raise
        self._note(exposure.found)
        # One cancel serves a whole symbol, or else a whole order list.
        groups: dict[object, list[OpenOrder]] = defaultdict(list)
        for at, each in enumerate(self.orders):
            in_list = each.order.raw.get("orderListId", -1)
            if everything and each.listing.cancel_all:
                groups[each.listing, each.symbol].append(each)
            else:
                groups[at if in_list == -1 else (each.symbol, in_list)].append(each)
        return [*map(self._cancel, groups.values())]

    def _note(self, found: Found) -> list[OpenOrder]:
        """Keep the orders that are to be cancelled."""
        tracker, record = self._tracker, self.exposure.record
        self._has_answered |= self.exposure.listings[0] in found
        self.orders, self._unclaimed = [], 0
        for each in chain(*found.values()):
            if self._plan.cancel == "all" or tracker.is_mine(record, each.order.raw):
                self.orders.append(each)
            else:
                self._unclaimed += tracker.may_be_mine(record, each.order.raw)
        return self.orders

    async def _cancel(self, orders: list[OpenOrder]) -> None:
        first = orders[0]
        try:
            if self._plan.cancel == "all" and first.listing.cancel_all:
                await self.exposure.cancel_all(first.listing, first.symbol)
            else:
                await self.exposure.cancel(first)
        except NotFound:
            return
        self._cancelled += [each.order for each in orders]

    async def _close_positions(self) -> list[Coroutine[Any, Any, None]]:
        if (symbols := self._symbols()) == set():
            return []
        held = await self.exposure.open_positions()
        self.positions = [each for each in held if symbols is None or each.symbol in symbols]
        return [*map(self.exposure.close_position, self.positions)]


async def _repeat(
    look: Callable[[], Awaitable[list[Coroutine[Any, Any, None]]]],
) -> Exception | None:
    """Do the work that ``look`` finds until it finds none. Otherwise return the last error."""
    error: Exception | None = None
    for pause in (*_PAUSES, None):
        try:
            if not (work := await look()):
                return None
        except Exception as failure:  # Whatever it is, the other products must still be cleared.
            work, error = [], failure
            if isinstance(error, BinanceError) and not isinstance(error, Unavailable | RateLimited):
                break
        if pause is None:
            for undone in work:
                undone.close()
        else:
            results = await asyncio.gather(*work, return_exceptions=True)
            error = next((each for each in results if isinstance(each, Exception)), error)
            await asyncio.sleep(pause)
    return error
