"""The three parts of a portfolio margin account, followed as one."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack
from typing import Any, Self, TypeVar

from binance_async.core import reply_models as spot
from binance_async.core.account_events import AccountFill
from binance_async.core.errors import ConfigError
from binance_async.futures.account_models import Income
from binance_async.futures.live_account import FuturesAccount
from binance_async.futures.order_models import Order
from binance_async.futures.user_events import LivePosition
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.fills import Fills
from binance_async.transport.tasks import cancel_and_wait

OrderT = TypeVar("OrderT", Order, spot.Order)


class LiveFuturesAccount(FuturesAccount[Order, Income]):
    """The UM or CM part, with positions and funding. Stops are not among its open orders."""


class _MergedFills:
    """The fills of every part, each part's in order. Cancelling a read loses nothing."""

    def __init__(self, parts: Sequence[Fills]) -> None:
        # A part is asked again only once its last fill is handled, as ``resume`` records.
        self._idle = list(parts)
        self._reads: dict[asyncio.Task[AccountFill], Fills] = {}

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> AccountFill:
        while self._idle or self._reads:
            while self._idle:
                part = self._idle.pop(0)
                read = asyncio.create_task(part.__anext__(), name="binance_async fills")
                self._reads[read] = part
            await asyncio.wait(self._reads, return_when=asyncio.FIRST_COMPLETED)
            for read in [read for read in self._reads if read.done()]:
                part = self._reads.pop(read)
                if not read.cancelled() and not isinstance(read.exception(), StopAsyncIteration):
                    self._idle.append(part)
                    return read.result()
        raise StopAsyncIteration

    async def _close(self) -> None:
        reads, self._reads, self._idle = self._reads, {}, []
        await cancel_and_wait(reads)


class LivePortfolio:
    """``um``, ``cm`` and ``margin`` are live accounts, entered and closed together.

    Read balances and funding on the part. What is read here covers all three, and so raises
    ``OutOfSync`` if any of them is.
    """

    def __init__(
        self,
        um: LiveFuturesAccount,
        cm: LiveFuturesAccount,
        margin: LiveAccount[spot.Order, spot.Balance],
    ) -> None:
        self.um, self.cm, self.margin = um, cm, margin
        self._parts: tuple[LiveAccount[Any, Any], ...] = (um, cm, margin)
        self._fills: _MergedFills | None = None

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as entered:
            for part in self._parts:
                await entered.enter_async_context(part)
            entered.pop_all()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Unsubscribe, and end ``fills()``."""
        async with AsyncExitStack() as closing:
            for part in self._parts:
                closing.push_async_callback(part.close)
            if self._fills is not None:
                await self._fills._close()

    @property
    def in_sync(self) -> bool:
        return all(part.in_sync for part in self._parts)

    @property
    def age(self) -> float:
        """That of the part which is furthest behind."""
        return max(part.age for part in self._parts)

    @property
    def gaps(self) -> int:
        """The gaps of the three parts, added up."""
        return sum(part.gaps for part in self._parts)

    @property
    def open_orders(self) -> list[Order | spot.Order]:
        return [order for part in self._parts for order in part.open_orders]

    @property
    def positions(self) -> list[LivePosition]:
        """The UM and CM positions that are not flat."""
        return self.um.positions + self.cm.positions

    async def wait_synced(self) -> None:
        """Return once every part can be read."""
        while True:
            for part in self._parts:
                await part.wait_synced()
            if self.in_sync:
                return
            await asyncio.sleep(0)

    def fills(self) -> AsyncIterator[AccountFill]:
        """Return every part's fills, each once. Margin's have no ``position_side``.

        Read either this or the parts' own ``fills()``: a fill goes to only one reader.
        """
        self._fills = self._fills or _MergedFills([part.fills() for part in self._parts])
        return self._fills

    async def wait_for(self, order: OrderT, timeout: float | None = None) -> OrderT:
        """Return an order of any part once it has ended, as that part's ``wait_for`` does."""
        final: OrderT = await self._part_of(order).wait_for(order, timeout)
        return final

    async def fills_of(self, order: OrderT, timeout: float | None = None) -> list[AccountFill]:
        """Wait for an order of any part, and return all of its fills."""
        return await self._part_of(order).fills_of(order, timeout)

    def _part_of(self, order: object) -> LiveAccount[Any, Any]:
        for part in self._parts:
            if part._mirror.source.owns(order):
                return part
        raise ConfigError(f"give an order that um, cm or margin returned, not {order!r:.60}")

    def __repr__(self) -> str:
        return f"<LivePortfolio {'in sync' if self.in_sync else 'out of sync'} gaps={self.gaps}>"
