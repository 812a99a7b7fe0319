"""Accounts whose events are ``executionReport`` and ``outboundAccountPosition``."""

from abc import abstractmethod
from collections.abc import Collection
from typing import Any

from binance_async.core.account_events import (
    AccountFill,
    AccountPosition,
    BalanceUpdate,
    ExecutionReport,
    UserEvent,
)
from binance_async.core.numbers import EXACT
from binance_async.core.reply_models import Balance, Order
from binance_async.live.account.audit import Audit, Pair, suspects
from binance_async.live.account.source import (
    Change,
    OrderChange,
    Source,
    ValueChange,
    renamed,
    require,
)
from binance_async.live.account.state import ZERO, Table
from binance_async.live.account.topic import Topic
from binance_async.live.history.fills import fill_of
from binance_async.session.api import Api

# From an execution report's keys to those of an order that has been looked up.
_ORDER_KEYS = {
    "s": "symbol",
    "i": "orderId",
    "g": "orderListId",
    "c": "clientOrderId",
    "p": "price",
    "q": "origQty",
    "z": "executedQty",
    "Z": "cummulativeQuoteQty",
    "Q": "origQuoteOrderQty",
    "X": "status",
    "f": "timeInForce",
    "o": "type",
    "S": "side",
    "P": "stopPrice",
    "F": "icebergQty",
    "O": "time",
    "T": "updateTime",
    "w": "isWorking",
    "W": "workingTime",
    "V": "selfTradePreventionMode",
    "d": "trailingDelta",
    "D": "trailingTime",
    "j": "strategyId",
    "J": "strategyType",
    "v": "preventedMatchId",
    "A": "preventedQuantity",
    "k": "workingFloor",
    "uS": "usedSor",
    "gP": "pegPriceType",
    "gOT": "pegOffsetType",
    "gOV": "pegOffsetValue",
    "gp": "peggedPrice",
    "eR": "expiryReason",
}


def _fill(report: ExecutionReport) -> AccountFill | None:
    """What was executed decides, not the execution type: liquidations have one of their own."""
    trade_id, price, quantity = report.trade_id, report.last_price, report.last_quantity
    number = report.allocation_id if trade_id is None else trade_id
    if report.execution_type != "TRADE" and (not quantity or number is None):
        return None
    require(number, price, quantity)
    return AccountFill(
        symbol=report.symbol,
        trade_id=-1 if trade_id is None else trade_id,
        allocation_id=number if trade_id is None else None,
        order_id=report.order_id,
        client_order_id=report.client_order_id,
        side=report.side,
        price=price,
        quantity=quantity,
        quote_quantity=report.last_quote_quantity or EXACT.multiply(price, quantity),
        commission=report.commission or ZERO,
        commission_asset=report.commission_asset,
        is_maker=report.is_maker,
        time=report.transaction_time or report.event_time,
    )


class ReportSource(Source[Order]):
    """Trades are listed only by symbol here, so balances must tell which symbols to ask about."""

    order_model = Order

    def __init__(self, api: Api, topic: Topic) -> None:
        super().__init__(api, topic)
        self.balances: Table[str, Balance] = Table("free", "locked")
        self._audit = Audit()
        # Up to megabytes to fetch, so only when a gap has changed a balance.
        self._pairs: dict[str, Pair] = {}
        self._pairs_are_fresh = False

    @abstractmethod
    async def read_pairs(self) -> dict[str, Pair]:
        """Each symbol's assets. Empty if the exchange does not say."""

    def order_of(self, report: ExecutionReport) -> Order:
        event = report.raw
        order = renamed(event, _ORDER_KEYS)
        order.setdefault("updateTime", event.get("E"))
        if event.get("X") == "CANCELED" and event.get("C"):
            order["origClientOrderId"] = event["C"]
        return Order(order)

    def changes(self, event: UserEvent) -> list[Change]:
        changes: list[Change] = []
        if isinstance(event, ExecutionReport):
            changes.append(OrderChange(self.order_of(event), _fill(event)))
        elif isinstance(event, AccountPosition):
            time, rows = event.update_time or event.event_time, event.balances
            require(time, rows)
            for row in rows:
                require(row.asset, row.free, row.locked)
                balance = Balance(renamed(row.raw, {"a": "asset", "f": "free", "l": "locked"}))
                changes.append(ValueChange(self.balances, row.asset, balance, time))
            self._audit.balances_came()
        elif isinstance(event, BalanceUpdate):
            require(event.asset, event.delta)
            self._audit.moved(event.asset, event.delta)
        return changes

    def fill_of(self, trade: Any) -> AccountFill:
        return fill_of(trade)

    def moves_balances(self, order: Order) -> bool:
        return bool(order.executed_qty) or order.status == "CANCELED"  # That frees what it locked.

    def filled(self, fill: AccountFill) -> None:
        self._audit.filled(fill)

    def gap_opened(self, *, from_nothing: bool = False) -> None:
        if (self.balances.values or from_nothing) and self._audit.begin(self.balances.values):
            self._pairs_are_fresh = False

    def gap_closed(self) -> None:
        self._audit.end()

    async def listed_symbols(self) -> Collection[str]:
        self._pairs = await self.read_pairs() or self._pairs
        self._pairs_are_fresh = True
        return self._pairs

    async def guess(self, since: int, done: set[str]) -> list[str]:
        assets = self._audit.unexplained(self.balances.values, self._pairs)
        if assets and not self._pairs_are_fresh:
            await self.listed_symbols()
            assets = self._audit.unexplained(self.balances.values, self._pairs)
        return [symbol for symbol in suspects(assets, self._pairs) if symbol not in done]
