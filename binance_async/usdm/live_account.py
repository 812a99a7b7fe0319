"""A futures account, kept current."""

from collections.abc import AsyncIterator, Callable, Collection, Iterable
from typing import Any

from binance_async.core.account_events import AccountFill, UserEvent
from binance_async.core.enums import PositionSide
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import EXACT
from binance_async.core.observer import Gap
from binance_async.live.account.account import LiveAccount, symbol_set
from binance_async.live.account.fills import Batch
from binance_async.live.account.mirror import Mirror
from binance_async.live.account.reads import Lacking
from binance_async.live.account.state import ZERO, Rows, Table
from binance_async.live.history.paging import Crowded
from binance_async.live.rules_cache import symbol_name
from binance_async.session.api import Api
from binance_async.usdm.account import BALANCES, INCOME, POSITIONS
from binance_async.usdm.history import INCOME_PAGING, MY_TRADES_PAGING
from binance_async.usdm.market import EXCHANGE_INFO
from binance_async.usdm.order_models import MyTrade, Order
from binance_async.usdm.trading import GET_ORDER, MY_TRADES, OPEN_ORDERS
from binance_async.usdm.user_events import (
    AccountUpdate,
    LiveBalance,
    LivePosition,
    OrderTradeUpdate,
)
from binance_async.usdm.user_stream import topic

_FLAT = LivePosition({"positionAmt": "0"})
# A liquidation's fills are CALCULATED.
_FILL_TYPES = ("TRADE", "CALCULATED")
# From an order event's keys to those of an order that has been looked up.
_ORDER_KEYS = {
    "s": "symbol",
    "i": "orderId",
    "c": "clientOrderId",
    "S": "side",
    "ps": "positionSide",
    "o": "type",
    "ot": "origType",
    "f": "timeInForce",
    "q": "origQty",
    "p": "price",
    "ap": "avgPrice",
    "sp": "stopPrice",
    "X": "status",
    "z": "executedQty",
    "T": "updateTime",
    "R": "reduceOnly",
    "cp": "closePosition",
    "wt": "workingType",
    "AP": "activatePrice",
    "cr": "priceRate",
    "pP": "priceProtect",
    "pm": "priceMatch",
    "V": "selfTradePreventionMode",
    "gtd": "goodTillDate",
    "M": "modifyId",
}


def _order(update: OrderTradeUpdate, before: Order | None) -> Order:
    event = update.raw["o"]
    order = {name: event[letter] for letter, name in _ORDER_KEYS.items() if letter in event}
    order.setdefault("updateTime", update.raw.get("E"))
    if before is not None:
        order["time"] = before.raw.get("time")
    elif event["x"] == "NEW":
        order["time"] = order["updateTime"]
    return Order(order)


def _heard(update: OrderTradeUpdate) -> AccountFill | None:
    if update.execution_type not in _FILL_TYPES or not update.last_quantity:
        return None
    price, quantity = update.last_price, update.last_quantity
    return AccountFill(
        symbol=update.symbol,
        trade_id=int(update.trade_id),
        order_id=update.order_id,
        side=update.side,
        price=price,
        quantity=quantity,
        quote_quantity=EXACT.multiply(price, quantity),
        commission=update.commission or ZERO,
        commission_asset=update.commission_asset,
        is_maker=update.is_maker,
        time=update.trade_time or update.event_time,
        position_side=update.position_side,
        realized_pnl=update.realized_pnl,
    )


def _read(trade: MyTrade) -> AccountFill:
    return AccountFill(
        symbol=trade.symbol,
        trade_id=trade.id,
        order_id=trade.order_id,
        side=trade.side,
        price=trade.price,
        quantity=trade.qty,
        quote_quantity=EXACT.multiply(trade.price, trade.qty),
        commission=trade.commission or ZERO,
        commission_asset=trade.commission_asset,
        is_maker=trade.is_maker,
        time=trade.time,
        position_side=trade.position_side,
        realized_pnl=trade.realized_pnl,
        recovered=True,
    )


