"""The ``history`` of a portfolio margin account, and of each of its parts."""

from collections.abc import Iterable
from dataclasses import replace

from binance_async.core import reply_models as spot
from binance_async.core.account_events import AccountFill
from binance_async.core.numbers import Time
from binance_async.futures import history as futures
from binance_async.live.history.declaration import paged
from binance_async.live.history.fills import FillsHistory, Listing
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, NUMBERED, Paging
from binance_async.margin import history as margin
from binance_async.margin.api import MarginApi as CrossMarginApi
from binance_async.margin.models import InterestCharge, Liquidation, LoanRecord
from binance_async.portfolio.account import PortfolioApi
from binance_async.portfolio.margin import MarginApi
from binance_async.portfolio.models import AutoExchange, BankruptcyRepayment, NegativeInterest
from binance_async.portfolio.pro import ProApi

UM_TRADES = futures.MY_TRADES_PAGING
CM_TRADES = replace(UM_TRADES, span=DAY)
UM_INCOME = Paging(time="time", kept=90 * DAY)
CM_INCOME = Paging(time="time", span=200 * DAY)

_MARGIN_ORDERS = replace(
    margin.MY_TRADES_PAGING, id="orderId", size=500, cursor_keyword="order_id", other_time=True
)
_LOANS = replace(NUMBERED, span=30 * DAY)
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


class UmHistory(futures.AccountHistory):
    _income = UM_INCOME


class CmHistory(futures.AccountHistory):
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

    @paged("my_trades", margin.MY_TRADES_PAGING)
    def my_trades(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[spot.MyTrade]:
        """Yield the account's trades. Weight 5 for each 1,000."""

    @paged("all_orders", _MARGIN_ORDERS)
    def orders(
        self, *, symbol: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[spot.Order]:
        """Yield the orders placed in the range, as they stand now. Weight 100 for each 500."""

    @paged("borrow_history", _LOANS)
    def borrowings(
        self, *, asset: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[LoanRecord]:
        """Yield the loans of an asset. Weight 10 for each 30 days, so give a ``start``."""

    @paged("repay_history", _LOANS)
    def repayments(
        self, *, asset: str, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[LoanRecord]:
        """Yield the repayments of an asset. Weight 10 for each 30 days, so give a ``start``."""

    @paged("interest_history", _INTEREST)
    def interest(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[InterestCharge]:
        """Yield the interest charged on loans. Weight 1 for each 30 days."""

    @paged("liquidation_history", _LIQUIDATIONS)
    def liquidations(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Liquidation]:
        """Yield forced liquidations. Weight 1 a request."""


class PortfolioHistory(History[PortfolioApi]):
    """Orders, trades and loans are in the ``history`` of ``um``, ``cm`` and ``margin``."""

    @paged("negative_interest_history", _NEGATIVE_INTEREST)
    def negative_interest(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[NegativeInterest]:
        """Yield interest on balances below zero. Weight 50 for each 30 days."""

    @paged("auto_exchange_history", _AUTO_EXCHANGES)
    def auto_exchanges(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[AutoExchange]:
        """Yield the sales that covered balances below zero. Weight 100 for each 90 days."""


class ProHistory(History[ProApi]):
    @paged("negative_interest_history", _PRO_INTEREST)
    def negative_interest(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[NegativeInterest]:
        """Yield interest on balances below zero. Weight 50 for each 30 days."""

    @paged("liquidation_loan_history", _BANKRUPTCIES)
    def liquidation_repayments(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[BankruptcyRepayment]:
        """Yield repayments of the debt of a bankruptcy. Weight 500 for each 360 days."""
