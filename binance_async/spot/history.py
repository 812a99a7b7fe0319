"""``client.spot.history``."""

from collections.abc import Iterable
from dataclasses import replace

from binance_async.core.account_events import AccountFill
from binance_async.core.enums import Interval
from binance_async.core.errors import ApiError, RateLimited
from binance_async.core.numbers import Time
from binance_async.core.reply_models import AggTrade, Kline, MyTrade, Order, Trade
from binance_async.live.history.declaration import paged
from binance_async.live.history.fills import FillsHistory, Listing
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import spaced
from binance_async.live.history.paging import DAY, Cursor, Paging, Plan, by_ids
from binance_async.live.rules_cache import symbol_name
from binance_async.spot.api import SpotApi

_KLINES = Paging(time=0, oldest=True, since=0)
_BY_ID = Paging(time="time", id="id", cursor=Cursor.ID, cursor_keyword="from_id", follow_ids=True)
_AGG_TRADES = replace(_BY_ID, time="T", id="a", oldest=True)
MY_TRADES_PAGING = replace(_BY_ID, span=DAY)
ALLOCATIONS_PAGING = replace(
    MY_TRADES_PAGING, id="allocationId", cursor_keyword="from_allocation_id"
)
_ORDERS = replace(MY_TRADES_PAGING, id="orderId", cursor_keyword="order_id", other_time=True)


class SpotHistory(FillsHistory[SpotApi]):
    """Spot's candles and trades, and the account's own trades and orders."""

    _trades = MY_TRADES_PAGING

    def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
        time_zone: str | None = None,
    ) -> HistoryIterator[Kline]:
        """Yield the candles that open in the range. Weight 2 for each 1,000.

        The last one may still be open.
        """
        return self._read(
            self._api.klines,
            spaced(_KLINES, interval, list(Interval)),
            start,
            end,
            symbol=symbol_name(symbol),
            interval=interval,
            time_zone=time_zone,
        )

    @paged("agg_trades", _AGG_TRADES)
    def agg_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[AggTrade]:
        """Yield the market's aggregate trades. Weight 4 for each 1,000."""

    def trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Trade]:
        """Yield the market's trades. Weight 25 for each 1,000, and 4 to find the first."""
        name = symbol_name(symbol)

        async def from_first_id(paging: Paging, start: int, end: int) -> Plan:
            start = max(start, paging.since)
            # Trades cannot be asked for by time, but an aggregate names its first trade.
            try:
                aggregates = await self._api.agg_trades(symbol=name, start_time=start, limit=10)
            except RateLimited:
                raise
            except ApiError:  # A search by id costs more, and finds the same.
                return by_ids(paging, start, end, 0)
            # The exchange marks an aggregate that it has withdrawn with ids of -1.
            ids = [first for row in aggregates if (first := int(row.raw["f"])) >= 0]
            return by_ids(paging, start, end if aggregates else start, min(ids, default=0))

        return self._read(
            self._api.historical_trades, _BY_ID, start, end, from_first_id, symbol=name
        )

    @paged("my_trades", MY_TRADES_PAGING)
    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[MyTrade]:
        """Yield the account's trades. Weight 20 for each 1,000, however long the range is."""

    def fills(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbols: Iterable[str] | None = None,
    ) -> HistoryIterator[AccountFill]:
        """Yield the account's fills on every symbol, or on ``symbols``. Weight 20 a symbol.

        The exchange cannot say which symbols were traded, so all that it lists are asked before
        the first row comes: 3,000 take ten minutes of the whole weight limit.
        """
        return self._fills(start, end, symbols)

    async def _listings(self, symbols: list[str] | None, first: int) -> list[Listing]:
        info = await self._api.exchange_info()
        symbols = symbols or sorted(each.symbol for each in info.symbols)
        # The fills of routed orders are listed apart.
        routed = {symbol for group in info.sors or () for symbol in group.symbols}
        return [
            Listing(self._api.my_trades, MY_TRADES_PAGING, {"symbol": symbol}) for symbol in symbols
        ] + [
            Listing(self._api.my_allocations, ALLOCATIONS_PAGING, {"symbol": symbol})
            for symbol in symbols
            if symbol in routed
        ]

    @paged("all_orders", _ORDERS)
    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Order]:
        """Yield the orders placed in the range, as they stand now. Weight 20 for each 1,000.

        The exchange forgets an order that ended with no fill after 90 days.
        """
