"""``client.wallet.history``."""

from dataclasses import replace

from binance_async.core.numbers import Time
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, NUMBERED, Cursor, Paging
from binance_async.wallet.account_models import Dividend, DustConversion, Transfer
from binance_async.wallet.api import WalletApi
from binance_async.wallet.capital_models import Deposit, Withdrawal
from binance_async.wallet.payments import C2cTrade, FiatOrder, FiatPayment, PayTransaction, Rebate

_DEPOSITS = Paging(
    time="insertTime",
    cursor=Cursor.OFFSET,
    cursor_keyword="offset",
    span=90 * DAY,
    newest_first=True,
)
_WITHDRAWALS = replace(_DEPOSITS, time="applyTime", other_time=True)
_TRANSFERS = replace(NUMBERED, kept=180 * DAY, other_time=True)
_DIVIDENDS = Paging(time="divTime", id="id", size=500, rows="rows", span=180 * DAY)
_DUST = Paging(
    time="operateTime", id="transId", size=100, size_keyword=None, rows="user_asset_dribblets"
)
_FIAT = replace(NUMBERED, time="createTime", size=500, size_keyword="rows", cursor_keyword="page")
_PAY = Paging(time="transactionTime", size=100, span=90 * DAY, kept=540 * DAY, newest_first=True)
_C2C = replace(_FIAT, size=100, span=30 * DAY, kept=180 * DAY)
_REBATES = replace(
    _FIAT, time="updateTime", size=200, size_keyword=None, span=30 * DAY, since=1_591_747_200_000
)


class WalletHistory(History[WalletApi]):
    """What has come into the wallet, left it and moved within it."""

    @paged("deposit_history", _DEPOSITS)
    def deposits(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        coin: str | None = None,
        status: int | None = None,
        include_source: bool | None = None,
    ) -> HistoryIterator[Deposit]:
        """Yield deposits. Weight 1 for each 90 days."""

    @paged("withdraw_history", _WITHDRAWALS)
    def withdrawals(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        coin: str | None = None,
        status: int | None = None,
    ) -> HistoryIterator[Withdrawal]:
        """Yield withdrawals: one request for each 90 days, and ten requests a second at most."""

    @paged("transfer_history", _TRANSFERS)
    def transfers(
        self,
        *,
        type: str,
        start: Time | None = None,
        end: Time | None = None,
        from_symbol: str | None = None,
        to_symbol: str | None = None,
    ) -> HistoryIterator[Transfer]:
        """Yield transfers of one ``type``, such as ``"MAIN_UMFUTURE"``, kept for 180 days.

        Weight 1 a request.
        """

    @paged("dividends", _DIVIDENDS)
    def dividends(
        self, *, start: Time | None = None, end: Time | None = None, asset: str | None = None
    ) -> HistoryIterator[Dividend]:
        """Yield distributions, such as airdrops and rewards. Weight 10 for each 180 days."""

    @paged("dust_log", _DUST)
    def dust(
        self, *, start: Time | None = None, end: Time | None = None, account_type: str | None = None
    ) -> HistoryIterator[DustConversion]:
        """Yield conversions of small balances. The exchange has none from before December 2020.

        Weight 1 a request.
        """

    @paged("fiat_orders", _FIAT)
    def fiat_orders(
        self, *, transaction_type: int, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[FiatOrder]:
        """Yield fiat deposits (``transaction_type`` 0) or withdrawals (1).

        The budget allows four requests a minute.
        """

    @paged("fiat_payments", _FIAT)
    def fiat_payments(
        self, *, transaction_type: int, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[FiatPayment]:
        """Yield purchases (``transaction_type`` 0) or sales (1) for fiat. Weight 1 a request."""

    @paged("pay_transactions", _PAY)
    def pay_transactions(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[PayTransaction]:
        """Yield Binance Pay transactions, kept for 540 days. Weight 3,000 for each 90 days."""

    @paged("c2c_trades", _C2C)
    def c2c_trades(
        self, *, start: Time | None = None, end: Time | None = None, trade_type: str | None = None
    ) -> HistoryIterator[C2cTrade]:
        """Yield peer-to-peer trades, kept for 180 days. Weight 1 for each 30 days."""

    @paged("rebates", _REBATES)
    def rebates(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[Rebate]:
        """Yield spot rebates, of which the exchange has none from before 10 June 2020.

        Weight 12,000 for each 30 days, so 15 requests a minute.
        """
