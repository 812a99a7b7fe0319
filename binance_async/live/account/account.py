"""An account's state, as a program reads it."""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from math import isnan
from typing import Generic, Self, TypeVar

from binance_async.core.encoding import listed
from binance_async.core.errors import ConfigError, NotFound, OutOfSync
from binance_async.core.model import Model, Recoverable
from binance_async.core.observer import Gap
from binance_async.live.account.fills import Batch, Fills
from binance_async.live.account.mirror import Mirror
from binance_async.live.account.state import FINAL, OrderKey, OrderT, Table
from binance_async.live.rules_cache import symbol_name
from binance_async.live.subscription import Stream, check_on_gap

BalanceT = TypeVar("BalanceT", bound=Model)

# An order's first event is seldom later than this, and waiting for it saves a lookup.
_EVENT_GRACE_SECONDS = 0.25


def symbol_set(symbols: Iterable[str] | None) -> set[str]:
    return {symbol_name(name) for name in listed(symbols) or ()}


class LiveAccount(Generic[OrderT, BalanceT]):
    """Balances, open orders and fills, kept current. ``async with`` enters once it is in sync.

    Each read gives a copy of that moment. From when the connection is known lost until the
    account has been reconciled, reads raise ``OutOfSync``. If it cannot go on, as when the key is
    revoked, they raise the cause.
    """

    def __init__(
        self,
        mirror: Mirror[OrderT],
        balances: Table[str, BalanceT],
        max_queue: int,
        on_gap: Callable[[Gap], object] | None,
    ) -> None:
        self._mirror = mirror
        self._balances = balances
        self._stream: Stream[Batch] = Stream(mirror, max_queue=max_queue, overflow="raise")
        mirror.gap_hook = check_on_gap(on_gap)
        mirror.fills = Fills(self._stream, max_queue, mirror.spawn)

    async def __aenter__(self) -> Self:
        await self._stream.__aenter__()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``."""
        await self._stream.close()

    @property
    def in_sync(self) -> bool:
        return self._mirror.stale is None

    @property
    def gaps(self) -> int:
        """How many gaps there have been. Each is made up for."""
        return self._mirror.gaps

    @property
    def balances(self) -> Mapping[str, BalanceT]:
        """By asset."""
        self._require_sync()
        return self._balances.values.copy()

    @property
    def open_orders(self) -> list[OrderT]:
        self._require_sync()
        return self._mirror.orders.open()

    async def wait_synced(self) -> None:
        """Return once the account can be read: at once, unless it is being reconciled."""
        self._require_entry()
        await self._mirror.in_sync()

    def fills(self) -> Fills:
        """Return the fills since the entry, each once, across disconnects.

        Every call gives the same iterator, so a loop can stop and another go on from there. From
        the first call on, a reader that falls ``max_queue`` behind gets ``Overflow``.
        """
        self._mirror.fills._start(self._mirror.search.history)
        return self._mirror.fills

    async def wait_for(self, order: OrderT, timeout: float | None = None) -> OrderT:
        """Return the order once it is filled, cancelled, expired or rejected, whenever that was.

        Raises ``TimeoutError`` after ``timeout`` seconds, and ``NotFound`` if the exchange knows
        no such order. Neither that nor cancelling the wait touches the order. An order of another
        product, margin included, is a ``ConfigError``.
        """
        name = self._name_of(order)
        if timeout is not None and (not isinstance(timeout, int | float) or isnan(timeout)):
            raise ConfigError(f"timeout must be a number of seconds, not {timeout!r:.60}")
        self._require_entry()
        mirror = self._mirror
        if (final := mirror.orders.ended.get(name)) is not None:
            return final
        if isinstance(order, mirror.order_model) and order.status in FINAL:
            return order
        if not (mirror.error or mirror.closed):
            final = await self._wait(name, timeout)
        if final is not None:
            return final
        if mirror.error or mirror.closed:
            raise mirror.ending()
        raise NotFound(f"the exchange knows no order {name[1]} on {name[0]}", code=-2013)

    def _name_of(self, order: object) -> OrderKey:
        symbol, number = getattr(order, "symbol", None), getattr(order, "order_id", None)
        if not (isinstance(symbol, str) and symbol.strip() and type(number) is int and number >= 0):
            raise ConfigError(f"wait_for takes an order, as place_order returns, not {order!r:.60}")
        # Each product numbers its own orders, so this id could name some other order here.
        is_foreign = isinstance(order, Recoverable) and not isinstance(
            order, self._mirror.order_model
        )
        if is_foreign or getattr(order, "is_isolated", None) is not None:
            raise ConfigError(
                f"order {number} on {symbol} is another product's, not this account's"
            )
        return symbol, number

    async def _wait(self, name: OrderKey, timeout: float | None) -> OrderT | None:
        mirror = self._mirror

        async def look_up() -> None:
            await asyncio.sleep(_EVENT_GRACE_SECONDS)
            if mirror.orders.get(name) is None:
                await mirror.look_up(name)

        ended: asyncio.Future[OrderT | None] = asyncio.get_running_loop().create_future()
        mirror.waiting.setdefault(name, []).append(ended)
        lookup = mirror.spawn(look_up) if mirror.orders.get(name) is None else None
        try:
            await asyncio.wait([ended], timeout=timeout)
        finally:
            mirror.waiting[name].remove(ended)
            if not mirror.waiting[name]:
                del mirror.waiting[name]
            if lookup is not None:
                lookup.cancel()
        if not ended.done():
            raise TimeoutError(f"order {name[1]} on {name[0]} has not ended after {timeout:g} s")
        return ended.result()

    def _require_entry(self) -> None:
        if not (self._mirror.entered or self._mirror.closed):
            raise ConfigError("enter the live account with `async with` first")

    def _require_sync(self) -> None:
        if self._mirror.error is not None:
            raise self._mirror.ending()
        if self._mirror.stale is not None:
            raise OutOfSync(f"the account is out of sync: {self._mirror.stale}")

    def __repr__(self) -> str:
        state = "in sync" if self.in_sync else "out of sync"
        return f"<{type(self).__name__} {state} gaps={self.gaps}>"
