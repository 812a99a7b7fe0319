"""An options account, kept current."""

from dataclasses import replace
from typing import Any

from binance_async.core.account_events import AccountFill, UserEvent
from binance_async.futures.live_account import FuturesSource
from binance_async.futures.user_events import OrderTradeUpdate
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.reads import NotServed
from binance_async.live.account.settings import Settings
from binance_async.live.account.source import Batch, Change, Snapshot
from binance_async.live.account.state import OrderKey, Table
from binance_async.live.rules_cache import symbol_name
from binance_async.options.history import MY_TRADES_PAGING, fill_of
from binance_async.options.trading import Order
from binance_async.options.user_events import BalancePositionUpdate, LiveBalance, LivePosition

# There is no hedge mode.
_SIDE = "BOTH"


class OptionsSource(FuturesSource[Order]):
    """Order events are those of futures. Balances and positions come in forms of their own."""

    order_model = Order
    trades_paging = MY_TRADES_PAGING
    balances: Table[str, Any]
    positions: Table[tuple[str, str], Any]

    def changes(self, event: UserEvent) -> list[Change]:
        if isinstance(event, OrderTradeUpdate):
            change = self._order_change(event)
            if fill := change.fill:  # As in the rows of ``my_trades``.
                change = change._replace(fill=replace(fill, commission=fill.commission.copy_abs()))
            return [change]
        if not isinstance(event, BalancePositionUpdate):
            return []
        return self._value_changes(event, LiveBalance, LivePosition)

    def fill_of(self, trade: Any) -> AccountFill:
        return fill_of(trade)

    async def guess(self, since: int, done: set[str]) -> list[str]:
        """The ledger names no symbols, and contracts are too many to search one by one."""
        return []

    async def read_tables(self) -> Snapshot:
        account: Any = await self.reads.ask(self.api.account, needs=["assets"])
        positions: list[Any] = await self.reads.ask(self.api.positions, needs=["symbol"])
        # The times in these replies may be those of the reading, and so prove no change.
        by_asset = {row.asset: (LiveBalance(row.raw), None) for row in account.assets}
        by_symbol = {(row.symbol, _SIDE): (LivePosition(row.raw), None) for row in positions}
        return [(self.balances, by_asset), (self.positions, by_symbol)]

    async def read_order_fills(self, name: OrderKey) -> Batch:
        raise NotServed("option trades cannot be asked for by order")


class LiveOptionsAccount(LiveAccount[Order, LiveBalance]):
    """A live account with positions. Greeks move with the market: see ``user_events``.

    A fill's ``quote_quantity`` is its price times its quantity, and its commission has no sign.
    """

    def __init__(self, source: OptionsSource, settings: Settings) -> None:
        super().__init__(source, settings)
        self._positions: Table[tuple[str, str], LivePosition] = source.positions

    @property
    def positions(self) -> list[LivePosition]:
        """The positions that are not flat."""
        self._require_sync()
        return [held for held in self._positions.values.values() if held.position_amt]

    def position(self, symbol: str) -> LivePosition | None:
        """Return one position, or ``None`` if it is flat."""
        self._require_sync()
        held = self._positions.values.get((symbol_name(symbol), _SIDE))
        return held if held is not None and held.position_amt else None
