"""A futures account, kept current."""

from collections.abc import AsyncIterator, Callable, Collection
from decimal import Decimal
from typing import Any, Generic, Self

from binance_async.core.account_events import AccountFill, UserEvent
from binance_async.core.enums import PositionSide
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import EXACT
from binance_async.futures.funding import Funding, IncomeT
from binance_async.futures.symbols import is_inverse
from binance_async.futures.user_events import (
    AccountUpdate,
    LiveBalance,
    LivePosition,
    OrderTradeUpdate,
)
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.reads import NotServed
from binance_async.live.account.settings import Settings
from binance_async.live.account.source import (
    Change,
    OrderChange,
    Snapshot,
    Source,
    ValueChange,
    renamed,
    require,
)
from binance_async.live.account.state import ZERO, OrderT, Table
from binance_async.live.account.topic import Topic
from binance_async.live.history.fills import fill_of
from binance_async.live.history.paging import Crowded, Paging
from binance_async.live.rules_cache import symbol_name
from binance_async.session.api import Api

_FLAT = LivePosition({"positionAmt": "0"})
# A liquidation's fills are CALCULATED, and may have no trade id.
_FILL_TYPES = ("TRADE", "CALCULATED")
# The expiry reason of a stop that has triggered, and goes on as a plain order under its id.
_TRIGGERED = "8"
_STOP_TYPES = ("STOP", "TAKE_PROFIT", "TRAILING_STOP")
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


def _has_triggered(update: OrderTradeUpdate) -> bool:
    """Where no reason is given, any stop that expires may have triggered."""
    if update.status != "EXPIRED":
        return False
    if update.expiry_reason is None:
        return str(update.type).startswith(_STOP_TYPES)
    return update.expiry_reason == _TRIGGERED


