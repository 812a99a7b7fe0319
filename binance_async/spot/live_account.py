"""A spot account, kept current."""

from collections.abc import AsyncIterator
from contextlib import suppress

from binance_async.core.account_events import AccountFill
from binance_async.core.errors import ApiError
from binance_async.live.account.audit import Pair
from binance_async.live.account.reads import Method, NotServed
from binance_async.live.account.reports import ReportSource
from binance_async.live.account.source import TRADE_FIELDS, Batch, Snapshot
from binance_async.session.api import Api
from binance_async.spot.history import ALLOCATIONS_PAGING, MY_TRADES_PAGING
from binance_async.spot.models import ExchangeInfo
from binance_async.spot.user_stream import topic

_UNKNOWN_PARAMETER = frozenset({-1101, -1103, -1104})


class SpotSource(ReportSource):
    trades_paging = MY_TRADES_PAGING

    def __init__(self, api: Api) -> None:
        super().__init__(api, topic(api))
        # Symbols under smart order routing, whose allocations are listed apart from their trades.
        self._routed: set[str] = set()

    def filled(self, fill: AccountFill) -> None:
        super().filled(fill)
        if fill.allocation_id is not None:
            self._routed.add(fill.symbol)

    async def read_tables(self) -> Snapshot:
        account = await self.reads.ask(self.api.account, needs=["balances"])
        time = account.update_time
        return [(self.balances, {balance.asset: (balance, time) for balance in account.balances})]

    async def read_fills(self, symbol: str, since: int) -> AsyncIterator[Batch]:
        async for fills in super().read_fills(symbol, since):
            yield fills
        if symbol in self._routed:
            with suppress(NotServed):
                async for allocations in self.reads.history(
                    self.api.my_allocations,
                    ALLOCATIONS_PAGING,
                    since,
                    needs=TRADE_FIELDS,
                    symbol=symbol,
                    optional=True,
                ):
                    yield [self.fill_of(row) for row in allocations]

    async def read_pairs(self) -> dict[str, Pair]:
        try:
            info = await self._exchange_info()
        except NotServed:
            return {}
        self._routed.update(symbol for group in info.sors or () for symbol in group.symbols)
        return {
            each.symbol: Pair(each.base_asset, each.quote_asset, each.status in ("TRADING", None))
            for each in info.symbols
        }

    async def _exchange_info(self) -> ExchangeInfo:
        method: Method[ExchangeInfo] = self.api.exchange_info
        try:
            return await self.reads.ask(
                method,
                needs=["symbols"],
                optional=True,
                show_permission_sets=False,
                unless=_UNKNOWN_PARAMETER,
            )
        except ApiError as error:
            if error.code not in _UNKNOWN_PARAMETER:
                raise
        return await self.reads.ask(method, needs=["symbols"], optional=True)

    async def guess(self, since: int, done: set[str]) -> list[str]:
        routed = self._routed.copy()
        suspects = await super().guess(since, done)
        if unread := done & (self._routed - routed):  # Their allocations have yet to be read.
            done -= unread
            return await super().guess(since, done)
        return suspects
