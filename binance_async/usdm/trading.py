"""Placing, changing, cancelling and looking up plain USD-M orders."""

from collections.abc import Mapping
from typing import Any

from binance_async.core.endpoint import CANCEL, ORDER, READ, SIGNED
from binance_async.core.enums import (
    AlgoOrderType,
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
    WorkingType,
)
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, NEW_ID, operation
from binance_async.core.operations.registry import former_constants
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup, Modification, Placement
from binance_async.session.api import Api
from binance_async.usdm.order_models import Amendment, Countdown, MyTrade, Order

_CONDITIONAL = tuple(kind.value for kind in AlgoOrderType)


def refuse_conditional(order: Mapping[str, Any]) -> None:
    """Stop an order that the plain endpoints would refuse with -4120."""
    if order.get("type") in _CONDITIONAL:
        raise ConfigError(
            f"{order['type']} is a conditional order type: place it with place_algo_order(), "
            "giving its stop price as trigger_price"
        )


ORDERS = Lookup("GET /fapi/v1/order")


class TradingMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation(
        "POST /fapi/v1/order",
        ws="order.place",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Placement(ORDERS),
        wire=NEW_ID,
        check=refuse_conditional,
    )
    async def place_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        position_side: PositionSide | str | None = None,
        time_in_force: TimeInForce | str | None = None,
        reduce_only: bool | None = None,
        quantity: Amount | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        price_match: PriceMatch | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        good_till_date: Time | None = None,
    ) -> Order:
        """Place a ``LIMIT`` or ``MARKET`` order. It is never sent twice.

        Stops and take-profits go through ``place_algo_order``. Hedge mode needs
        ``position_side`` and forbids ``reduce_only``.

        If the reply is lost, the order is looked up by its ``client_order_id``, which is made up if
        you give none. Cancelling the task does not recall a request already sent, so pass an id of
        your own if you may have to find the order afterwards. It costs no weight.
        """

    @operation("POST /fapi/v1/order/test", security=SIGNED, effect=READ, wire=NEW_ID)
    async def test_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | AlgoOrderType | str,
        position_side: PositionSide | str | None = None,
        reduce_only: bool | None = None,
        quantity: Amount | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        stop_price: Amount | None = None,
        close_position: bool | None = None,
        activation_price: Amount | None = None,
        callback_rate: Amount | None = None,
        time_in_force: TimeInForce | str | None = None,
        working_type: WorkingType | str | None = None,
        price_protect: bool | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        price_match: PriceMatch | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        good_till_date: Time | None = None,
    ) -> Order:
        """Have an order checked without placing it. The reply's fields may be blank. Weight 1."""

    @operation(
        "PUT /fapi/v1/order",
        ws="order.modify",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Modification(ORDERS),
        wire=BY_ID,
    )
    async def modify_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        quantity: Amount,
        price: Amount | None = None,
        order_id: int | None = None,
        client_order_id: str | None = None,
        price_match: PriceMatch | str | None = None,
        modify_id: int | None = None,
        reduce_only: bool | None = None,
    ) -> Order:
        """Change a ``LIMIT`` order's price and quantity, which sends it to the back of the queue.

        Give ``price`` or ``price_match``. The order is cancelled if ``quantity`` is no more than
        has filled, or if it is post-only and would now trade. A reduce-only order is held to the
        minimum notional unless ``reduce_only`` is given again. If the task is cancelled, the change
        may still happen. It costs no weight.
        """

    @operation(
        "DELETE /fapi/v1/order",
        ws="order.cancel",
        security=SIGNED,
        effect=CANCEL,
        recovery=Cancellation(ORDERS),
        wire=BY_ID,
    )
    async def cancel_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Cancel an order, named by ``order_id`` or ``client_order_id``.

        Raises ``NotFound`` if it is no longer open. If the task is cancelled, the cancel may still
        happen. Weight 1.
        """

    @operation(
        "DELETE /fapi/v1/allOpenOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll("GET /fapi/v1/openOrders", ORDERS),
    )
    async def cancel_all_orders(self, *, symbol: str) -> None:
        """Cancel a symbol's plain orders.

        For algo orders, see ``cancel_all_algo_orders``. Weight 1.
        """

    @operation("POST /fapi/v1/countdownCancelAll", security=SIGNED, weight=10, effect=CANCEL)
    async def countdown_cancel_all(self, *, symbol: str, countdown_time: int) -> Countdown:
        """Have a symbol's orders cancelled unless this is called again within ``countdown_time``
        ms.

        0 stops the countdown. At a limit it has a cancel's priority, so that reads cannot starve
        it. Weight 10.
        """

    @operation("GET /fapi/v1/order", ws="order.status", security=SIGNED, wire=BY_ID)
    async def get_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.

        The exchange forgets an order after 90 days, or after three if it ended without a fill.
        Weight 1.
        """

    @operation("GET /fapi/v1/openOrder", security=SIGNED, wire=BY_ID)
    async def get_open_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Like ``get_order``, but raises ``NotFound`` unless the order is open. Weight 1."""

    @operation(
        "GET /fapi/v1/openOrders",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 40,
    )
    async def open_orders(self, *, symbol: str | None = None) -> list[Order]:
        """Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without."""

    @operation("GET /fapi/v1/allOrders", security=SIGNED, weight=5)
    async def all_orders(
        self,
        *,
        symbol: str | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 1,000 orders in any state, from ``order_id`` or within seven days.

        Weight 5.
        """

    @operation("GET /fapi/v1/userTrades", security=SIGNED, weight=5)
    async def my_trades(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within a span of seven days at most.

        Weight 5.
        """

    @operation("GET /fapi/v1/orderAmendment", security=SIGNED, wire=BY_ID)
    async def order_amendments(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        client_order_id: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Amendment]:
        """Return up to 100 past modifications of one order. Weight 1."""

    @operation(
        "GET /fapi/v1/forceOrders",
        security=SIGNED,
        weight=lambda params: 20 if "symbol" in params else 50,
    )
    async def force_orders(
        self,
        *,
        symbol: str | None = None,
        auto_close_type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 100 orders by which the exchange closed this account's positions.

        ``auto_close_type`` is ``LIQUIDATION`` or ``ADL``. Weight 20 with ``symbol``, 50 without.
        """


__getattr__ = former_constants(__name__)
