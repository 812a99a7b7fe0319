"""An account's state, as a program reads it."""

import asyncio
from collections.abc import Mapping
from functools import partial
from math import isnan
from typing import Generic, Self, TypeVar

from binance_async.core.account_events import AccountFill
from binance_async.core.errors import BinanceError, ConfigError, OutOfSync, Unavailable
from binance_async.core.model import Model, Recoverable
from binance_async.live.account.endings import balances_updated, fills_queued, final_state
from binance_async.live.account.fills import Fills, in_order
from binance_async.live.account.lifecycle import ENDED, State
from binance_async.live.account.mirror import Mirror
from binance_async.live.account.search import adds_up
from binance_async.live.account.settings import Settings
from binance_async.live.account.source import Source
from binance_async.live.account.state import FINAL, OrderKey, OrderT

BalanceT = TypeVar("BalanceT", bound=Model)


class LiveAccount(Generic[OrderT, BalanceT]):
    """Balances, open orders and fills, kept current. ``async with`` enters once it is in sync.

    Each read gives a copy of that moment. Reads raise ``OutOfSync`` while ``age`` is over
    ``max_age``, and from a gap until the account has been reconciled. If it cannot go on, as when
    the key is revoked, they raise the cause.
    """

    def __init__(self, source: Source[OrderT], settings: Settings) -> None:
        self._mirror = Mirror(source, settings)

    async def __aenter__(self) -> Self:
        await self._mirror.stream.__aenter__()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Unsubscribe, and end ``fills()``. A ``wait_for`` under way raises ``StreamError``."""
        await self._mirror.stream.close()

    @property
    def in_sync(self) -> bool:
        return self._mirror.stale is None

    @property
    def age(self) -> float:
        """Seconds since the last proof that nothing is missing, such as a ping's answer."""
        return self._mirror.age

    @property
    def gaps(self) -> int:
        """How many gaps there have been. Each is made up for."""
        return self._mirror.gaps

    @property
    def balances(self) -> Mapping[str, BalanceT]:
        """By asset."""
        self._require_sync()
        return self._mirror.source.balances.values.copy()

    @property
    def open_orders(self) -> list[OrderT]:
        self._require_sync()
        return self._mirror.orders.open()

    async def wait_synced(self) -> None:
        """Return once the account can be read: at once, unless it is behind or being reconciled."""
        self._require_entry()
        await self._mirror.in_sync()

    def fills(self) -> Fills:
        """Return the fills since the entry (or ``since``), each once, across disconnects.

        Every call gives the same iterator, so a loop can stop and another go on from there. From
        the first call on, a reader that falls ``max_queue`` behind gets ``Overflow``.
        """
        self._mirror.fills._start(self._mirror.search.history)
        return self._mirror.fills

    async def wait_for(self, order: OrderT, timeout: float | None = None) -> OrderT:
        """Return the order once it is filled, cancelled, expired or rejected, whenever that was.

        By then the account is in sync and agrees, and the order's fills are queued in ``fills()``.
        Raises ``TimeoutError`` after ``timeout`` seconds, and ``NotFound`` if the exchange knows
        no such order. Neither that nor cancelling the wait touches the order. An order of another
        product or account is a ``ConfigError``.
        """
        name, mirror = self._name_of(order), self._mirror
        if timeout is not None and (not isinstance(timeout, int | float) or isnan(timeout)):
            raise ConfigError(f"timeout must be a number of seconds, not {timeout!r:.60}")
        self._require_entry()
        claim = order if isinstance(order, Recoverable) and order.status in FINAL else None
        final = claim
        try:
            async with asyncio.timeout(timeout):
                final = await final_state(mirror, name, claim)
                await fills_queued(mirror, final)
        except TimeoutError:
            what = "has not ended" if final is None else "has ended, but the account is behind"
            raise TimeoutError(f"order {name[1]} on {name[0]} {what} after {timeout:g} s") from None
        except BinanceError:
            if final is None or mirror.state not in ENDED:
                raise
            return final  # An account that has ended cannot disagree.
        await balances_updated(mirror, final)
        return final

    async def fills_of(self, order: OrderT, timeout: float | None = None) -> list[AccountFill]:
        """Wait for the order as ``wait_for`` does, and return all of its fills, oldest first.

        Those from before the entry are read over REST. It takes nothing out of ``fills()``. Raises
        ``Unavailable`` if what the exchange lists does not add up to the executed quantity.
        """
        final, search = await self.wait_for(order, timeout), self._mirror.search
        fills = search.seen.of_order((final.symbol, final.order_id))
        if not adds_up(fills, final):
            fills = await self._mirror.run(partial(search.of_order, final))
        if not adds_up(fills, final):
            raise Unavailable(
                f"the exchange lists only some fills of order {final.order_id} on {final.symbol}: "
                "its history is behind, or does not reach back that far"
            )
        return in_order(fills)

    def _name_of(self, order: object) -> OrderKey:
        symbol, number = getattr(order, "symbol", None), getattr(order, "order_id", None)
        if not (isinstance(symbol, str) and symbol.strip() and type(number) is int and number >= 0):
            raise ConfigError(f"wait_for takes an order, as place_order returns, not {order!r:.60}")
        if isinstance(order, Recoverable) and not self._mirror.source.owns(order):
            raise ConfigError(
                f"order {number} on {symbol} is another product's or account's, not this one's"
            )
        return symbol, number

    def _require_entry(self) -> None:
        if self._mirror.state in (State.NEW, State.SUBSCRIBING):
            raise ConfigError("enter the live account with `async with` first")

    def _require_sync(self) -> None:
        if self._mirror.error is not None:
            raise self._mirror.ending()
        if (reason := self._mirror.stale) is not None:
            raise OutOfSync(f"the account is out of sync: {reason}")

    def __repr__(self) -> str:
        state = "in sync" if self.in_sync else "out of sync"
        return f"<{type(self).__name__} {state} gaps={self.gaps}>"
