"""``client.wallet.history``."""

from collections.abc import AsyncIterator
from dataclasses import replace
from functools import cached_property

from binance_async.core.numbers import Time
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, Cursor, Paging
from binance_async.wallet.account_models import Dividend, DustConversion, Transfer
from binance_async.wallet.api import WalletApi
from binance_async.wallet.capital_models import Deposit, Withdrawal

_DEPOSITS = Paging(
    time="insertTime",
    cursor=Cursor.OFFSET,
    cursor_keyword="offset",
    span=90 * DAY,
    newest_first=True,
)
_WITHDRAWALS = replace(_DEPOSITS, time="applyTime", other_time=True)
_TRANSFERS = Paging(
    time="timestamp",
    size=100,
    size_keyword="size",
    cursor=Cursor.PAGE,
    cursor_keyword="current",
    rows="rows",
    kept=180 * DAY,
    newest_first=True,
    other_time=True,
)
_DIVIDENDS = Paging(time="divTime", id="id", size=500, rows="rows", span=180 * DAY)
_DUST = Paging(
    time="operateTime", id="transId", size=100, size_keyword=None, rows="user_asset_dribblets"
)


class WalletHistory(History[WalletApi]):
    """What has come into the wallet, left it and moved within it."""

    def deposits(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        coin: str | None = None,
        status: int | None = None,
        include_source: bool | None = None,
    ) -> AsyncIterator[Deposit]:
        """Yield deposits. Weight 1 for each 90 days."""
        return self._read(
            self._api.deposit_history,
            _DEPOSITS,
            start,
            end,
            coin=coin,
            status=status,
            include_source=include_source,
        )

    def withdrawals(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        coin: str | None = None,
        status: int | None = None,
    ) -> AsyncIterator[Withdrawal]:
        """Yield withdrawals: one request for each 90 days, and ten requests a second at most."""
        return self._read(
            self._api.withdraw_history, _WITHDRAWALS, start, end, coin=coin, status=status
        )

    def transfers(
        self,
        *,
        type: str,
        start: Time | None = None,
        end: Time | None = None,
        from_symbol: str | None = None,
        to_symbol: str | None = None,
    ) -> AsyncIterator[Transfer]:
        """Yield transfers of one ``type``, such as ``"MAIN_UMFUTURE"``, kept for 180 days.

        Weight 1 a request.
        """
        return self._read(
            self._api.transfer_history,
            _TRANSFERS,
            start,
            end,
            type=type,
            from_symbol=from_symbol,
            to_symbol=to_symbol,
        )

    def dividends(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> AsyncIterator[Dividend]:
        """Yield distributions, such as airdrops and rewards. Weight 10 for each 180 days."""
        return self._read(self._api.dividends, _DIVIDENDS, start, end, asset=asset)

    def dust(
        self, *, start: Time | None = None, end: Time | None = None, account_type: str | None = None
    ) -> AsyncIterator[DustConversion]:
        """Yield conversions of small balances. The exchange has none from before December 2020.

        Weight 1 a request.
        """
        return self._read(self._api.dust_log, _DUST, start, end, account_type=account_type)


class WithHistory(WalletApi):
    @cached_property
    def history(self) -> WalletHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return WalletHistory(self)