class FuturesSource(Source[OrderT]):
    """``api`` also has ``balances``, ``positions``, ``income`` and ``exchange_info``."""

    income_paging: Paging
    #: Whether its contracts are COIN-M's.
    is_inverse = False

    def __init__(self, api: Api, topic: Topic) -> None:
        super().__init__(api, topic)
        #: Where the contracts are listed, which may be another product.
        self.market = self.api
        self.balances: Table[str, LiveBalance] = Table("wallet_balance")
        self.positions: Table[tuple[str, str], LivePosition] = Table("position_amt")
        #: Called when funding may have been paid, with whether it certainly has.
        self.on_funding: Callable[[bool], None] = lambda is_certain: None
        self._suspects: set[str] | None = None

    def owns(self, order: Any) -> bool:
        return super().owns(order) and is_inverse(order.symbol) == self.is_inverse

    def notional(self, symbol: str, price: Decimal, quantity: Decimal) -> Decimal:
        """A fill's ``quote_quantity``."""
        return EXACT.multiply(price, quantity)

    def changes(self, event: UserEvent) -> list[Change]:
        if isinstance(event, OrderTradeUpdate):
            return [self._order_change(event)]
        if not isinstance(event, AccountUpdate):
            return []
        require(event.raw.get("a"))
        changes = self._value_changes(event, LiveBalance, LivePosition)
        if event.reason == "FUNDING_FEE":
            self.on_funding(True)
        return changes

    def _value_changes(self, event: Any, balance: type[Any], position: type[Any]) -> list[Change]:
        """An event's balances and positions, as these models."""
        changes: list[Change] = []
        time = event.transaction_time or event.event_time
        require(time)
        for row in event.balances or ():
            require(row.asset, row.wallet_balance)
            changes.append(ValueChange(self.balances, row.asset, balance(row.raw), time))
        for held in event.positions or ():
            require(held.symbol, held.position_amt)
            name = held.symbol, getattr(held, "position_side", None) or "BOTH"
            changes.append(ValueChange(self.positions, name, position(held.raw), time))
        return changes

    def _order_change(self, update: OrderTradeUpdate) -> OrderChange:
        require(update.status)
        order = renamed(update.raw["o"], _ORDER_KEYS)
        order.setdefault("updateTime", update.raw.get("E"))
        if update.execution_type == "NEW":
            order["time"] = order["updateTime"]
        if has_triggered := _has_triggered(update):
            order["status"] = "NEW"
        model: Callable[[Any], OrderT] = self.order_model
        return OrderChange(model(order), self._fill(update), is_certain=not has_triggered)

    def _fill(self, update: OrderTradeUpdate) -> AccountFill | None:
        """What was executed decides whether an update is a fill, whatever its execution type."""
        price, quantity, trade_id = update.last_price, update.last_quantity, update.trade_id
        if not quantity or ((trade_id or 0) <= 0 and update.execution_type not in _FILL_TYPES):
            return None
        require(price, trade_id)
        return AccountFill(
            symbol=update.symbol,
            trade_id=trade_id,
            order_id=update.order_id,
            client_order_id=update.client_order_id,
            side=update.side,
            price=price,
            quantity=quantity,
            quote_quantity=self.notional(update.symbol, price, quantity),
            commission=update.commission or ZERO,
            commission_asset=update.commission_asset,
            is_maker=update.is_maker,
            time=update.trade_time or update.event_time,
            position_side=update.position_side,
            realized_pnl=update.realized_pnl,
        )

    def fill_of(self, trade: Any) -> AccountFill:
        return fill_of(trade, self.notional(trade.symbol, trade.price, trade.qty))

    def held_symbols(self) -> Collection[str]:
        return {name[0] for name, held in self.positions.values.items() if held.position_amt}

    async def read_balances(self) -> list[Any]:
        balances: list[Any] = await self.reads.ask(self.api.balances, needs=["asset"])
        return balances

    async def read_tables(self) -> Snapshot:
        self._suspects = None
        self.on_funding(False)
        balances = await self.read_balances()
        positions: list[Any] = await self.reads.ask(self.api.positions, needs=["symbol"])
        by_asset = {row.asset: (LiveBalance(row.raw), row.update_time) for row in balances}
        by_side = {
            (row.symbol, row.position_side or "BOTH"): (LivePosition(row.raw), row.update_time)
            for row in positions
        }
        return [(self.balances, by_asset), (self.positions, by_side)]

    def is_behind(self, snapshot: Snapshot, trusted: int) -> bool:
        """A flat position is not listed, and so has no time. But closing it moved a balance."""
        (_, balances), (_, positions) = snapshot
        moved = max((time for _, time in balances.values() if time), default=None)
        flat = _FLAT, moved and moved - moved.resolution
        gone = dict.fromkeys(self.positions.values.keys() - positions.keys(), flat)
        return super().is_behind(snapshot, trusted) or self.positions.is_behind(gone, trusted)

    def read_ledger(self, since: int, **filters: Any) -> AsyncIterator[list[Any]]:
        since -= since % 1000  # Its times are cut to whole seconds.
        return self.reads.history(
            self.api.income, self.income_paging, since, needs=["time"], optional=True, **filters
        )

    async def listed_symbols(self) -> Collection[str]:
        try:
            info: Any = await self.reads.ask(
                self.market.exchange_info, needs=["symbols"], optional=True
            )
        except NotServed:
            return ()
        return [each.symbol for each in info.symbols]

    async def guess(self, since: int, done: set[str]) -> list[str]:
        """The ledger covers every symbol, and a trade leaves a commission or a profit in it."""
        if self._suspects is None:
            ledger = self.read_ledger(since)
            try:
                self._suspects = {row.symbol async for page in ledger for row in page if row.symbol}
            except (NotServed, Crowded):
                self._suspects = set(await self.listed_symbols())
        return sorted(self._suspects - done)


class FuturesAccount(LiveAccount[OrderT, LiveBalance], Generic[OrderT, IncomeT]):
    """A live account with positions and funding. Algo orders are not among its open orders."""

    def __init__(self, source: FuturesSource[OrderT], settings: Settings) -> None:
        super().__init__(source, settings)
        self._positions = source.positions
        self._funding: Funding[IncomeT] = Funding(self._mirror, source.read_ledger)
        source.on_funding = self._funding.expect

    async def __aenter__(self) -> Self:
        await super().__aenter__()
        try:
            await self._mirror.run(self._funding.start)
        except BaseException:
            await self.close()
            raise
        return self

    @property
    def positions(self) -> list[LivePosition]:
        """The positions that are not flat. In hedge mode a symbol may have one on each side."""
        self._require_sync()
        return [held for held in self._positions.values.values() if held.position_amt]

    def position(self, symbol: str, position_side: str = "BOTH") -> LivePosition | None:
        """Return one position, or ``None`` if it is flat."""
        side = str(position_side).upper()
        if side not in tuple(PositionSide):
            raise ConfigError(f"position_side must be BOTH, LONG or SHORT, not {side!r:.60}")
        self._require_sync()
        held = self._positions.values.get((symbol_name(symbol), side))
        return held if held is not None and held.position_amt else None

    def income(self) -> AsyncIterator[IncomeT]:
        """Return the funding payments since the entry (or ``since``), each once, across gaps.

        They are rows of the income history, read when an event or a gap gives cause (weight 30).
        Every call gives the same iterator, and cancelling a read loses nothing. With
        ``resume=True`` it goes on after the last payment that was handled.
        """
        self._require_entry()
        return self._funding
