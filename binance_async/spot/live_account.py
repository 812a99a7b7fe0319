"""A spot account, kept current."""

from collections.abc import AsyncIterator, Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from binance_async.core.account_events import (
    AccountFill,
    AccountPosition,
    BalanceUpdate,
    ExecutionReport,
    UserEvent,
)
from binance_async.core.errors import ApiError
from binance_async.core.numbers import EXACT
from binance_async.core.observer import Gap
from binance_async.core.reply_models import Balance, MyTrade, Order
from binance_async.live.account.account import LiveAccount, symbol_set
from binance_async.live.account.audit import Audit, Pair, suspects
from binance_async.live.account.fills import Batch
from binance_async.live.account.mirror import Mirror
from binance_async.live.account.reads import Lacking
from binance_async.live.account.state import ZERO, Rows, Table
from binance_async.session.api import Api
from binance_async.spot.account import ACCOUNT, GET_ORDER, MY_ALLOCATIONS, MY_TRADES, OPEN_ORDERS
from binance_async.spot.history import MY_TRADES_PAGING
from binance_async.spot.market import EXCHANGE_INFO
from binance_async.spot.models import Allocation, ExchangeInfo
from binance_async.spot.user_stream import topic

_ALLOCATIONS_PAGING = replace(
    MY_TRADES_PAGING, id="allocationId", cursor_keyword="from_allocation_id"
)
_UNKNOWN_PARAMETER = frozenset({-1101, -1103, -1104})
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


def _order(report: ExecutionReport) -> Order:
    event = report.raw
    order = {name: event[letter] for letter, name in _ORDER_KEYS.items() if letter in event}
    order.setdefault("updateTime", event.get("E"))
    if event["X"] == "CANCELED" and event.get("C"):
        order["origClientOrderId"] = event["C"]
    return Order(order)


def _heard(report: ExecutionReport) -> AccountFill | None:
    if report.execution_type != "TRADE":
        return None
    trade_id, price, quantity = report.trade_id, report.last_price, report.last_quantity
    value = EXACT.multiply(price, quantity)  # Also refuses a report that lacks either.
    return AccountFill(
        symbol=report.symbol,
        trade_id=-1 if trade_id is None else trade_id,
        allocation_id=int(report.raw["a"]) if trade_id is None else None,
        order_id=report.order_id,
        side=report.side,
        price=price,
        quantity=quantity,
        quote_quantity=report.last_quote_quantity or value,
        commission=report.commission or ZERO,
        commission_asset=report.commission_asset,
        is_maker=report.is_maker,
        time=report.transaction_time or report.event_time,
    )


def _read(row: MyTrade | Allocation) -> AccountFill:
    return AccountFill(
        symbol=row.symbol,
        trade_id=row.id if isinstance(row, MyTrade) else -1,
        allocation_id=None if isinstance(row, MyTrade) else row.allocation_id,
        order_id=row.order_id,
        side="BUY" if row.is_buyer else "SELL",
        price=row.price,
        quantity=row.qty,
        quote_quantity=row.quote_qty or EXACT.multiply(row.price, row.qty),
        commission=row.commission or ZERO,
        commission_asset=row.commission_asset,
        is_maker=row.is_maker,
        time=row.time,
        recovered=True,
    )


class _SpotMirror(Mirror[Order]):
    get_order = GET_ORDER
    open_orders = OPEN_ORDERS
    order_model = Order

    def __init__(self, api: Api, symbols: set[str]) -> None:
        super().__init__(lambda: api._session, api._options, topic(api._wiring), symbols)
        self.balances: Table[str, Balance] = Table("free", "locked")
        self._audit = Audit()
        # Megabytes to fetch, so only when a gap has changed a balance.
        self._pairs: dict[str, Pair] = {}
        self._pairs_are_fresh = False
        self._routed: set[str] = set()

    def apply(self, event: UserEvent) -> None:
        if isinstance(event, ExecutionReport):
            fill = _heard(event)
            if fill is not None and fill.allocation_id is not None:
                self._routed.add(fill.symbol)
            self.set_order(_order(event), fill)
        elif isinstance(event, AccountPosition):
            time = event.update_time or event.event_time
            for row in event.raw["B"]:
                balance = Balance({"asset": row["a"], "free": row["f"], "locked": row["l"]})
                self.set_value(self.balances, row["a"], balance, time)
            self._audit.balances_came()
        elif isinstance(event, BalanceUpdate):
            self._audit.moved(event.asset, event.delta)

    def filled(self, fill: AccountFill) -> None:
        self._audit.filled(fill)

    def gap_opened(self) -> None:
        self._pairs_are_fresh = False
        if self.balances.values or self.entered:
            self._audit.begin(self.balances.values)

    def gap_closed(self) -> None:
        self._audit.end()

    async def read_tables(self) -> list[tuple[Table[Any, Any], Rows]]:
        account = await self.reads.ask(ACCOUNT, {})
        time = account.update_time
        return [(self.balances, {balance.asset: (balance, time) for balance in account.balances})]

    async def read_fills(self, symbol: str, since: int) -> AsyncIterator[Batch]:
        params = {"symbol": symbol}
        async for trades in self.reads.history(MY_TRADES, MY_TRADES_PAGING, params, since):
            yield [_read(row) for row in trades]
        if symbol in self._routed:
            with suppress(Lacking):
                async for allocations in self.reads.history(
                    MY_ALLOCATIONS, _ALLOCATIONS_PAGING, params, since, optional=True
                ):
                    yield [_read(row) for row in allocations]

    async def listed_symbols(self) -> Collection[str]:
        with suppress(Lacking):
            info = await self._exchange_info()
            self._pairs = {
                each.symbol: Pair(
                    each.base_asset, each.quote_asset, each.status in ("TRADING", None)
                )
                for each in info.symbols or ()
            }
            self._routed.update(symbol for group in info.sors or () for symbol in group.symbols)
        self._pairs_are_fresh = True
        return self._pairs

    async def _exchange_info(self) -> ExchangeInfo:
        try:
            brief = {"showPermissionSets": False}
            return await self.reads.ask(
                EXCHANGE_INFO, brief, unless=_UNKNOWN_PARAMETER, optional=True
            )
        except ApiError as error:
            if error.code not in _UNKNOWN_PARAMETER:
                raise
        return await self.reads.ask(EXCHANGE_INFO, {}, optional=True)

    async def guess(self, since: int, done: set[str]) -> list[str]:
        assets = self._audit.unexplained(self.balances.values, self._pairs)
        if assets and not self._pairs_are_fresh:
            routed = self._routed.copy()
            await self.listed_symbols()
            done -= self._routed - routed  # Their allocations have yet to be read.
            assets = self._audit.unexplained(self.balances.values, self._pairs)
        return [symbol for symbol in suspects(assets, self._pairs) if symbol not in done]


class WithLiveAccount(Api):
    def live_account(
        self,
        *,
        symbols: Iterable[str] | None = None,
        max_queue: int = 10_000,
        on_gap: Callable[[Gap], object] | None = None,
    ) -> LiveAccount[Order, Balance]:
        """Return the account's balances, open orders and fills, kept current in ``async with``.

        Name in ``symbols`` those that other programs trade on this account: they are then searched
        for missed fills after every gap, and not only when a balance points to them. Entering costs
        about 200 weight, and a gap 300, plus 60 for each symbol in use.
        """
        mirror = _SpotMirror(self, symbol_set(symbols))
        return LiveAccount(mirror, mirror.balances, max_queue, on_gap)
