"""``client.options.history``."""

from collections.abc import Iterable
from dataclasses import replace

from binance_async.core.account_events import AccountFill
from binance_async.core.enums import Interval
from binance_async.core.numbers import EXACT, Time
from binance_async.core.reply_models import Kline
from binance_async.live.history.declaration import paged
from binance_async.live.history.fills import FillsHistory, Listing
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import spaced
from binance_async.live.history.paging import DAY, Cursor, Paging
from binance_async.live.rules_cache import symbol_name
from binance_async.options.account import Exercise, Income
from binance_async.options.api import OptionsApi
from binance_async.options.market import Settlement
from binance_async.options.trading import MyTrade, Order

_INTERVALS = [interval for interval in Interval if interval != "1s"]
_CANDLES = Paging(time=0, size=1500)
MY_TRADES_PAGING = Paging(
    time="time", id="id", cursor=Cursor.ID, cursor_keyword="from_id", kept=90 * DAY
)
_INCOME = replace(MY_TRADES_PAGING, time="createDate", cursor_keyword="record_id")
_ORDERS = Paging(
    time="createTime",
    id="orderId",
    cursor=Cursor.ID,
    cursor_keyword="order_id",
    kept=5 * DAY,
    other_time=True,
)
_EXERCISES = Paging(time="createDate")
_SETTLEMENTS = Paging(time="expiryDate", size=100)


def fill_of(trade: MyTrade) -> AccountFill:
    return AccountFill(
        symbol=trade.symbol,
        trade_id=trade.trade_id,
        order_id=trade.order_id,
        side=trade.side,
        price=trade.price,
        quantity=trade.qty,
        quote_quantity=EXACT.multiply(trade.price, trade.qty),
        commission=trade.commission,
        commission_asset=trade.commission_asset,
        is_maker=trade.is_maker,
        time=trade.time,
        realized_pnl=trade.realized_pnl,
        recovered=True,
    )


class OptionsHistory(FillsHistory[OptionsApi]):
    """Candles and settlements, and the account's own trades, orders, income and exercises."""

    _trades = MY_TRADES_PAGING

    def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start: Time | None = None,
        end: Time | None = None,
    ) -> HistoryIterator[Kline]:
        """Yield the candles that open in the range. Weight 1 for each 1,500."""
        paging = spaced(_CANDLES, interval, _INTERVALS)
        return self._read(
            self._api.klines, paging, start, end, symbol=symbol_name(symbol), interval=interval
        )

    @paged("settlements", _SETTLEMENTS)
    def settlements(
        self, *, underlying: str | None = None, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Settlement]:
        """Yield how contracts expired. Weight 3 a request.

        The exchange shows no more than 100 contracts of one expiry. A larger one raises a
        ``BinanceError`` that says where to go on, so give ``underlying``.
        """

    @paged("my_trades", MY_TRADES_PAGING)
    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[MyTrade]:
        """Yield the account's trades, kept for 90 days. Weight 5 a request."""

    def fills(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbols: Iterable[str] | None = None,
    ) -> HistoryIterator[AccountFill]:
        """Yield the account's fills, kept for 90 days. Weight 5 a contract.

        Without ``symbols``, it asks every listed contract and every one that was held to expiry.
        A contract that was closed, and has expired since, is found only if ``symbols`` names it.
        """
        return self._fills(start, end, symbols)

    async def _listings(self, symbols: list[str] | None, first: int) -> list[Listing]:
        if not symbols:
            listed = {each.symbol for each in (await self._api.exchange_info()).symbols}
            symbols = sorted(listed | {each.symbol async for each in self.exercises(start=first)})
        return [
            Listing(self._api.my_trades, MY_TRADES_PAGING, {"symbol": symbol}, fill_of)
            for symbol in symbols
        ]

    @paged("all_orders", _ORDERS)
    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Order]:
        """Yield the orders that have ended, kept for only 5 days. Weight 3 a request."""

    @paged("income", _INCOME)
    def income(
        self, *, currency: str = "USDT", start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Income]:
        """Yield premiums, fees and transfers, kept for 90 days. Weight 1 a request."""

    @paged("exercises", _EXERCISES)
    def exercises(
        self, *, symbol: str | None = None, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Exercise]:
        """Yield the account's positions that have expired. Weight 5 a request."""
