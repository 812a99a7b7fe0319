"""``client.subaccounts.history``."""

from dataclasses import replace
from functools import partial

from binance_async.core.numbers import Time
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, Cursor, Paging
from binance_async.subaccounts.api import SubaccountsApi
from binance_async.subaccounts.managed import ManagedTransfer
from binance_async.subaccounts.transfer_models import OwnTransfer, PositionMove, Transfer
from binance_async.wallet import Deposit

# Where Binance names no widest span, 30 days is assumed.
_SPOT = Paging(
    time="time", id="tranId", size=200, cursor=Cursor.PAGE, cursor_keyword="page", span=30 * DAY
)
_TRANSFERS = replace(_SPOT, time="createTimeStamp", size=500, rows="rows", span=7 * DAY)
_FUTURES = replace(_SPOT, size=500, kept=30 * DAY)
_OWN = replace(_SPOT, cursor=Cursor.NONE)
_MANAGED = replace(_SPOT, time="createTime", size=500, rows="rows")
_MOVES = replace(
    _SPOT, time="timeStamp", id=None, size=100, size_keyword="rows", rows="rows", kept=90 * DAY
)
_DEPOSITS = replace(
    _SPOT,
    time="insertTime",
    id=None,
    cursor=Cursor.OFFSET,
    cursor_keyword="offset",
    newest_first=True,
)


class SubaccountsHistory(History[SubaccountsApi]):
    """What has moved between the accounts of one master."""

    @paged("transfer_history", _TRANSFERS)
    def transfers(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        from_email: str | None = None,
        to_email: str | None = None,
    ) -> HistoryIterator[Transfer]:
        """Yield transfers from one account or to one; by default, from the master.

        Weight 1 for each seven days.
        """

    @paged("spot_transfer_history", _SPOT)
    def spot_transfers(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        from_email: str | None = None,
        to_email: str | None = None,
    ) -> HistoryIterator[Transfer]:
        """Yield transfers between spot wallets. Weight 1 for each 30 days."""

    @paged("futures_transfer_history", _FUTURES)
    def futures_transfers(
        self, *, email: str, futures_type: int, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Transfer]:
        """Yield transfers between futures wallets, kept for 30 days. Weight 1 a request."""

    @paged("own_transfer_history", _OWN)
    def own_transfers(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        asset: str | None = None,
        type: int | None = None,
        return_fail_history: bool | None = None,
    ) -> HistoryIterator[OwnTransfer]:
        """With a sub-account's key: yield its transfers in (``type`` 1) or, by default, out (2).

        Weight 1 for each 30 days.
        """

    def position_moves(
        self,
        *,
        symbol: str,
        start: Time | None = None,
        end: Time | None = None,
        product_type: str | None = None,
    ) -> HistoryIterator[PositionMove]:
        """Yield moved positions, kept for 90 days. Weight 1 for each 30 days."""
        return self._read(
            partial(self._api.position_move_history, page=1),
            _MOVES,
            start,
            end,
            symbol=symbol,
            product_type=product_type,
        )

    @paged("deposit_history", _DEPOSITS)
    def deposits(
        self,
        *,
        email: str,
        start: Time | None = None,
        end: Time | None = None,
        include_source: bool | None = None,
        coin: str | None = None,
        status: int | None = None,
    ) -> HistoryIterator[Deposit]:
        """Yield a sub-account's deposits. Weight 1 for each 30 days."""

    def managed_transfers(
        self,
        *,
        email: str,
        start: Time | None = None,
        end: Time | None = None,
        transfers: str | None = None,
        transfer_function_account_type: str | None = None,
    ) -> HistoryIterator[ManagedTransfer]:
        """With the investor's key: yield a managed account's transfers.

        Weight 1 for each 30 days.
        """
        return self._read(
            partial(self._api.managed.investor_transfer_history, page=1),
            _MANAGED,
            start,
            end,
            email=email,
            transfers=transfers,
            transfer_function_account_type=transfer_function_account_type,
        )
