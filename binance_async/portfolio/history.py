"""The ``history`` of a portfolio margin account, and of each of its parts."""

from collections.abc import Iterable
from dataclasses import replace
from typing import ClassVar

from binance_async.core import reply_models as spot
from binance_async.core.account_events import AccountFill
from binance_async.core.numbers import Time
from binance_async.futures import history as futures
from binance_async.futures.account_models import Income
from binance_async.futures.fills import FuturesFills
from binance_async.futures.order_models import AlgoOrder, MyTrade, Order
from binance_async.live.history.fills import FillsHistory, Listing
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, Cursor, Paging
from binance_async.live.rules_cache import symbol_name
from binance_async.margin import history as margin
from binance_async.margin.api import MarginApi as CrossMarginApi
from binance_async.margin.models import InterestCharge, Liquidation, LoanRecord
from binance_async.portfolio.account import PortfolioApi
from binance_async.portfolio.cm import CmApi
from binance_async.portfolio.margin import MarginApi
from binance_async.portfolio.models import AutoExchange, BankruptcyRepayment, NegativeInterest
from binance_async.portfolio.pro import ProApi
from binance_async.portfolio.um import UmApi

UM_TRADES = futures.MY_TRADES_PAGING
CM_TRADES = replace(UM_TRADES, span=DAY)
UM_INCOME = Paging(time="time", kept=90 * DAY)
CM_INCOME = Paging(time="time", span=200 * DAY)
_ALGO_ORDERS = replace(
    futures.ORDERS_PAGING, time="createTime", id="algoId", cursor_keyword="algo_id"
)
_FORCE_ORDERS = Paging(time="time", size=100, kept=90 * DAY, other_time=True)

_MARGIN_ORDERS = replace(
    margin.MY_TRADES_PAGING, id="orderId", size=500, cursor_keyword="order_id", other_time=True
)
_LOANS = Paging(
    time="timestamp",
    size=100,
    size_keyword="size",
    cursor=Cursor.PAGE,
    cursor_keyword="current",
    rows="rows",
    span=30 * DAY,
    newest_first=True,
)
_INTEREST = replace(_LOANS, time="interestAccuredTime")
_LIQUIDATIONS = replace(_LOANS, time="updatedTime", span=None, other_time=True)
_BANKRUPTCIES = replace(_LOANS, time="repayTime", span=360 * DAY, newest_first=False)
_NEGATIVE_INTEREST = Paging(
    time="interestAccuredTime", size=100, size_keyword="size", span=30 * DAY, newest_first=True
)
_PRO_INTEREST = replace(_NEGATIVE_INTEREST, time="interestAccruedTime", newest_first=False)
_AUTO_EXCHANGES = Paging(
    time="startTime", size_keyword=None, rows="rows", span=90 * DAY, newest_first=True
)


class _FuturesHistory(FuturesFills[UmApi | CmApi]):
    _orders: ClassVar[Paging]

    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[MyTrade]:
        """Yield the trades of the last 90 days. Weight 5 a week on UM, and 20 a day on CM."""
        return self._read(self._api.my_trades, self._trades, start, end, symbol=symbol_name(symbol))

    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Order]:
        """Yield the orders of the last 90 days. One that ended unfilled is gone after three."""
        return self._read(
            self._api.all_orders, self._orders, start, end, symbol=symbol_name(symbol)
        )

    def algo_orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[AlgoOrder]:
        """Yield the algo orders of the last 90 days. On CM this call is unconfirmed."""
        return self._read(
            self._api.all_algo_orders, _ALGO_ORDERS, start, end, symbol=symbol_name(symbol)
        )

    def income(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        income_type: str | None = None,
    ) -> HistoryIterator[Income]:
        """Yield profits, fees, funding and transfers. Weight 30 a request."""
        return self._read(
            self._api.income, self._income, start, end, symbol=symbol, income_type=income_type
        )

    def force_orders(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        auto_close_type: str | None = None,
    ) -> HistoryIterator[Order]:
        """Yield liquidations and auto-deleveraging, kept for 90 days. Weight 20 or 50 a request."""
        filters = {"symbol": symbol, "auto_close_type": auto_close_type}
        return self._read(self._api.force_orders, _FORCE_ORDERS, start, end, **filters)


