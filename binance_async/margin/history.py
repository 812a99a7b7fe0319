"""``client.margin.history``."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from binance_async.core.account_events import AccountFill
from binance_async.core.encoding import upper_flag
from binance_async.core.numbers import Time
from binance_async.core.reply_models import MyTrade, Order
from binance_async.live.history.declaration import paged
from binance_async.live.history.fills import FillsHistory, Listing
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import one_of
from binance_async.live.history.paging import DAY, NUMBERED, Cursor, Paging
from binance_async.margin.api import MarginApi
from binance_async.margin.models import (
    CapitalFlow,
    InterestCharge,
    Liquidation,
    LoanRecord,
    Transfer,
)

MY_TRADES_PAGING = Paging(
    time="time", id="id", cursor=Cursor.ID, cursor_keyword="from_id", span=DAY, follow_ids=True
)
_ORDERS = replace(
    MY_TRADES_PAGING, id="orderId", size=500, cursor_keyword="order_id", other_time=True
)
_LOANS = replace(NUMBERED, span=7 * DAY)
_LOANS_OF_ASSET = replace(NUMBERED, span=30 * DAY)
_INTEREST = replace(NUMBERED, time="interestAccuredTime", span=30 * DAY, kept=90 * DAY)
_TRANSFERS = replace(NUMBERED, span=30 * DAY, other_time=True)
_LIQUIDATIONS = replace(NUMBERED, time="updatedTime", other_time=True)
_CAPITAL_FLOW = Paging(
    time="timestamp",
    id="id",
    cursor=Cursor.AFTER_ID,
    cursor_keyword="from_id",
    span=7 * DAY,
    kept=90 * DAY,
)


class MarginHistory(FillsHistory[MarginApi]):
    """The margin account's past: cross margin, unless an isolated symbol is named."""

    _trades = MY_TRADES_PAGING

    @paged("all_orders", _ORDERS)
    def orders(
        self,
        *,
        symbol: str,
        start: Time | None = None,
        end: Time | None = None,
        is_isolated: bool | None = None,
    ) -> HistoryIterator[Order]:
        """Yield the orders placed in the range, as they stand now. Weight 200 for each 500."""

    @paged("my_trades", MY_TRADES_PAGING)
    def my_trades(
        self,
        *,
        symbol: str,
        start: Time | None = None,
        end: Time | None = None,
        is_isolated: bool | None = None,
    ) -> HistoryIterator[MyTrade]:
        """Yield the account's trades. Weight 10 for each 1,000, however long the range is."""

    def fills(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbols: Iterable[str] | None = None,
        is_isolated: bool | None = None,
    ) -> HistoryIterator[AccountFill]:
        """Yield the fills on every symbol, or on ``symbols``. Weight 10 a symbol.

        They are those of cross margin and of every isolated account, unless ``is_isolated`` picks
        one kind. All symbols are asked before the first row comes.
        """
        isolated = None if is_isolated is None else upper_flag(is_isolated) == "TRUE"
        return self._fills(start, end, symbols, partial(self._listings, is_isolated=isolated))

    async def _listings(
        self, symbols: list[str] | None, first: int, is_isolated: bool | None = None
    ) -> list[Listing]:
        cross: set[str] = set()
        isolated: set[str] = set()
        if is_isolated is not True:
            cross = {pair.symbol for pair in await self._api.pairs()}
        if is_isolated is not False:
            isolated = {each.symbol for each in (await self._api.isolated_accounts()).assets or ()}
        if symbols:
            # One that is no longer listed may still have trades.
            (isolated if is_isolated else cross).update(set(symbols) - isolated)
            cross, isolated = cross.intersection(symbols), isolated.intersection(symbols)
        return [
            Listing(self._api.my_trades, MY_TRADES_PAGING, {"symbol": symbol, **scope})
            for names, scope in ((cross, {}), (isolated, {"is_isolated": True}))
            for symbol in sorted(names)
        ]

    def borrow_repay(
        self,
        *,
        type: str,
        start: Time | None = None,
        end: Time | None = None,
        asset: str | None = None,
        isolated_symbol: str | None = None,
    ) -> HistoryIterator[LoanRecord]:
        """Yield loans (``type="BORROW"``) or repayments (``"REPAY"``).

        Weight 10 for each 7 days, or for each 30 with ``asset``, so give a ``start``.
        """
        return self._read(
            self._api.borrow_repay_history,
            _LOANS_OF_ASSET if asset else _LOANS,
            start,
            end,
            type=one_of(type, ("BORROW", "REPAY"), "type"),
            asset=asset,
            isolated_symbol=isolated_symbol,
        )

    @paged("interest_history", _INTEREST)
    def interest(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        asset: str | None = None,
        isolated_symbol: str | None = None,
    ) -> HistoryIterator[InterestCharge]:
        """Yield interest charges, which are kept for 90 days. Weight 1 a request."""

    @paged("transfer_history", _TRANSFERS)
    def transfers(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        type: str | None = None,
        asset: str | None = None,
        isolated_symbol: str | None = None,
    ) -> HistoryIterator[Transfer]:
        """Yield transfers in (``type="ROLL_IN"``) and out (``"ROLL_OUT"``). Weight 1 a request."""

    @paged("capital_flow", _CAPITAL_FLOW)
    def capital_flow(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        asset: str | None = None,
        symbol: str | None = None,
        type: str | None = None,
    ) -> HistoryIterator[CapitalFlow]:
        """Yield every change of balance, kept for 90 days. Weight 100 for each 7 days.

        ``symbol`` names an isolated account.
        """

    @paged("liquidation_history", _LIQUIDATIONS)
    def liquidations(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        isolated_symbol: str | None = None,
    ) -> HistoryIterator[Liquidation]:
        """Yield forced liquidations. Weight 1 a request."""