class _UsdmMirror(Mirror[Order]):
    get_order = GET_ORDER
    open_orders = OPEN_ORDERS
    order_model = Order

    def __init__(self, api: Api, symbols: set[str]) -> None:
        super().__init__(lambda: api._session, api._options, topic(api._wiring), symbols)
        self.balances: Table[str, LiveBalance] = Table("wallet_balance")
        self.positions: Table[tuple[str, str], LivePosition] = Table("position_amt")
        self._suspects: set[str] | None = None

    def apply(self, event: UserEvent) -> None:
        if isinstance(event, OrderTradeUpdate):
            before = self.orders.get((event.symbol, event.order_id))
            self.set_order(_order(event, before), _heard(event))
        elif isinstance(event, AccountUpdate):
            time, changes = event.transaction_time or event.event_time, event.raw["a"]
            for row in changes.get("B") or ():
                self.set_value(self.balances, row["a"], LiveBalance(row), time)
            for row in changes.get("P") or ():
                name = row["s"], row.get("ps") or "BOTH"
                self.set_value(self.positions, name, LivePosition(row), time)

    async def read_tables(self) -> list[tuple[Table[Any, Any], Rows]]:
        self._suspects = None
        balances = {
            row.asset: (LiveBalance(row.raw), row.update_time)
            for row in await self.reads.ask(BALANCES, {})
        }
        positions = {
            (row.symbol, row.position_side or "BOTH"): (LivePosition(row.raw), row.update_time)
            for row in await self.reads.ask(POSITIONS, {})
        }
        self.search.symbols.update(symbol for symbol, _ in positions)
        return [(self.balances, balances), (self.positions, positions)]

    def is_behind(self, tables: list[tuple[Table[Any, Any], Rows]], trusted: int) -> bool:
        """A flat position is not listed, and so has no time. But closing it moved a balance."""
        (_, balances), (_, positions) = tables
        moved = max((time for _, time in balances.values() if time), default=None)
        flat = _FLAT, moved and moved - moved.resolution
        gone = dict.fromkeys(self.positions.values.keys() - positions.keys(), flat)
        return super().is_behind(tables, trusted) or self.positions.is_behind(gone, trusted)

    async def read_fills(self, symbol: str, since: int) -> AsyncIterator[Batch]:
        async for page in self.reads.history(
            MY_TRADES, MY_TRADES_PAGING, {"symbol": symbol}, since
        ):
            yield [_read(row) for row in page]

    async def listed_symbols(self) -> Collection[str]:
        try:
            info = await self.reads.ask(EXCHANGE_INFO, {}, optional=True)
        except Lacking:
            return ()
        return [each.symbol for each in info.symbols or ()]

    async def guess(self, since: int, done: set[str]) -> list[str]:
        """The ledger covers every symbol, and a trade leaves a commission or a profit in it."""
        if self._suspects is None:
            since -= since % 1000  # Its times are cut to whole seconds.
            ledger = self.reads.history(INCOME, INCOME_PAGING, {}, since, optional=True)
            try:
                self._suspects = {row.symbol async for page in ledger for row in page if row.symbol}
            except (Lacking, Crowded):
                self._suspects = set(await self.listed_symbols())
        return sorted(self._suspects - done)


class LiveFuturesAccount(LiveAccount[Order, LiveBalance]):
    """A live account with positions. Algo orders are not among its open orders."""

    _mirror: _UsdmMirror

    @property
    def positions(self) -> list[LivePosition]:
        """The positions that are not flat. In hedge mode a symbol may have one on each side."""
        self._require_sync()
        return [held for held in self._mirror.positions.values.values() if held.position_amt]

    def position(self, symbol: str, position_side: str = "BOTH") -> LivePosition | None:
        """Return one position, or ``None`` if it is flat."""
        side = str(position_side).upper()
        if side not in tuple(PositionSide):
            raise ConfigError(f"position_side must be BOTH, LONG or SHORT, not {side!r:.60}")
        self._require_sync()
        held = self._mirror.positions.values.get((symbol_name(symbol), side))
        return held if held is not None and held.position_amt else None


class WithLiveAccount(Api):
    def live_account(
        self,
        *,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
    ) -> LiveFuturesAccount:
        """Return the balances, positions, open orders and fills, kept current in ``async with``.

        ``symbols`` are searched for missed fills after every gap, beside those found in the income
        history. Entering costs about 100 weight, and a gap 210, plus 15 for each symbol in use.
        """
        mirror = _UsdmMirror(self, symbol_set(symbols))
        return LiveFuturesAccount(mirror, mirror.balances, max_queue, on_gap)