class UmHistory(_FuturesHistory):
    _trades = UM_TRADES
    _orders = futures.ORDERS_PAGING
    _income = UM_INCOME


class CmHistory(_FuturesHistory):
    _trades = CM_TRADES
    _orders = replace(futures.ORDERS_PAGING, size=100)
    _income = CM_INCOME
    _is_inverse = True


class MarginHistory(FillsHistory[MarginApi]):
    """Loans and interest leave out what the exchange has archived."""

    _trades = margin.MY_TRADES_PAGING

    def fills(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbols: Iterable[str] | None = None,
    ) -> HistoryIterator[AccountFill]:
        """Yield the fills on every symbol, or on ``symbols``. Weight 5 a symbol.

        All symbols of cross margin are asked before the first row comes.
        """
        return self._fills(start, end, symbols)

    async def _listings(self, symbols: list[str] | None, first: int) -> list[Listing]:
        market = self._api._view(CrossMarginApi, "sapi")
        return [
            Listing(self._api.my_trades, self._trades, {"symbol": symbol})
            for symbol in symbols or sorted(pair.symbol for pair in await market.pairs())
        ]

    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[spot.MyTrade]:
        """Yield the account's trades. Weight 5 for each 1,000."""
        return self._read(
            self._api.my_trades, margin.MY_TRADES_PAGING, start, end, symbol=symbol_name(symbol)
        )

    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[spot.Order]:
        """Yield the orders placed in the range, as they stand now. Weight 100 for each 500."""
        return self._read(
            self._api.all_orders, _MARGIN_ORDERS, start, end, symbol=symbol_name(symbol)
        )

    def borrowings(
        self, *, asset: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[LoanRecord]:
        """Yield the loans of an asset. Weight 10 for each 30 days, so give a ``start``."""
        return self._read(self._api.borrow_history, _LOANS, start, end, asset=asset)

    def repayments(
        self, *, asset: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[LoanRecord]:
        """Yield the repayments of an asset. Weight 10 for each 30 days, so give a ``start``."""
        return self._read(self._api.repay_history, _LOANS, start, end, asset=asset)

    def interest(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[InterestCharge]:
        """Yield the interest charged on loans. Weight 1 for each 30 days."""
        return self._read(self._api.interest_history, _INTEREST, start, end, asset=asset)

    def liquidations(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Liquidation]:
        """Yield forced liquidations. Weight 1 a request."""
        return self._read(self._api.liquidation_history, _LIQUIDATIONS, start, end)


class PortfolioHistory(History[PortfolioApi]):
    """Orders, trades and loans are in the ``history`` of ``um``, ``cm`` and ``margin``."""

    def negative_interest(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[NegativeInterest]:
        """Yield interest on balances below zero. Weight 50 for each 30 days."""
        fetch = self._api.negative_interest_history
        return self._read(fetch, _NEGATIVE_INTEREST, start, end, asset=asset)

    def auto_exchanges(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[AutoExchange]:
        """Yield the sales that covered balances below zero. Weight 100 for each 90 days."""
        return self._read(self._api.auto_exchange_history, _AUTO_EXCHANGES, start, end)


class ProHistory(History[ProApi]):
    def negative_interest(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[NegativeInterest]:
        """Yield interest on balances below zero. Weight 50 for each 30 days."""
        fetch = self._api.negative_interest_history
        return self._read(fetch, _PRO_INTEREST, start, end, asset=asset)

    def liquidation_repayments(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[BankruptcyRepayment]:
        """Yield repayments of the debt of a bankruptcy. Weight 500 for each 360 days."""
        return self._read(self._api.liquidation_loan_history, _BANKRUPTCIES, start, end)
