"""A cross or isolated margin account, kept current."""

from collections.abc import Callable, Iterable
from typing import Any

from binance_async.core.account_events import ExecutionReport
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.core.reply_models import Balance, Order
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.audit import Pair
from binance_async.live.account.reads import NotServed, Reads
from binance_async.live.account.reports import ReportSource
from binance_async.live.account.settings import Settings
from binance_async.live.account.source import Snapshot, renamed
from binance_async.margin.history import MY_TRADES_PAGING
from binance_async.margin.user_stream import isolated_symbol, topic
from binance_async.session.api import Api

# Events do not keep debts current, so a live balance leaves them out.
_LIVE_FIELDS = {"asset": "asset", "free": "free", "locked": "locked"}


class _Source(ReportSource):
    trades_paging = MY_TRADES_PAGING

    def __init__(self, api: Api, symbol: str | None) -> None:
        super().__init__(api, topic(api, symbol))
        self.only_symbol = symbol
        self.scope = {} if symbol is None else {"is_isolated": True}

    def owns(self, order: object) -> bool:
        if not isinstance(order, Order):
            return False
        if self.only_symbol is None:
            return not order.is_isolated
        return order.symbol == self.only_symbol and order.is_isolated is not False

    def order_of(self, report: ExecutionReport) -> Order:
        return Order(super().order_of(report).raw | {"isIsolated": self.only_symbol is not None})

    async def read_tables(self) -> Snapshot:
        if self.only_symbol is None:
            rows = (await self.reads.ask(self.api.account, needs=["user_assets"])).user_assets
        else:
            accounts = await self.reads.ask(
                self.api.isolated_accounts, needs=["assets"], symbols=[self.only_symbol]
            )
            rows = [row for pair in accounts.assets for row in (pair.base_asset, pair.quote_asset)]
        balances = {row.asset: (Balance(renamed(row.raw, _LIVE_FIELDS)), None) for row in rows}
        return [(self.balances, balances)]

    async def read_pairs(self) -> dict[str, Pair]:
        return await read_pairs(self.reads, self.api) if self.only_symbol is None else {}


async def read_pairs(reads: Reads, api: Any) -> dict[str, Pair]:
    try:
        pairs: list[Any] = await reads.ask(api.pairs, needs=["symbol"], optional=True)
    except NotServed:
        return {}
    return {each.symbol: Pair(each.base, each.quote, trading=True) for each in pairs}


class WithLiveAccount(Api):
    def live_account(
        self,
        *,
        symbol: str | None = None,
        is_isolated: bool | None = None,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
        max_age: float | None = 5.0,
        since: Time | None = None,
        resume: bool = False,
    ) -> LiveAccount[Order, Balance]:
        """Return the cross account, or the isolated account of ``symbol``, kept current.

        It works as spot's does. Balances have ``free`` and ``locked``; read debts and the margin
        level with ``account()`` or ``isolated_accounts()``.
        """
        symbol = isolated_symbol(symbol, is_isolated)
        settings = Settings(symbols, max_queue, on_gap, max_age, since, resume)
        if symbol is not None and settings.symbols - {symbol}:
            raise ConfigError(f"the isolated account of {symbol} trades no other symbols")
        return LiveAccount(_Source(self, symbol), settings)
