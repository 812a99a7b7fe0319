"""Placing, cancelling and looking up option orders."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any, Required, TypedDict

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Params
from binance_async.core.enums import (
    OrderType,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.errors import BinanceError
from binance_async.core.model import Model, Recoverable, key
from binance_async.core.numbers import Amount, Time, read_decimal
from binance_async.core.operations import operation
from binance_async.futures.batch_items import check_cancels, items_of, results_of
from binance_async.orders.pending import Pending
from binance_async.orders.recovery import Batch, CancelAll, Cancellation, Lookup, Placement
from binance_async.session.api import Api


class Order(Recoverable):
    """An option order. Its id may not fit a float, so keep it an ``int`` or text.

    The default ``ACK`` reply does not wait for the match: pass ``new_order_resp_type="RESULT"``.
    ``status`` may say ``ACCEPTED`` for ``NEW``, and ``CANCELLED`` for ``CANCELED``.
    """

    symbol: str
    order_id: int
    client_order_id: str
    side: str
    type: str
    time_in_force: str
    price: Decimal
    orig_qty: Decimal = key("quantity", "origQty")
    executed_qty: Decimal
    avg_price: Decimal
    status: str
    reduce_only: bool
    post_only: bool | None
    is_mmp: bool | None = key("mmp")
    self_trade_prevention_mode: str | None
    time: datetime | None = key("createTime", "createDate", "time")
    update_time: datetime | None
    fee: Decimal | None
    option_side: str | None
    quote_asset: str | None
    price_scale: int | None
    quantity_scale: int | None
    source: str | None


def _unsigned(value: Any) -> Decimal:
    return read_decimal(value).copy_abs()


class MyTrade(Model):
    """A trade of this account. ``id`` pages the history, and ``trade_id`` names the trade."""

    id: int
    trade_id: int
    order_id: int
    symbol: str
    side: str
    type: str
    price: Decimal
    qty: Decimal = key("quantity", convert=_unsigned)
    fee: Decimal
    realized_pnl: Decimal = key("realizedProfit")
    liquidity: str
    time: datetime
    option_side: str
    quote_asset: str
    price_scale: int
    quantity_scale: int

    @property
    def commission(self) -> Decimal:
        """``fee`` without its sign, since a fee that was paid has been seen with either."""
        return (self.fee or Decimal(0)).copy_abs()

    @property
    def commission_asset(self) -> str:
        return self.quote_asset

    @property
    def is_buyer(self) -> bool:
        return self.side == "BUY"

    @property
    def is_maker(self) -> bool:
        return self.liquidity == "MAKER"


class BatchOrder(TypedDict, total=False):
    """One order of a batch: the arguments of ``place_order``."""

    symbol: Required[str]
    side: Required[Side | str]
    type: Required[OrderType | str]
    quantity: Required[Amount]
    price: Amount
    time_in_force: TimeInForce | str
    reduce_only: bool
    post_only: bool
    new_order_resp_type: ResponseType | str
    client_order_id: str
    is_mmp: bool
    self_trade_prevention_mode: SelfTradePrevention | str


class _CancelUnderlying(CancelAll):
    """Open orders cannot be asked for by underlying, so all are read and then sifted."""

    def scope(self, write: Pending) -> Params:
        return {}

    def covers(self, params: Params, order: Any) -> bool:
        coin = str(order.get("symbol")).partition("-")[0]
        return str(params.get("underlying")).startswith(f"{coin}USD")

    def how_to_ask(self, params: Params) -> str:
        return f"{self.method}()"


_OPEN_ORDERS = "GET /eapi/v1/openOrders"
_ORDERS = Lookup("GET /eapi/v1/order", by_client_id="clientOrderId", created="createTime")
_PLACEMENT = Placement(_ORDERS, "clientOrderId")
_CANCELLATION = Cancellation(_ORDERS, client_id="clientOrderId")
_ID_LISTS = {"orderIds": "orderId", "clientOrderIds": "clientOrderId"}


class TradingMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation(
        "POST /eapi/v1/order",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=_PLACEMENT,
    )
    async def place_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        quantity: Amount,
        price: Amount | None = None,
        time_in_force: TimeInForce | str | None = None,
        reduce_only: bool | None = None,
        post_only: bool | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        client_order_id: str | None = None,
        is_mmp: bool | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
    ) -> Order:
        """Place an order. The only ``type`` is ``LIMIT``, and it is ``GTC`` unless stated.

        ``is_mmp`` puts it under market maker protection. If the task is cancelled, the order may
        still be placed. It costs no weight, and is taken to count as one order (unconfirmed).
        """

    @operation(
        "POST /eapi/v1/batchOrders",
        security=SIGNED,
        weight=5,
        effect=ORDER,
        orders=10,
        recovery=Batch(_PLACEMENT, orders="orders"),
        returns=results_of(Order),
        wire={"batch_orders": ("orders", partial(items_of, shape=BatchOrder, most=10))},
    )
    async def place_batch_orders(
        self, *, batch_orders: Sequence[BatchOrder]
    ) -> list[Order | BinanceError]:
        """Place up to ten orders, which may reach the book in any order.

        The result lists, in the order given, each order or the error that it met. Those errors
        are returned, not raised, so look at every item. Weight 5. Its order count is unconfirmed,
        so ten are set aside whatever its size.
        """

    @operation("DELETE /eapi/v1/order", security=SIGNED, effect=CANCEL, recovery=_CANCELLATION)
    async def cancel_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Cancel an order, named by ``order_id`` or ``client_order_id``.

        Raises ``NotFound`` if it is no longer open. The reply may still show the status from
        before the cancel. Weight 1.
        """

    @operation(
        "DELETE /eapi/v1/batchOrders",
        security=SIGNED,
        weight=5,
        effect=CANCEL,
        recovery=Batch(_CANCELLATION, _ID_LISTS),
        returns=results_of(Order),
        wire={"order_id_list": "orderIds", "client_order_id_list": "clientOrderIds"},
        check=partial(check_cancels, names=_ID_LISTS),
    )
    async def cancel_batch_orders(
        self,
        *,
        symbol: str,
        order_id_list: Iterable[int] | None = None,
        client_order_id_list: Iterable[str] | None = None,
    ) -> list[Order | BinanceError]:
        """Cancel up to ten orders on a symbol, named by one kind of id.

        The result lists, in the order given, each order or the error that it met. Weight 5.
        """

    @operation(
        "DELETE /eapi/v1/allOpenOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll(_OPEN_ORDERS, _ORDERS),
    )
    async def cancel_all_orders(self, *, symbol: str) -> None:
        """Cancel every order on one contract. Weight 1."""

    @operation(
        "DELETE /eapi/v1/allOpenOrdersByUnderlying",
        security=SIGNED,
        weight=5,
        effect=CANCEL,
        recovery=_CancelUnderlying(_OPEN_ORDERS, _ORDERS),
    )
    async def cancel_underlying_orders(self, *, underlying: str) -> None:
        """Cancel the orders on every contract of a pair such as ``BTCUSDT``. Weight 5."""

    @operation("GET /eapi/v1/order", security=SIGNED)
    async def get_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.

        One that ended without a fill is forgotten after three days. Weight 1.
        """

    @operation(_OPEN_ORDERS, security=SIGNED, weight=lambda params: 1 if "symbol" in params else 40)
    async def open_orders(
        self,
        *,
        symbol: str | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[Order]:
        """Return the open orders, from ``order_id`` on. Weight 1 with a symbol, else 40."""

    @operation("GET /eapi/v1/historyOrders", security=SIGNED, weight=3)
    async def all_orders(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 1,000 orders of the last five days, from ``order_id`` on.

        Unlike in other products, open orders are left out. Weight 3.
        """

    @operation("GET /eapi/v1/userTrades", security=SIGNED, weight=5)
    async def my_trades(
        self,
        *,
        symbol: str,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 of the account's trades of the last 90 days. Weight 5."""
