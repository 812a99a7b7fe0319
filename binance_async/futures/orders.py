"""Cancelling and looking up plain orders, in every futures account."""

from collections.abc import Mapping
from typing import Any

from binance_async.core.endpoint import CANCEL, SIGNED
from binance_async.core.enums import (
    AlgoOrderType,
)
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Time
from binance_async.core.operations import BY_ID, operation
from binance_async.futures.order_models import Amendment, Order
from binance_async.orders.recovery import CancelAll, Cancellation, Lookup
from binance_async.session.api import Api

_CONDITIONAL = tuple(kind.value for kind in AlgoOrderType)


def refuse_conditional(order: Mapping[str, Any]) -> None:
    """Stop an order that the plain endpoints would refuse with -4120."""
    if order.get("type") in _CONDITIONAL:
        raise ConfigError(
            f"{order['type']} is a conditional order type: place it with place_algo_order(), "
            "giving its stop price as trigger_price"
        )


ORDERS = Lookup("GET {prefix}/order", listing="GET {prefix}/allOrders")


class OrderMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation(
        "DELETE {prefix}/order",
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
        "DELETE {prefix}/allOpenOrders",
        security=SIGNED,
        effect=CANCEL,
        recovery=CancelAll("GET {prefix}/openOrders", ORDERS),
    )
    async def cancel_all_orders(self, *, symbol: str) -> None:
        """Cancel a symbol's plain orders.

        For algo orders, see ``cancel_all_algo_orders``. Weight 1.
        """

    @operation("GET {prefix}/order", ws="order.status", security=SIGNED, wire=BY_ID)
    async def get_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.

        The exchange forgets an order after 90 days, or after three if it ended without a fill.
        Weight 1.
        """

    @operation("GET {prefix}/openOrder", security=SIGNED, wire=BY_ID)
    async def get_open_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Like ``get_order``, but raises ``NotFound`` unless the order is open. Weight 1."""

    @operation("GET {prefix}/orderAmendment", security=SIGNED, wire=BY_ID)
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
        "GET {prefix}/forceOrders",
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

        ``auto_close_type`` is ``LIQUIDATION`` or ``ADL``. Without ``symbol``, USD-M and COIN-M rows
        may both come. Weight 20 with ``symbol``, 50 without.
        """
