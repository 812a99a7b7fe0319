"""A cross or isolated margin account, kept current."""

from typing import Any

from binance_async.core.account_events import ExecutionReport
from binance_async.core.reply_models import Balance, Order
from binance_async.live.account.audit import Pair
from binance_async.live.account.reads import NotServed, Reads
from binance_async.live.account.reports import ReportSource
from binance_async.live.account.source import Snapshot, renamed
from binance_async.margin.history import MY_TRADES_PAGING
from binance_async.margin.user_stream import topic
from binance_async.session.api import Api

# Events do not keep debts current, so a live balance leaves them out.
_LIVE_FIELDS = {"asset": "asset", "free": "free", "locked": "locked"}


class MarginSource(ReportSource):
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
