"""An account's fills on all of a product's symbols, as one sequence."""

import heapq
from abc import ABC, abstractmethod
from collections.abc import AsyncGenerator, Callable, Iterable, Sequence
from contextlib import AsyncExitStack, aclosing
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar

from binance_async.core.account_events import AccountFill
from binance_async.core.errors import BinanceError
from binance_async.core.numbers import EXACT, Time
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import ApiT, Fetch, History, checked_range
from binance_async.live.history.paging import Paging, Plan, by_ids, plan
from binance_async.live.rules_cache import symbol_name


def fill_of(trade: Any, quote_quantity: Decimal | None = None) -> AccountFill:
    """A row of any product's ``my_trades``, or an allocation by smart order routing."""
    allocation_id = getattr(trade, "allocation_id", None)
    if quote_quantity is None:
        quote_quantity = trade.quote_qty or EXACT.multiply(trade.price, trade.qty)
    return AccountFill(
        symbol=trade.symbol,
        trade_id=trade.id if allocation_id is None else -1,
        allocation_id=allocation_id,
        order_id=trade.order_id,
        side=getattr(trade, "side", None) or ("BUY" if trade.is_buyer else "SELL"),
        price=trade.price,
        quantity=trade.qty,
        quote_quantity=quote_quantity,
        commission=trade.commission or Decimal(0),
        commission_asset=trade.commission_asset,
        is_maker=trade.is_maker,
        time=trade.time,
        position_side=getattr(trade, "position_side", None),
        realized_pnl=getattr(trade, "realized_pnl", None),
        recovered=True,
    )


@dataclass(frozen=True)
class Listing:
    """One of the lists in which the exchange keeps the trades of a symbol."""

    fetch: Fetch
    paging: Paging
    filters: dict[str, Any]
    as_fill: Callable[[Any], AccountFill] = fill_of


class FillsHistory(History[ApiT], ABC):
    """The history of a product with trades."""

    #: Says how far back fills reach.
    _trades: ClassVar[Paging]

    @abstractmethod
    async def _listings(self, symbols: list[str] | None, first: int) -> Sequence[Listing]:
        """The lists that may hold a fill from ``first`` on, in epoch microseconds."""

    def _fills(
        self,
        start: Time | None,
        end: Time | None,
        symbols: Iterable[str] | None,
        find: Callable[[list[str] | None, int], Any] | None = None,
    ) -> HistoryIterator[AccountFill]:
        first, last = checked_range(start, end)
        if isinstance(symbols, str):
            symbols = [symbols]
        named = None if symbols is None else sorted(set(map(symbol_name, symbols)))

        async def pages() -> AsyncGenerator[list[AccountFill], None]:
            since, until = await self._range(self._trades, first, last)
            if since >= until or named == []:
                return
            listings = await (find or self._listings)(named, since)
            sources = [self._fills_in(each, first, until) for each in listings]
            async with aclosing(_merged(sources, fills._on_search)) as merged:
                async for fill in merged:
                    yield [fill]

        fills = HistoryIterator(pages(), lambda: AccountFill)
        return fills

    async def _fills_in(
        self, listing: Listing, first: int | None, last: int
    ) -> AsyncGenerator[AccountFill, None]:
        pages = self._pages(listing.fetch, listing.paging, first, last, _sparse, listing.filters)
        try:
            async with aclosing(pages):
                async for page in pages:
                    for trade in page:
                        yield listing.as_fill(trade)
        except BinanceError as error:
            error.add_note(f"This was while reading the fills of {listing.filters['symbol']}.")
            raise


async def _sparse(paging: Paging, start: int, end: int) -> Plan:
    """Most symbols were never traded, and one request from the first id shows that."""
    if paging.follow_ids and not paging.kept and end - start > (paging.span or end):
        return by_ids(paging, start, end, 0)
    return plan(paging, start, end)


async def _merged(
    sources: Sequence[AsyncGenerator[AccountFill, None]],
    on_search: Callable[[int, int], None] | None,
) -> AsyncGenerator[AccountFill, None]:
    """The oldest fill may be in any source, so each is asked before the first is given."""
    heads = []
    async with AsyncExitStack() as stack:
        for place, source in enumerate(sources):
            if fill := await anext(source, None):
                stack.push_async_callback(source.aclose)
                heads.append((fill.time, place, fill))
            if on_search:
                on_search(place + 1, len(sources))
        heapq.heapify(heads)
        while heads:
            _, place, oldest = heapq.heappop(heads)
            yield oldest
            if fill := await anext(sources[place], None):
                heapq.heappush(heads, (fill.time, place, fill))
